package termination

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/interior/interior/barrier/internal/iterate"
	"github.com/interior/interior/eqsolver"
)

// violatedBy returns an iterate with one row, of the given value.
func violatedBy(c float64) *iterate.Point {
	it := &iterate.Point{C: []float64{c}, Errors: iterate.Errors{Violation: c}}
	it.User.Residuals.Violation = c
	return it
}

// firstOf returns the first step, counted from 1, for which stop is true, or 0
// if none of a thousand is.
func firstOf(stop func(step int) bool) int {
	for step := 1; step <= 1000; step++ {
		if stop(step) {
			return step
		}
	}
	return 0
}

func TestStepsJamSoonerTheShorterTheyAre(t *testing.T) {
	for length, want := range map[float64]int{0.5: 0, 1e-3: jamStrikes, 1e-6: jamStrikes / 3} {
		it := violatedBy(1)
		j, step := newJam(it), &eqsolver.Step{Direction: &eqsolver.Direction{}}
		step.Log.StepLength, step.Log.Factorizations = length, 1
		assert.Equal(t, want, firstOf(func(int) bool { return j.after(it, step) }), length)
	}
}

func TestIdlenessIsForgivenWhileTheObjectiveMoves(t *testing.T) {
	it := violatedBy(1)
	d := newIdleness(it)
	assert.Equal(t, 100+idleSteps, firstOf(func(step int) bool {
		it.F = -float64(min(step, 100))
		return d.after(it)
	}))
}

func TestPatienceEndsOnlyFarFromFeasibilityAndWithARetryLeft(t *testing.T) {
	spentAt := func(p patience, violation float64) int {
		return firstOf(func(step int) bool { return p.spent(violatedBy(violation), step) })
	}
	assert.Equal(t, patientSteps+2, spentAt(newPatience(false), 1))
	assert.Zero(t, spentAt(newPatience(false), farFromFeasible/2))
	assert.Zero(t, spentAt(newPatience(true), 1))
}

func TestRestorationEndsAtItsGoalOrAtAFeasiblePoint(t *testing.T) {
	done := func(goal, violation float64) bool {
		return (&Judge{gauge: gauge{Rules: Rules{Criteria: Criteria{Tolerance: DefaultTolerance}}, it: violatedBy(violation)}, restorations: restorations{goal: goal}}).restored()
	}
	assert.True(t, done(1e-2, 1e-3))
	assert.False(t, done(1e-9, 1e-3))
	assert.True(t, done(1e-12, DefaultTolerance/20))
	assert.False(t, done(0, leastJam/2), "an overdetermined system is solved to the end")
}
