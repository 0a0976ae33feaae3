package nlp_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

type tankNames struct{}

func (tankNames) VariableName(j int) string { return []string{"radius", "height"}[j] }
func (tankNames) RowName(int) string        { return "volume" }

func tankDescription() nlp.Description {
	inf := math.Inf(1)
	return nlp.Description{
		Start: []float64{1, 9}, Lower: []float64{-inf, 2}, Upper: []float64{inf, 2},
		RowLower: []float64{1}, RowUpper: []float64{inf},
		Jacobian: linalg.Pattern{Rows: 1, Cols: 2, Row: []int32{0, 0}, Col: []int32{0, 1}},
		Hessian:  linalg.Pattern{Rows: 2, Cols: 2, Row: []int32{0, 1}, Col: []int32{0, 0}},
		Names:    tankNames{},
	}
}

func TestCheckPassesASoundDescriptionWithoutAllocating(t *testing.T) {
	d := tankDescription()
	require.NoError(t, d.Check())
	assert.Zero(t, testing.AllocsPerRun(10, func() { _ = d.Check() }))

	d.Jacobian, d.Hessian = linalg.Pattern{}, linalg.Pattern{}
	assert.NoError(t, d.Check(), "zero patterns")
	assert.NoError(t, nlp.Description{}.Check(), "no variables and no rows")
}

func TestCheckNamesEachMistake(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	for want, spoil := range map[string]func(*nlp.Description){
		"len(Lower) is 1, but len(Start) is 2":                          func(d *nlp.Description) { d.Lower = d.Lower[:1] },
		"len(Upper) is 0, but len(Start) is 2":                          func(d *nlp.Description) { d.Upper = nil },
		"len(RowUpper) is 0, but len(RowLower) is 1":                    func(d *nlp.Description) { d.RowUpper = nil },
		"variable height: the lower bound 3 is above the upper bound 2": func(d *nlp.Description) { d.Lower[1] = 3 },
		"variable radius: the lower bound is NaN":                       func(d *nlp.Description) { d.Lower[0] = nan },
		"variable radius: the lower bound is +Inf":                      func(d *nlp.Description) { d.Lower[0] = inf },
		"variable radius: the upper bound is -Inf":                      func(d *nlp.Description) { d.Upper[0] = -inf },
		"variable height: the start is NaN":                             func(d *nlp.Description) { d.Start[1] = nan },
		"variable x[0]: the start is -Inf":                              func(d *nlp.Description) { d.Start[0], d.Names = -inf, nil },
		"row volume: the upper bound is NaN":                            func(d *nlp.Description) { d.RowUpper[0] = nan },
		"row volume: the lower bound 1 is above the upper bound 0":      func(d *nlp.Description) { d.RowUpper[0] = 0 },
		"DerivativeError is -1":                                         func(d *nlp.Description) { d.DerivativeError = -1 },
		"Jacobian's pattern: entry 1 at (0, 2) is outside":              func(d *nlp.Description) { d.Jacobian.Col[1] = 2 },
		"Jacobian's pattern: 2 row indices but 1 column indices":        func(d *nlp.Description) { d.Jacobian.Col = []int32{0} },
		"are rows and columns swapped":                                  func(d *nlp.Description) { d.Jacobian.Rows, d.Jacobian.Cols = 2, 1 },
		"Hessian's pattern: it is 3 by 2, not 2 by 2":                   func(d *nlp.Description) { d.Hessian.Rows = 3 },
		"Hessian's pattern: entry 0 at (-1, 0) is outside":              func(d *nlp.Description) { d.Hessian.Row[0] = -1 },
		"(0, 1), for radius and height, is above the diagonal":          func(d *nlp.Description) { d.Hessian.Col[0] = 1 },
	} {
		d := tankDescription()
		spoil(&d)
		assert.ErrorContains(t, d.Check(), want)
	}
}
