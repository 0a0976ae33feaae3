package eqsolver_test

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/eqsolver/internal/trial"
)

func TestSolveStopsAtItsIterationLimit(t *testing.T) {
	p := trial.Valley()
	x, y := p.Point()
	needed, err := eqsolver.Solve(t.Context(), p, x, y, nil)
	require.NoError(t, err)

	for limit, want := range map[int]error{needed: nil, needed - 1: eqsolver.ErrIterationLimit} {
		x, y = p.Point()
		steps, err := eqsolver.Solve(t.Context(), p, x, y, &eqsolver.Settings{MaxIterations: limit})
		require.ErrorIs(t, err, want)
		assert.Equal(t, limit, steps)
	}
}

// restless asks for the same thing for ever, or for derivatives along a line.
type restless struct {
	ask      func(p eqsolver.Problem, x, y []float64) error
	problem  eqsolver.Problem
	requests int
}

func (*restless) Name() string { return "restless" }

func (r *restless) Bind(p eqsolver.Problem, _ *eqsolver.KKT) eqsolver.Solver {
	r.problem = p
	return r
}

func (r *restless) Solve(_ context.Context, x, y []float64, _ float64) (err error) {
	for ; err == nil; r.requests++ {
		err = r.ask(r.problem, x, y)
	}
	return err
}

func TestTheLimitHoldsForASolverThatReportsNothing(t *testing.T) {
	room := make([]float64, 3)
	for name, c := range map[string]struct {
		ask  func(p eqsolver.Problem, x, y []float64) error
		most int
	}{
		"Hessians": {func(p eqsolver.Problem, x, y []float64) error { return p.Hessian(room, x, y) }, 6},
		"derivatives": {func(p eqsolver.Problem, x, _ []float64) error {
			x[0]++
			return p.Derivatives(room[:2], make([]float64, 2), x)
		}, 7},
		"values": {func(p eqsolver.Problem, x, _ []float64) error {
			_, err := p.Values(room[:1], x)
			return err
		}, 6000},
	} {
		p, method := trial.Valley(), &restless{ask: c.ask}
		x, y := p.Point()
		steps, err := eqsolver.Solve(t.Context(), p, x, y, &eqsolver.Settings{Method: method, MaxIterations: 5})
		require.ErrorIs(t, err, eqsolver.ErrIterationLimit, name)
		assert.Equal(t, 5, steps, name)
		assert.LessOrEqual(t, method.requests, c.most, name)
	}
}

func TestSolveNamesBadInput(t *testing.T) {
	p := trial.Quadratic()
	x, y := p.Point()
	_, err := eqsolver.Solve(t.Context(), p, x[:1], y, nil)
	require.ErrorContains(t, err, "the point has 1 variables")
	_, err = eqsolver.Solve(t.Context(), p, x, y, &eqsolver.Settings{Tolerance: math.NaN()})
	require.ErrorContains(t, err, "the tolerance (NaN)")
	_, err = eqsolver.Solve(t.Context(), nil, x, y, nil)
	require.ErrorContains(t, err, "the problem is nil")
}
