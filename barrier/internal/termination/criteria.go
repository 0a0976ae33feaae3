package termination

import (
	"math"

	"github.com/interior/interior/barrier/internal/iterate"
	"github.com/interior/interior/linalg"
)

// DefaultTolerance is the tolerance for which the promises below are made.
const DefaultTolerance = 1e-8

// What an optimal point promises on the user's own problem, at the default
// tolerance or a tighter one.
const (
	PromisedViolation = 1e-6
	promisedKKTError  = 1e-5
	// mostViolation caps, in the user's units, what a looser tolerance lets pass.
	mostViolation = 1e-4
)

// relativeShare times the tolerance bounds the relative error of the objective
// and of each constraint.
const relativeShare = 100

// Criteria say how good a point must be.
type Criteria struct {
	Tolerance, AcceptableTolerance float64
	// Absolute and AcceptableAbsolute are the user's own caps; 0 is none.
	Absolute, AcceptableAbsolute iterate.Absolute
	// Published judges a problem without bounds by the paper's R.
	Published bool
}

// looseness is the factor by which a tolerance loosens the promises.
func looseness(tolerance float64) float64 { return max(1, tolerance/DefaultTolerance) }

// Converged reports whether the iterate meets the tolerance in all three ways: in
// the solver's units, in the user's, and in none.
func (j *Judge) Converged() bool {
	caps := j.Absolute
	if caps.Violation == 0 && j.it.User.Residuals.Violation > PromisedViolation {
		caps.Violation = mostViolation
	}
	if j.Tolerance < DefaultTolerance && j.it.Undiscounted > j.Tolerance { // Whoever asks for more digits means them.
		return false
	}
	return j.confirmed(j.Tolerance) && j.solved(j.Tolerance) && capped(j.it, caps)
}

// acceptable reports whether the iterate is nearly optimal, or is so but for
// rounding in the user's units.
func (j *Judge) acceptable() bool {
	near := j.confirmed(j.AcceptableTolerance) && j.solved(j.AcceptableTolerance)
	return (near || j.solved(max(j.Tolerance, DefaultTolerance)) || j.optimalWithinNoise()) && capped(j.it, j.AcceptableAbsolute)
}

// confirmed reports whether the residuals of the user's own problem suit a tolerance.
func (j *Judge) confirmed(tolerance float64) bool {
	feasible, stationary := Confirm(j.it.User.Residuals, tolerance)
	return feasible && stationary
}

// solved reports whether the iterate meets a tolerance, whatever the user's units.
func (j *Judge) solved(tolerance float64) bool {
	it := j.it
	switch {
	case j.Published && it.Bounds.Len() == 0:
		return linalg.Norm(it.Dual)+linalg.Norm(it.C) <= tolerance
	case it.Optimality(0) > tolerance:
		return false
	case !j.Main:
		return true
	case min(it.MeanProduct, it.Complementarity(0)) > tolerance*it.ObjectiveShare():
		return false
	}
	a := it.Accuracy(j.distance)
	return a.Violation <= relativeShare*tolerance && a.Gain <= tolerance*j.objectiveSize()
}

// An objective's terms count for at most mostTerms, in the user's units. A share of
// vanishing of its first unit counts in any case.
const (
	mostTerms = 100
	vanishing = 1e-6
)

// objectiveSize returns what the objective's error is held against, in its unit. That
// is its own value, unless the optimum may be 0. Then its terms at the point give it a
// size, or failing those its first unit; neither counts for much over the user's 1.
func (j *Judge) objectiveSize() float64 {
	it, one := j.it, math.Abs(j.it.Form.ObjectiveScale)
	f, first := math.Abs(it.F), one*min(1, j.origin.objectiveUnit)
	size := max(relativeShare*f, vanishing*first)
	switch steepest := it.Steepest(); {
	case steepest == 0 && j.trend.change == 0, j.trend.steady:
		return max(size, first)
	case f <= 10*j.trend.change || f <= j.Tolerance*vanishing*first:
		return max(size, one*min(steepest, mostTerms))
	}
	return size
}

// ObjectiveError estimates the error of the objective, in the user's units. It is
// +Inf far from a solution.
func (j *Judge) ObjectiveError() float64 {
	it := j.it
	if it.Optimality(0) > max(j.AcceptableTolerance, j.Tolerance) {
		return math.Inf(1)
	}
	return (it.Accuracy(j.distance).Gain + iterate.RoundingError*math.Abs(it.F)) / math.Abs(it.Form.ObjectiveScale)
}

// capped reports whether a point meets caps on its absolute residuals.
func capped(it *iterate.Point, caps iterate.Absolute) bool {
	if caps == (iterate.Absolute{}) {
		return true
	}
	under := func(residual, limit float64) bool { return limit == 0 || residual <= limit }
	a := it.Absolute()
	return under(a.Violation, caps.Violation) && under(a.Stationarity, caps.Stationarity) && under(a.Complementarity, caps.Complementarity)
}

// feasible is the one measure of feasibility, for the main loop and restoration.
func (j *Judge) feasible() bool {
	return j.it.Violation <= max(j.Tolerance, DefaultTolerance) || j.feasibleWithinNoise()
}

// NeedsNoMultipliers reports whether a search for a feasible point has one, and
// only the multipliers of its path keep it from converging. Where the gradient
// is 0, so are the right ones.
func (j *Judge) NeedsNoMultipliers() bool {
	return j.feasible() && j.it.User.Residuals.Violation <= PromisedViolation*looseness(j.Tolerance) && j.it.Steepest() == 0 && !j.Converged() &&
		j.it.Accuracy(j.distance).Violation <= relativeShare*j.Tolerance
}
