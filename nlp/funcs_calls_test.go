package nlp_test

import (
	"context"
	"math"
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
		assert.InEpsilon(t, 1, g[0], 1e-3, start)
	}
}
