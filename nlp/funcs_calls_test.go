package nlp_test

import (
	"context"
	"math"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/nlp"
)

func blackBox(t *testing.T, p *nlp.Funcs) nlp.BlackBoxEvaluator {
	t.Helper()
	e, err := p.NewEvaluator(1)
	require.NoError(t, err)
	require.Implements(t, (*nlp.BlackBoxEvaluator)(nil), e)
	return e.(nlp.BlackBoxEvaluator)
}

func TestEveryCallIsCountedAndNoneIsMadePastTheLimit(t *testing.T) {
	var calls int
	p := chain(20, &calls)
	p.Gradient, p.SparseJacobian = nil, nil
	e := blackBox(t, p)
	g, jac := make([]float64, 20), make([]float64, p.JacobianPattern.Len())
	e.Begin(t.Context(), 0)
	require.NoError(t, e.Derivatives(g, jac, p.Start))
	assert.Equal(t, calls, e.Calls(), "the check of the pattern counts too")

	calls = 0
	e.Begin(t.Context(), 7)
	require.ErrorIs(t, e.Derivatives(g, jac, p.Start), nlp.ErrCallLimit)
	assert.Equal(t, 7, calls)
	assert.Equal(t, 7, e.Calls())
}

func TestTheContextHoldsBetweenTheCallsOfAGradient(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	calls := 0
	p := &nlp.Funcs{Start: make([]float64, 100), Objective: func(x []float64) float64 {
		if calls++; calls == 10 {
			cancel()
		}
		return x[0]
	}}
	e := blackBox(t, p)
	e.Begin(ctx, 0)
	require.ErrorIs(t, e.Derivatives(make([]float64, 100), nil, p.Start), context.Canceled)
	assert.Equal(t, 10, calls)
}

func TestStepsLiveInTheVariablesUnits(t *testing.T) {
	for _, unit := range []float64{1e-12, 1e-6, 1, 1e6, 1e12} {
		wave := func(x []float64) float64 { return math.Sin(x[0] / unit) }
		for name, c := range map[string]struct {
			problem nlp.Funcs
			units   []float64
		}{
			"start":  {problem: nlp.Funcs{Start: []float64{unit}}},
			"bounds": {problem: nlp.Funcs{Start: []float64{0}, Lower: []float64{-unit}, Upper: []float64{unit}}},
			"given":  {problem: nlp.Funcs{Start: []float64{0}}, units: []float64{unit}},
		} {
			c.problem.Objective = wave
			e, g := blackBox(t, &c.problem), []float64{0}
			e.SetUnits(c.units)
			require.NoError(t, e.Derivatives(g, nil, []float64{0}))
			assert.InEpsilon(t, 1/unit, g[0], 1e-9, "%s, %v", name, unit)
		}
	}
}

func TestATinyStartDoesNotHideASlope(t *testing.T) {
	for _, start := range []float64{1e-6, 1e-12, 1e-30, 1e-200} {
		_, g, _, err := derivativesAtStart(t, &nlp.Funcs{Start: []float64{start}, Objective: func(x []float64) float64 { return math.Exp(x[0]) }})
		require.NoError(t, err)
		assert.InEpsilon(t, math.Exp(start), g[0], 1e-7, start)
	}
}

func TestWithinASolveAGradientAfterALongMoveCostsOneCallPerVariable(t *testing.T) {
	p := threeVariables()
	e := blackBox(t, p)
	e.Begin(t.Context(), 0)
	c, g, jac, want := make([]float64, 2), make([]float64, 3), make([]float64, 6), make([]float64, 3)
	for _, at := range []struct {
		x         []float64
		calls     int
		tolerance float64
	}{
		{[]float64{2, 3, 0}, 6, 1e-9},
		{[]float64{1, 2, 1}, 3, 1e-6},
		{[]float64{1, 2, 1 + 1e-5}, 6, 1e-9},
	} {
		_, err := e.Values(c, at.x)
		require.NoError(t, err)
		before := e.Calls()
		require.NoError(t, e.Derivatives(g, jac, at.x))
		assert.Equal(t, at.calls, e.Calls()-before, at.x)
		threeGradient(want, at.x)
		assert.InEpsilonSlice(t, want, g, at.tolerance, at.x)
	}
}

func TestAStepThatWasRevisedIsRememberedAndAForwardOneKeepsClearOfBounds(t *testing.T) {
	p := &nlp.Funcs{Start: []float64{1}, Lower: []float64{0}, Objective: func(x []float64) float64 { return math.Log(x[0]) }}
	e, g := blackBox(t, p), []float64{0}
	e.Begin(t.Context(), 0)
	for _, x := range []float64{1, 1e-7, 1.1e-7, 0.5, 1e-12, 2} {
		before := e.Calls()
		require.NoError(t, e.Derivatives(g, nil, []float64{x}))
		assert.InEpsilon(t, 1/x, g[0], 1e-6, x)
		if x == 1.1e-7 {
			assert.Equal(t, 1+2, e.Calls()-before)
		}
	}
}

func TestConcurrentDifferencesOverlapAndGiveTheSameBits(t *testing.T) {
	gradient := func(threads int, meet func()) []float64 {
		p := &nlp.Funcs{Start: []float64{1, 1e-7, 3, 0, 5}, Concurrent: true, Objective: func(x []float64) float64 {
			if x[0] != 1 {
				meet()
			}
			return math.Sin(x[0]*x[2]) + math.Log(x[1]) + math.Exp(1e4*x[3]) + 1e-7*x[4]
		}}
		e, err := p.NewEvaluator(threads)
		require.NoError(t, err)
		out := make([]float64, 6) // the gradient, and the number of calls
		require.NoError(t, e.Derivatives(out[:5], nil, p.Start))
		out[5] = float64(e.(nlp.BlackBoxEvaluator).Calls())
		return out
	}
	var both sync.WaitGroup // the two calls that move x[0] wait for each other
	both.Add(2)
	assert.Equal(t, gradient(1, func() {}), gradient(4, func() { both.Done(); both.Wait() }))
	assert.PanicsWithValue(t, "diverged", func() { gradient(4, func() { panic("diverged") }) })
}

func TestTheLimitHoldsOnAnyNumberOfThreads(t *testing.T) {
	var calls atomic.Int64
	p := &nlp.Funcs{Start: make([]float64, 100), Concurrent: true, Objective: func(x []float64) float64 { calls.Add(1); return x[0] }}
	e, err := p.NewEvaluator(8)
	require.NoError(t, err)
	e.(nlp.BlackBoxEvaluator).Begin(t.Context(), 50)
	require.ErrorIs(t, e.Derivatives(make([]float64, 100), nil, p.Start), nlp.ErrCallLimit)
	assert.EqualValues(t, 50, calls.Load())
}

func TestASharpBendIsSeenInAFunctionOfAnySize(t *testing.T) {
	for _, size := range []float64{1e-20, 1, 1e20} {
		_, g, _, err := derivativesAtStart(t, &nlp.Funcs{Start: []float64{1e5 + 1}, Objective: func(x []float64) float64 {
			return size * math.Sin(x[0]-1e5)
		}})
		require.NoError(t, err)
		assert.InEpsilon(t, size*math.Cos(1), g[0], 1e-5, size)
	}
}
