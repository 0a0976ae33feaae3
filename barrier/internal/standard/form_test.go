package standard_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/barrier/internal/standard"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

// example is max x0 x1 x2, with x1 fixed at 3, subject to x0 + x2 = 4,
// x0 x2 <= 8, and a constraint on x1 alone.
func example(t *testing.T) (f *standard.Form, calls *int) {
	calls = new(int)
	p := &nlp.Funcs{
		Maximize: true, Start: []float64{1, 3, 1}, Lower: []float64{0, 3, math.Inf(-1)}, Upper: []float64{10, 3, 1e20},
		Objective: func(x []float64) float64 { *calls++; return x[0] * x[1] * x[2] },
		Rows: []nlp.Row{
			nlp.Equal("sum", func(x []float64) float64 { return x[0] + x[2] }, 4),
			nlp.AtLeast("constant", func(x []float64) float64 { return x[1] }, 0),
			nlp.AtMost("product", func(x []float64) float64 { return math.Sqrt(x[2]) * math.Sqrt(x[2]) * x[0] }, 8),
		},
		JacobianPattern: linalg.Pattern{Rows: 3, Cols: 3, Row: []int32{0, 0, 1, 2, 2}, Col: []int32{0, 2, 1, 0, 2}},
	}
	d, err := p.Describe()
	require.NoError(t, err)
	evaluator, err := p.NewEvaluator(1)
	require.NoError(t, err)
	f = standard.New(d, evaluator, nil)
	f.Describe(d)
	return f, calls
}

func TestFixedVariablesGoAndSlacksCome(t *testing.T) {
	f, _ := example(t)
	assert.Equal(t, []int32{0, 2}, f.Free)
	assert.Equal(t, []int32{0, 2}, f.Rows)
	assert.Equal(t, "product", f.VariableName(2))
	assert.Equal(t, 3, f.BoundCount(), "a bound of 1e20 is none")
}

func TestFunctionsAreInTheUnitsGiven(t *testing.T) {
	f, _ := example(t)
	f.Rescale(4, []float64{2, 1, 8}, []float64{2, 1, 0.5})
	x, c, g, jac := []float64{1, 8, 0.25}, make([]float64, 2), make([]float64, 3), make([]float64, 5)
	objective, err := f.Values(c, x)
	require.NoError(t, err)
	assert.Equal(t, []float64{2, 3, 4}, f.UserPoint(x))
	assert.Equal(t, -6.0, objective)
	assert.Equal(t, []float64{1, 0.75}, c)
	require.NoError(t, f.Derivatives(g, jac, x))
	assert.InDeltaSlice(t, []float64{-6, -0.75, 0}, g, 1e-6)
	assert.InDeltaSlice(t, []float64{1, 0.25, 1, 0.125, -1}, jac, 1e-6)
}

func TestOnlyANewPointIsEvaluated(t *testing.T) {
	f, calls := example(t)
	for _, x := range [][]float64{{1, 1, 0}, {1, 1, 5}, {2, 1, 5}} {
		_, _, err := f.UserValues(x)
		require.NoError(t, err)
	}
	assert.Equal(t, 2, *calls)
}

func TestFaultNamesTheConstraint(t *testing.T) {
	f, _ := example(t)
	fault, err := f.Fault([]float64{1, -1, 0})
	require.NoError(t, err)
	assert.Equal(t, "row product is not finite", fault)
}
