package difference

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/linalg"
)

// slope differentiates a function of one variable, and counts its evaluations.
func slope(t *testing.T, f func(float64) float64, x, lower, upper float64) (value float64, calls int) {
	t.Helper()
	d := NewJacobian(func(dst, at []float64) error {
		require.True(t, lower <= at[0] && at[0] <= upper, "%v is outside [%v, %v]", at[0], lower, upper)
		calls++
		dst[0] = f(at[0])
		return nil
	}, linalg.Pattern{Rows: 1, Cols: 1, Row: []int32{0}, Col: []int32{0}}, Epsilon)
	values := make([]float64, 1)
	require.NoError(t, d.Estimate(values, []float64{x}, Box{Lower: []float64{lower}, Upper: []float64{upper}}))
	return values[0], calls
}

func TestEstimatesAreAccurateOnAnyScaleAndNearAnyEdge(t *testing.T) {
	inf := math.Inf(1)
	for _, c := range []struct {
		name                         string
		f                            func(float64) float64
		x, lower, upper, want, error float64
	}{
		{"plain", math.Exp, 1, -inf, inf, math.E, Error(Epsilon)},
		{"on a lower bound", math.Exp, 1, 1, inf, math.E, Error(Epsilon)},
		{"on an upper bound", math.Exp, 1, -inf, 1, math.E, Error(Epsilon)},
		{"in a narrow box", math.Exp, 1, 1, 1 + 1e-8, math.E, 1e-6},
		{"large variable", math.Sqrt, 1e12, 0, inf, 0.5e-6, 1e-9},
		{"small variable", func(x float64) float64 { return math.Exp(1e7 * x) }, 1e-7, -inf, inf, 1e7 * math.E, 1e-7},
		{"fine detail far out", func(x float64) float64 { return math.Sin(x - 1e5) }, 1e5 + 1, -inf, inf, math.Cos(1), 1e-5},
		{"near a singular bound", math.Log, 1e-10, 0, inf, 1e10, 1e-6},
		{"near an edge that no bound marks", math.Log, 1e-7, -inf, inf, 1e7, 1e-6},
		{"under a large constant", func(x float64) float64 { return 1e10 + x*x }, 0.7, -inf, inf, 1.4, 1e-2},
	} {
		got, _ := slope(t, c.f, c.x, c.lower, c.upper)
		assert.InEpsilon(t, c.want, got, c.error, c.name)
	}
}

func TestAWellScaledVariableCostsTwoEvaluationsAndAFixedOneNone(t *testing.T) {
	_, calls := slope(t, math.Exp, 1, 0, 2)
	assert.Equal(t, 1+2, calls)
	value, calls := slope(t, math.Exp, 1, 1, 1)
	assert.Equal(t, 1, calls)
	assert.Zero(t, value)
}

func TestNoBoxIsEverLeft(t *testing.T) {
	for _, x := range []float64{0, 5e-324, -1e-300, 1e-9, 0.1, -1, 2, 1e9, -1e300} {
		ulp := math.Nextafter(x, math.Inf(1)) - x
		rooms := []float64{0, ulp, 2 * ulp, 3 * ulp, 5 * ulp, 1e-12, 1e-6, 1, math.Inf(1)}
		for _, below := range rooms {
			for _, above := range rooms {
				value, _ := slope(t, math.Sin, x, x-below, x+above)
				require.True(t, finite(value), "at %v, with room %v and %v", x, below, above)
			}
		}
	}
}

func TestColumnsOfAGroupShareNoRow(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for entries := range 200 {
		p := linalg.Pattern{Rows: 8, Cols: 12}
		positions := map[int]bool{}
		for range entries {
			at := random.IntN(8 * 12)
			p.Append(at/12, at%12)
			positions[at] = true
		}
		covered := 0
		for _, group := range colour(p) {
			taken := map[int32]bool{}
			for _, c := range group {
				for _, k := range c.entries {
					require.False(t, taken[p.Row[k]])
					taken[p.Row[k]] = true
					covered++
				}
			}
		}
		require.Equal(t, len(positions), covered)
	}
}

func TestAnErrorEndsTheEstimate(t *testing.T) {
	failure, calls := errors.New("failure"), 0
	d := NewJacobian(func(_, _ []float64) error {
		if calls++; calls == 2 {
			return failure
		}
		return nil
	}, linalg.Pattern{Rows: 1, Cols: 1, Row: []int32{0}, Col: []int32{0}}, Epsilon)
	require.ErrorIs(t, d.Estimate(make([]float64, 1), []float64{1}, Box{}), failure)
	assert.Equal(t, 2, calls)
}

func TestCoarselyRoundedValuesAreNotTakenForFlat(t *testing.T) {
	single := func(x float64) float64 { return float64(float32(math.Exp(x))) }
	for k := range 100 {
		x := float64(k) / 50
		got, _ := slope(t, single, x, math.Inf(-1), math.Inf(1))
		require.InEpsilon(t, math.Exp(x), got, 0.9, "at %v", x)
	}
}
