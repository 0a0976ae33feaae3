package promises

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp"
)

// Differences of 1e12 + cosh(x - 1) vanish in rounding well away from x = 1.
func TestTheStatusAdmitsWhatDifferencesCannotSee(t *testing.T) {
	for _, offset := range []float64{0, 1e3, 1e6, 1e9, 1e12, 1e15} {
		t.Run(fmt.Sprint(offset), func(t *testing.T) {
			result, err := barrier.Solve(t.Context(), &nlp.Funcs{
				Start:     []float64{3},
				Objective: func(x []float64) float64 { return offset + math.Cosh(x[0]-1) },
			}, nil)
			require.NoError(t, err)
			if offset <= 1e6 {
				assert.True(t, result.Status.Solved(), result.Message)
			}
			if result.Status == nlp.Optimal {
				assert.InDelta(t, 1, result.X[0], 1e-5)
			}
		})
	}
}

func TestNoisyValuesGiveAnAcceptablePoint(t *testing.T) {
	result := solve(t, &nlp.Funcs{
		Start: []float64{3, -2},
		Noise: 1e-7,
		Objective: func(x []float64) float64 {
			return float64(float32(math.Cosh(x[0]-1) + math.Exp(x[1]) - x[0]*x[1]/10))
		},
		Rows: []nlp.Row{nlp.AtLeast("floor", func(x []float64) float64 { return x[1] }, 0)},
	}, nil, nlp.Acceptable)
	assert.InDeltaSlice(t, []float64{1, 0}, result.X, 1e-3)
}
