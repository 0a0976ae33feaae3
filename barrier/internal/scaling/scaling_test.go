package scaling_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/barrier/internal/scaling"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

func TestTheUsersFactorsBecomePowersOfTwo(t *testing.T) {
	var u scaling.Units
	u.Reset(2, 1)
	u.Adopt(1e-3, nil, []float64{0, 4})
	assert.InDelta(t, 1024, u.Objective, 0)
	assert.Equal(t, []float64{1}, u.Rows)
	assert.Equal(t, []float64{1, 0.25}, u.Variables)
}

// fitted returns the units for min g'x subject to a'x = b, from the given start.
func fitted(t *testing.T, start, g, a []float64, b float64) scaling.Units {
	free := math.Inf(1)
	d := &nlp.Description{
		Start: start, Lower: []float64{-free, -free}, Upper: []float64{free, free}, RowLower: []float64{b}, RowUpper: []float64{b},
		Jacobian: linalg.Pattern{Rows: 1, Cols: 2, Row: []int32{0, 0}, Col: []int32{0, 1}},
	}
	var u scaling.Units
	require.NoError(t, u.Fit(d, start, func([]float64) (*nlp.Evaluation, error) {
		return &nlp.Evaluation{Gradient: g, Jacobian: a, C: []float64{0}}, nil
	}))
	return u
}

func TestModerateVariablesKeepTheirUnitsWhileFunctionsGetTheirs(t *testing.T) {
	u := fitted(t, []float64{600, 0}, []float64{0x1p-30, 0x1p-30}, []float64{0x1p20, 0x1p19}, 0)
	assert.Equal(t, []float64{1, 1}, u.Variables)
	assert.Equal(t, []float64{0x1p20}, u.Rows)
	assert.InEpsilon(t, 0x1p-29, u.Objective, 0.6)
}

func TestAVariableHasTheSizeOfItsStartOrThatAtWhichItMatters(t *testing.T) {
	u := fitted(t, []float64{0x1p30, 0}, []float64{0x1p-30, 0x1p20}, []float64{0x1p-20, 0x1p30}, 0)
	assert.Equal(t, []float64{0x1p30, 0x1p-20}, u.Variables)
	assert.Equal(t, []float64{0x1p10}, u.Rows)
}

func TestABoundThatMustBeReachedSizesVariablesWithoutAStart(t *testing.T) {
	u := fitted(t, []float64{0, 0}, []float64{0, 0}, []float64{1, 1}, 0x1p33)
	assert.Equal(t, []float64{0x1p33, 0x1p33}, u.Variables)
}
