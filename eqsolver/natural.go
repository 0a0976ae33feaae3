package eqsolver

import (
	"context"
	"math"

	"github.com/interior/interior/linalg"
)

// naturalSteps bounds the steps that the test passes against the merit function, on which
// convergence rests.
const naturalSteps = 2

// naturalTest judges a step on a square system by the Newton step that would follow with
// the same factors: that must be shorter (Deuflhard, Newton Methods for Nonlinear Problems,
// 2004). Unlike |c|, this does not depend on how the equations are weighted, and those of a
// flowsheet are in all kinds of units.
type naturalTest struct {
	next   Direction
	zeros  []float64
	passed int
}

// accepts judges s's trial point, which lies alpha along d.
func (t *naturalTest) accepts(ctx context.Context, s *State, d *Direction, alpha float64) bool {
	if len(s.C) != len(s.X) || t.passed >= naturalSteps || s.Log.DualShift > 0 || !linalg.Finite(s.Trial.F) {
		return false
	}
	if t.zeros == nil {
		t.zeros = make([]float64, len(s.X))
	}
	if s.kkt.Solve(ctx, &t.next, t.zeros, s.Trial.C) != nil || relativeNorm(t.next.X, s.X) > (1-alpha/2)*relativeNorm(d.X, s.X) {
		return false
	}
	t.passed++
	return true
}

// relativeNorm returns the length of a step from x, with each variable in units of its size.
func relativeNorm(d, x []float64) float64 {
	var sum float64
	for j, v := range d {
		v /= max(1, math.Abs(x[j]))
		sum += v * v
	}
	return math.Sqrt(sum)
}
