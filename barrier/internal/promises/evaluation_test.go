package promises

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp"
)

func TestNeitherEvaluationsNorTheAnswerLeaveTheBounds(t *testing.T) {
	lower, upper := []float64{0, 2, 1, -1e-9}, []float64{1, 2, 1 + 1e-12, 1e-9}
	inside := func(x []float64) {
		for j, v := range x {
			require.True(t, lower[j] <= v && v <= upper[j], "x[%d] = %v", j, v)
		}
	}
	for demand, want := range map[float64]nlp.Status{0: nlp.Optimal, 10: nlp.Infeasible} {
		result := solve(t, &nlp.Funcs{
			Start: []float64{-5, 7, 0, 1}, Lower: lower, Upper: upper,
			Objective: func(x []float64) float64 { inside(x); return x[0] + x[0]*math.Sqrt(x[0]) - x[1]*x[2] + x[3] },
			Rows:      []nlp.Row{nlp.AtLeast("demand", func(x []float64) float64 { inside(x); return x[0] + x[1] }, demand)},
		}, nil, want)
		inside(result.X)
	}
}

// steepLog is x - log x, from a start where a long step leaves its domain.
func steepLog(outside func() (float64, error)) *nlp.Funcs {
	return &nlp.Funcs{Start: []float64{30}, Values: func(_, x []float64) (float64, error) {
		if x[0] <= 0 {
			return outside()
		}
		return x[0] - math.Log(x[0]), nil
	}}
}

func TestAnUndefinedPointShortensTheStep(t *testing.T) {
	for _, c := range []struct {
		value float64
		err   error
	}{{math.NaN(), nil}, {math.Inf(1), nil}, {math.Inf(-1), nil}, {0, fmt.Errorf("negative: %w", nlp.ErrUndefined)}} {
		met := false
		result := solve(t, steepLog(func() (float64, error) { met = true; return c.value, c.err }), nil, nlp.Optimal)
		assert.True(t, met)
		assert.InDelta(t, 1, result.X[0], 1e-6)
	}
}

func TestAnyOtherErrorEndsTheSolveWithItsBestPoint(t *testing.T) {
	failure, calls := errors.New("the licence has expired"), 0
	result, err := barrier.Solve(t.Context(), steepLog(func() (float64, error) { calls++; return 0, failure }), nil)
	require.ErrorIs(t, err, failure)
	assert.Equal(t, 1, calls)
	assert.Equal(t, nlp.EvaluationError, result.Status)
	assert.InDelta(t, result.X[0]-math.Log(result.X[0]), result.Objective, 0)
	assert.Less(t, result.X[0], 30.0)
}

func TestANaNIsLocated(t *testing.T) {
	first := func(x []float64) float64 { return x[0] }
	nan := func([]float64) float64 { return math.NaN() }
	nanSlope := func(g, _ []float64) { g[1] = math.NaN() }
	for name, c := range map[string]struct {
		spoil func(*nlp.Funcs)
		want  []string
	}{
		"objective": {func(p *nlp.Funcs) { p.Objective = nan }, []string{"objective"}},
		"row":       {func(p *nlp.Funcs) { p.Rows[1].Func = nan }, []string{"stress"}},
		"gradient":  {func(p *nlp.Funcs) { p.Gradient = nanSlope }, []string{"objective", "depth"}},
		"Jacobian":  {func(p *nlp.Funcs) { p.Rows[1].Gradient = nanSlope }, []string{"stress", "depth"}},
	} {
		t.Run(name, func(t *testing.T) {
			p := &nlp.Funcs{
				Start: []float64{1, 1}, VariableNames: []string{"width", "depth"}, Objective: first,
				Rows: []nlp.Row{nlp.AtLeast("area", first, 0), nlp.AtMost("stress", first, 2)},
			}
			c.spoil(p)
			message := solve(t, p, nil, nlp.EvaluationError).Message
			for _, word := range c.want {
				assert.Contains(t, message, word)
			}
		})
	}
}

func TestAPanicReachesTheCaller(t *testing.T) {
	p := steepLog(func() (float64, error) { panic("negative") })
	assert.PanicsWithValue(t, "negative", func() { _, _ = barrier.Solve(t.Context(), p, nil) })
	assert.PanicsWithValue(t, "negative", func() {
		_, _ = barrier.Multistart(t.Context(), p, barrier.Starts{}, &barrier.Settings{Threads: 4})
	})
}

func TestAMistakeIsNamedBeforeAnyEvaluation(t *testing.T) {
	p := &nlp.Funcs{
		Start: []float64{1}, Lower: []float64{2}, Upper: []float64{1}, VariableNames: []string{"width"},
		Objective: func([]float64) float64 { panic("evaluated") },
	}
	_, err := barrier.Solve(t.Context(), p, nil)
	assert.ErrorContains(t, err, "variable width: the lower bound 2 is above the upper bound 1")
}
