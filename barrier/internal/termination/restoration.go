package termination

import (
	"errors"
	"math"

	"github.com/interior/interior/barrier/internal/iterate"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

const (
	// restorationGoal is the share of the violation that may be left on return.
	restorationGoal = 0.1
	// mostRestorations ends an attempt that keeps leaving the feasible points.
	mostRestorations = 50
)

// restorations is the history of an attempt's restorations. Each must end lower
// than any began, so that they and the main steps cannot go round in a circle.
type restorations struct {
	count int
	least float64 // the least |c| at which one began
	goal  float64 // the |c| at which the latest is to end
}

// MayRestore reports whether restoration is allowed, and has anything to do.
func (j *Judge) MayRestore() bool {
	return j.Main && j.Restoration && j.restorations.count < mostRestorations &&
		!j.feasible()
}

// Overdetermined reports whether the problem is a system of more equations than
// variables, which is restoration's to solve from start to end. Where there is
// an objective, such constraints are more likely to repeat each other than to conflict.
func Overdetermined(it *iterate.Point) bool { return len(it.Y) > len(it.X) && it.Steepest() == 0 }

// BeginRestoration sets the goal of a restoration phase.
func (j *Judge) BeginRestoration() {
	r := &j.restorations
	if violation := linalg.Norm(j.it.C); r.count == 0 || violation < r.least {
		r.least = violation
	}
	r.count++
	if r.goal = restorationGoal * r.least; Overdetermined(j.it) {
		r.goal = 0
	}
}

// AfterRestorationStep judges the main iterate, which restoration has moved.
func (j *Judge) AfterRestorationStep(iterations int) error {
	switch {
	case iterations >= j.MaxIterations:
		return Verdict{Status: nlp.IterationLimit}
	case j.restored():
		return ErrRestored
	case j.patience.spent(j.it, iterations), j.restorationLostInNoise():
		return ErrImpatient
	}
	return nil
}

// restored reports whether the main problem can take over. It can wherever
// restoration would not begin, and its steps are then the quicker.
func (j *Judge) restored() bool {
	user := j.it.User.Residuals.Violation <= PromisedViolation || j.restorations.goal > 0
	return linalg.Norm(j.it.C) <= j.restorations.goal || j.it.Violation <= j.Tolerance/10 && user
}

// LeastViolation is how one solve of the problem of least violation went.
type LeastViolation struct {
	Ended    error
	Point    *iterate.Point // its own iterate
	Before   float64        // the main problem's |c| when it began
	Proximal bool           // it had the proximity term
}

// AfterLeastViolation answers Continue if the main problem is to resume, and
// Restore if the problem of least violation is to be solved once more.
func (j *Judge) AfterLeastViolation(solve LeastViolation) (Decision, error) {
	var v Verdict
	switch {
	case errors.Is(solve.Ended, ErrRestored):
		return Continue, nil
	case errors.Is(solve.Ended, ErrImpatient), errors.Is(solve.Ended, ErrNoRestoration):
		return Continue, Verdict{nlp.Stalled, solve.Ended.Error()}
	case !errors.As(solve.Ended, &v) || v.Status != nlp.Optimal && v.Status != nlp.Stalled:
		return Continue, solve.Ended
	case j.feasible():
		return Continue, nil
	case solve.Proximal || linalg.Norm(j.it.C) < solve.Before/2:
		return Restore, nil
	case solve.Point.Optimality(0) <= math.Sqrt(max(j.Tolerance, DefaultTolerance)): // A search by values sees no smaller slope.
		return Continue, Verdict{Status: nlp.Infeasible}
	}
	return Continue, Verdict{nlp.Stalled, "the violation could not be lowered, though it is not at a minimum"}
}
