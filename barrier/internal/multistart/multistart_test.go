package multistart_test

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

// fourPeaks has a maximum near each of (+-1, +-1), the highest at (1, 1).
func fourPeaks() *model.Model {
	m := model.New()
	x := m.Vars("x", 2, model.Bounds(-2, 2), model.Start(-1))
	wells := model.SumSquares(x[0].Square().AddConst(-1), x[1].Square().AddConst(-1))
	m.Maximize(model.Dot([]float64{0.02, 0.01}, x).Sub(wells))
	return m
}

func TestMultistartReturnsDistinctOptimaBestFirst(t *testing.T) {
	optima, err := barrier.Multistart(t.Context(), fourPeaks(), barrier.Starts{}, nil)
	require.NoError(t, err)
	require.Len(t, optima, 4)
	for k, want := range [][]float64{{1, 1}, {1, -1}, {-1, 1}, {-1, -1}} {
		assert.InDeltaSlice(t, want, optima[k].X, 0.01)
	}
}

func TestMultistartDependsOnTheSeedAndNotOnTheThreads(t *testing.T) {
	best := func(seed uint64, threads int) []float64 {
		optima, err := barrier.Multistart(t.Context(), fourPeaks(), barrier.Starts{Seed: seed}, &barrier.Settings{Threads: threads})
		require.NoError(t, err)
		return append(optima[0].X, optima[0].ZUpper...)
	}
	assert.Equal(t, best(1, 1), best(1, 4))
	assert.NotEqual(t, best(1, 1), best(2, 1))
}

func TestMultistartPassesOnPanicsAndCancellation(t *testing.T) {
	faulty := &nlp.Funcs{Start: []float64{1}, Objective: func([]float64) float64 { panic("out of fuel") }}
	assert.PanicsWithValue(t, "out of fuel", func() {
		_, _ = barrier.Multistart(t.Context(), faulty, barrier.Starts{}, &barrier.Settings{Threads: 3})
	})

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := barrier.Multistart(ctx, fourPeaks(), barrier.Starts{}, nil)
	assert.ErrorIs(t, err, context.Canceled)
}

func TestMultistartTellsOptimaApartOnAnyScale(t *testing.T) {
	for name, c := range map[string]struct {
		objective    func(x model.Expr) model.Expr
		lower, upper float64
		want         int
	}{
		"a flat minimum":  {func(x model.Expr) model.Expr { return x.PowConst(4) }, -5, 5, 1},
		"level minima":    {model.Cos, -2 * math.Pi, 6 * math.Pi, 4},
		"a tiny variable": {func(x model.Expr) model.Expr { return model.Cos(x.Scale(1e6)) }, 0, 6e-6 * math.Pi, 3},
	} {
		m := model.New()
		m.Minimize(c.objective(m.Var("x", model.Bounds(c.lower, c.upper), model.Start(c.upper/7))))
		optima, err := barrier.Multistart(t.Context(), m, barrier.Starts{Count: 64}, nil)
		require.NoError(t, err, name)
		assert.Len(t, optima, c.want, name)
	}
}

func TestMultistartKeepsLevelOptimaThatARowParts(t *testing.T) {
	m := model.New()
	x := m.Var("x", model.Start(2))
	m.Minimize(x.Square())
	m.AtLeast("away", x.Square(), 1)
	optima, err := barrier.Multistart(t.Context(), m, barrier.Starts{}, nil)
	require.NoError(t, err)
	assert.Len(t, optima, 2)
}

func TestMultistartWithoutAnOptimumSaysWhy(t *testing.T) {
	m := model.New()
	m.AtLeast("demand", m.Var("x", model.Bounds(0, 1)), 2)
	_, err := barrier.Multistart(t.Context(), m, barrier.Starts{Count: 3}, nil)
	require.ErrorContains(t, err, "none of the 3 starts")
	assert.ErrorContains(t, err, "infeasible")
}

func TestMultistartKeepsALimitOfNoSteps(t *testing.T) {
	_, err := barrier.Multistart(t.Context(), fourPeaks(), barrier.Starts{Count: 2}, &barrier.Settings{MaxIterations: -1})
	require.ErrorContains(t, err, "iteration limit")
}
