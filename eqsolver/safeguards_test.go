package eqsolver_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/eqsolver/internal/trial"
	"github.com/interior/interior/nlp/solvelog"
)

// diary is a problem that keeps the log of its steps.
type diary struct {
	*trial.Problem
	steps       []solvelog.Step
	multipliers []float64 // the largest, after each step
	x, y        []float64
	err         error
}

func (d *diary) Observe(step *eqsolver.Step) error {
	d.steps, d.multipliers = append(d.steps, step.Log), append(d.multipliers, floats.Norm(step.Y, math.Inf(1)))
	return nil
}

// solveWithout runs Algorithm A, less some safeguards, from p's start and the
// given multipliers.
func solveWithout(t *testing.T, without eqsolver.Safeguards, p *trial.Problem, y ...float64) *diary {
	t.Helper()
	d := &diary{Problem: p}
	d.x, d.y = p.Point()
	copy(d.y, y)
	settings := &eqsolver.Settings{Method: eqsolver.AlgorithmA{Without: without}, Tolerance: 1e-9, MaxIterations: 400}
	_, d.err = eqsolver.Solve(t.Context(), d, d.x, d.y, settings)
	return d
}

func (d *diary) requireSolved(t *testing.T) *diary {
	t.Helper()
	require.NoError(t, d.err)
	require.InDeltaSlice(t, d.Solution[:], d.x, 1e-6)
	return d
}

func TestDampingWeightLeavesGoodStepsAloneAndReinsInBadOnes(t *testing.T) {
	assert.Len(t, solveWithout(t, 0, trial.Quadratic()).requireSolved(t).steps, 1)
	assert.Greater(t, len(solveWithout(t, eqsolver.DampingWeight, trial.Quadratic()).requireSolved(t).steps), 3)

	steps := solveWithout(t, 0, trial.Overshoot()).requireSolved(t).steps
	require.Positive(t, steps[0].Backtracks)
	assert.Zero(t, steps[0].Shift)
	assert.Positive(t, steps[1].Shift)
}

// On the circle, with the solution's multiplier, Newton's step is refused by
// the merit function though it is nearly perfect.
func TestSecondOrderCorrectionSavesAStepAlongACurvedRow(t *testing.T) {
	with := solveWithout(t, eqsolver.Funnel, trial.Circle(), -1.5).requireSolved(t).steps[0]
	assert.Positive(t, with.Corrections)
	assert.Zero(t, with.Backtracks)

	without := solveWithout(t, eqsolver.Funnel|eqsolver.SecondOrderCorrection, trial.Circle(), -1.5).steps[0]
	assert.Positive(t, without.Backtracks)
}

func TestFallingPenaltyEndsJustAboveTheMultiplier(t *testing.T) {
	far := trial.Circle()
	far.Start = [2]float64{0.01, 0.01} // where the row's gradient is small, so y is large at first
	last := func(without eqsolver.Safeguards) float64 {
		steps := solveWithout(t, without, far).requireSolved(t).steps
		return steps[len(steps)-1].Penalty
	}
	assert.InDelta(t, 1.1*1.5, last(0), 0.5)
	assert.Greater(t, last(eqsolver.FallingPenalty), 100.0)
}

// A small objective on a circle: any step along it costs more in violation, at
// the least penalty, than it gains.
func TestFunnelPassesAStepThatLowersOnlyTheObjective(t *testing.T) {
	const scale = 1e-3
	p := trial.Circle()
	p.Start = [2]float64{math.Cos(0.2), math.Sin(0.2)}
	p.Objective = func(x, _ float64) trial.Function { return trial.Function{Value: -scale * x, X: -scale} }

	assert.Zero(t, solveWithout(t, eqsolver.SecondOrderCorrection, p, scale/2).requireSolved(t).steps[0].Backtracks)
	assert.Positive(t, solveWithout(t, eqsolver.SecondOrderCorrection|eqsolver.Funnel, p, scale/2).steps[0].Backtracks)
}

func TestRoundingSlackTakesStepsThatTheObjectiveCannotSee(t *testing.T) {
	p := &trial.Problem{Start: [2]float64{1 + 1e-5, 0}, Solution: [2]float64{1, 0}}
	p.Objective = func(x, y float64) trial.Function {
		noise := 0x1p-26 * math.Floor(math.Abs(x-1)*-1e9) / 1e4 // the last digit is lower at the start
		return trial.Function{Value: 1e8 + noise + (x-1)*(x-1) + y*y, X: 2 * (x - 1), Y: 2 * y, XX: 2, YY: 2}
	}
	assert.Len(t, solveWithout(t, 0, p).requireSolved(t).steps, 1)
	assert.Positive(t, solveWithout(t, eqsolver.RoundingSlack, p).steps[0].Backtracks)
}

// Far from the origin, the terms of this quadratic cancel to a small value that
// has lost most of its digits.
func TestRoundingSlackAllowsForCancellation(t *testing.T) {
	const far = 0x1p20 / 3.0
	p := &trial.Problem{Solution: [2]float64{far, far}}
	p.Objective = func(x, y float64) trial.Function {
		value := float64(x*x) - float64(2*x*y) + float64(y*y) + (y-far)*(y-far)
		return trial.Function{Value: value, X: 2 * (x - y), Y: 2*(y-x) + 2*(y-far), XX: 2, XY: -2, YY: 4}
	}
	for k := range 20 {
		p.Start = [2]float64{far + 1e-4*float64(k+1), far + 1e-4}
		assert.Zero(t, solveWithout(t, 0, p).requireSolved(t).steps[0].Backtracks)
	}
}

func TestSaddleEscapeLeavesAMaximumOnTheRow(t *testing.T) {
	p := trial.Circle()
	p.Start = [2]float64{-1, 0}
	solveWithout(t, 0, p, -2.5).requireSolved(t)

	stays := solveWithout(t, eqsolver.SaddleEscape, p, -2.5)
	require.NoError(t, stays.err)
	assert.Equal(t, p.Start[:], stays.x)
}

// The row x² = 0 has no gradient where it holds, so no multiplier balances the
// objective's.
func TestMultiplierDampingSlowsMultipliersThatHaveNoLimit(t *testing.T) {
	p := &trial.Problem{Start: [2]float64{-1e-2, 0}}
	p.Objective = func(x, y float64) trial.Function { return trial.Function{Value: x + y*y, X: 1, Y: 2 * y, YY: 2} }
	p.Row = func(x, _ float64) trial.Function { return trial.Function{Value: x * x, X: 2 * x, XX: 2} }

	damped, free := solveWithout(t, 0, p, 50), solveWithout(t, eqsolver.MultiplierDamping, p, 50)
	assert.Less(t, 2*slices.Max(damped.multipliers), slices.Max(free.multipliers))
	assert.Less(t, math.Abs(damped.x[0]), 1e-3, "the row is still approached")
}

func TestInertiaCorrectionShiftsOnlyForCurvatureAlongTheRows(t *testing.T) {
	across := trial.Quadratic() // x² - y²/2 is indefinite, but convex on the line
	across.Solution = [2]float64{-1, 2}
	across.Objective = func(x, y float64) trial.Function {
		return trial.Function{Value: x*x - y*y/2, X: 2 * x, Y: -y, XX: 2, YY: -1}
	}
	steps := solveWithout(t, 0, across).requireSolved(t).steps
	require.Len(t, steps, 1)
	assert.Zero(t, steps[0].Shift)

	// The curvature along the line is (12 x² - 4)/2 = -1.94.
	assert.Greater(t, solveWithout(t, 0, trial.Hilltop()).requireSolved(t).steps[0].CurvatureShift, 1.94)
}

func TestInertiaCorrectionShiftsARowThatHasNoGradient(t *testing.T) {
	p := trial.Circle()
	p.Start = [2]float64{0, 0}
	steps := solveWithout(t, 0, p).requireSolved(t).steps
	assert.Positive(t, steps[0].DualShift)
	assert.Zero(t, steps[len(steps)-1].DualShift)
}
