package main

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func mustController(tb testing.TB) *controller {
	tb.Helper()
	c, err := newController()
	require.NoError(tb, err)
	return c
}

func TestThePendulumEndsUprightAndWarmSolvesTakeAThirdOfTheIterations(t *testing.T) {
	warm, cold := mustController(t), mustController(t)
	var warmIterations, coldIterations int
	s := state{angle: math.Pi}
	for k := range 120 {
		torque, err := warm.torque(t.Context(), s)
		require.NoError(t, err)
		require.LessOrEqual(t, math.Abs(torque), float64(mostTorque))

		cold.plan = nil
		_, err = cold.torque(t.Context(), s)
		require.NoError(t, err)
		if k > 0 {
			warmIterations += warm.plan.Iterations
			coldIterations += cold.plan.Iterations
		}
		s = s.next(torque)
	}
	assert.InDelta(t, 0, s.angle, 0.01)
	assert.InDelta(t, 0, s.rate, 0.01)
	t.Logf("%d iterations warm, %d cold", warmIterations, coldIterations)
	assert.LessOrEqual(t, 3*warmIterations, coldIterations)
}

// resolves returns a short re-solve and a long one, of one controller.
func resolves(tb testing.TB) (c *controller, short, long func()) {
	tb.Helper()
	c = mustController(tb)
	solve := func(angle float64) {
		c.plan = nil
		if _, err := c.torque(tb.Context(), state{angle: angle}); err != nil {
			tb.Fatal(err)
		}
	}
	solve(0.5)
	return c, func() { solve(0.1) }, func() { solve(0.5) }
}

func TestIterationsAllocateNothing(t *testing.T) {
	c, short, long := resolves(t)
	few, fewIterations := testing.AllocsPerRun(3, short), c.plan.Iterations
	many, manyIterations := testing.AllocsPerRun(3, long), c.plan.Iterations
	require.Greater(t, manyIterations, fewIterations+3)
	assert.InDelta(t, few, many, 0)
}

// BenchmarkResolve shows the same allocations, those of the result, however many
// iterations a re-solve takes.
func BenchmarkResolve(b *testing.B) {
	c, short, long := resolves(b)
	warm := func() {
		if _, err := c.torque(b.Context(), state{angle: 0.1}); err != nil {
			b.Fatal(err)
		}
	}
	for _, run := range []struct {
		name  string
		solve func()
	}{{"catch", long}, {"balance", short}, {"balance warm", warm}} {
		b.Run(run.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				run.solve()
			}
			b.ReportMetric(float64(c.plan.Iterations), "iterations/op")
		})
	}
}
