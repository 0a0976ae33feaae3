package eqsolver_test

import (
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
