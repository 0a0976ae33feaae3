package barrier

import (
	"math"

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
	jamStrikes = 15
	// leastJam is the scaled violation under which steps are not called jammed.
	leastJam = 1e-6

	// idleSteps in a row may leave the error and the objective as they are.
	idleSteps    = 30
	sameFunction = 1e-10 // the relative change in the objective that is none
)

// jam notices steps that have stopped making for the rows, because they press
// against bounds or the linearized rows contradict each other.
type jam struct {
	violation float64 // |c| at the latest iterate
	mark      float64 // |c| when the strikes were last forgiven
	strikes   int
}

func newJam(it *iterate) jam { return jam{violation: linalg.Norm(it.c), mark: linalg.Norm(it.c)} }

func (j *jam) after(it *iterate, step *eqsolver.Step) bool {
	// What the step would have taken off the violation, were the rows linear.
	promised := step.Log.StepLength * (1 - step.Direction.Remainder/j.violation)
	j.violation = linalg.Norm(it.c)
	switch {
	case it.violation <= leastJam || j.violation < noticeableFall*j.mark || promised > shortStep:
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

func newIdleness(it *iterate) idleness {
	return idleness{leastError: it.scaledError(0), objective: it.f}
}

func (d *idleness) after(it *iterate) bool {
	switch e := it.scaledError(0); {
	case e < noticeableFall*d.leastError:
		d.leastError, d.steps = e, 0
	case math.Abs(it.f-d.objective) > sameFunction*max(defaultTolerance, math.Abs(it.f)):
		d.objective, d.steps = it.f, 0
	default:
		d.steps++
	}
	return d.steps >= idleSteps
}

// watchProgress returns errJammed or errIdle when the inner solver should be
// stopped.
func (r *run) watchProgress(step *eqsolver.Step) error {
	switch {
	case r.mission == nil && r.uses(Restoration) && r.jam.after(r.iterate, step):
		return errJammed
	case r.idleness.after(r.iterate):
		return errIdle
	}
	return nil
}
