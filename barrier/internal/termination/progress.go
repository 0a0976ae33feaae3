package termination

import (
	"math"

	"github.com/interior/interior/barrier/internal/iterate"
	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/linalg"
)

const (
	// noticeableFall is the share of an error that must be left for it to count
	// as having fallen.
	noticeableFall = 0.9

	// A step that promises to take off less than shortStep of the violation earns
	// a strike, and one under tinyStep three. At jamStrikes the steps have jammed.
	shortStep  = 0.1
	tinyStep   = 1e-4
	jamStrikes = 6
	// leastJam is the scaled violation under which steps are not called jammed.
	leastJam = 1e-6

	// idleSteps in a row may leave the error and the objective as they are.
	idleSteps    = 30
	sameFunction = 1e-10 // the relative change in the objective that is none
)

// jam notices steps that have stopped making for the constraints, because they press
// against bounds or the linearized constraints contradict each other.
type jam struct {
	violation float64 // |c| at the latest iterate
	mark      float64 // |c| when the strikes were last forgiven
	strikes   int
}

func newJam(it *iterate.Point) jam { return jam{violation: linalg.Norm(it.C), mark: linalg.Norm(it.C)} }

func (j *jam) after(it *iterate.Point, step *eqsolver.Step) bool {
	// What the step would have taken off the violation, were the constraints linear.
	promised := step.Log.StepLength * (1 - step.Direction.Remainder/j.violation)
	if step.Log.Factorizations == 0 && step.Direction.Remainder == 0 { // It is not Newton's, and promises nothing.
		promised = min(promised, shortStep)
	}
	j.violation = linalg.Norm(it.C)
	switch {
	case it.Violation <= leastJam || j.violation < noticeableFall*j.mark || promised > shortStep:
		j.mark, j.strikes = j.violation, 0
	case promised < tinyStep && step.Log.StepLength > 0: // A length of 0 is an unknown one.
		j.strikes += 3
	default:
		j.strikes++
	}
	return j.strikes >= jamStrikes
}

// idleness notices steps that are accepted and yet change nothing.
type idleness struct {
	leastError, objective float64
	steps                 int
}

func newIdleness(it *iterate.Point) idleness {
	return idleness{leastError: it.Optimality(0), objective: it.F}
}

func (d *idleness) after(it *iterate.Point) bool {
	switch e := it.Optimality(0); {
	case e < noticeableFall*d.leastError:
		d.leastError, d.steps = e, 0
	case math.Abs(it.F-d.objective) > sameFunction*max(DefaultTolerance, math.Abs(it.F)):
		d.objective, d.steps = it.F, 0
	default:
		d.steps++
	}
	return d.steps >= idleSteps
}

// A step is cornered if the line search cuts it to less than tinyMove. A move of
// freeMove, or a fall in the error, ends a run of them; corneredSteps are a cycle.
const (
	tinyMove      = 1e-5
	freeMove      = 1e-3
	corneredSteps = 12
)

// cycle notices steps that go round a kink: however short they get, they overshoot,
// and the error stays where it is.
type cycle struct {
	leastError float64
	steps      int
}

func newCycle(it *iterate.Point) cycle { return cycle{leastError: it.Optimality(0)} }

func (c *cycle) after(it *iterate.Point, step *eqsolver.Step) bool {
	switch e, move := it.Optimality(0), step.Log.StepLength*step.Log.StepNorm; {
	case e < c.leastError/2 || move > freeMove:
		c.leastError, c.steps = e, 0
	case move < tinyMove && step.Log.Backtracks > 0:
		c.steps++
	}
	return c.steps >= corneredSteps
}
