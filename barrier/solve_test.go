package barrier_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp"
)

func TestSolvesFromValuesAlone(t *testing.T) {
	p := &nlp.Funcs{
		Start: []float64{1, 5, 5, 1}, Lower: []float64{1, 1, 1, 1}, Upper: []float64{5, 5, 5, 5},
		Objective: func(x []float64) float64 { return x[0]*x[3]*(x[0]+x[1]+x[2]) + x[2] },
		Rows: []nlp.Row{
			nlp.AtLeast("product", func(x []float64) float64 { return x[0] * x[1] * x[2] * x[3] }, 25),
			nlp.Equal("sphere", func(x []float64) float64 { return x[0]*x[0] + x[1]*x[1] + x[2]*x[2] + x[3]*x[3] }, 40),
		},
	}
	result, err := barrier.Solve(t.Context(), p, nil)
	require.NoError(t, err)
	assert.Equal(t, nlp.Optimal, result.Status)
	assert.InDelta(t, 17.0140173, result.Objective, 1e-6)
}
