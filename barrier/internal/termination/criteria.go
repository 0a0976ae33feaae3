package termination

import (
	"math"

	"github.com/interior/interior/barrier/internal/iterate"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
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

// gauge says how good the iterate is. A [Judge] adds what the course of the solve shows.
type gauge struct {
	Rules
	it       *iterate.Point
	origin   origin
	trend    trend
	distance float64 // how far the solution may still be, by the latest step
}

// looseness is the factor by which a tolerance loosens the promises.
func looseness(tolerance float64) float64 { return max(1, tolerance/DefaultTolerance) }

// Converged reports whether the iterate meets the tolerance in all three ways: in
// the solver's units, in the user's, and in none.
func (g *gauge) Converged() bool {
	caps := g.Absolute
	if caps.Violation == 0 && g.it.User.Residuals.Violation > PromisedViolation {
		caps.Violation = mostViolation
	}
	if g.Tolerance < DefaultTolerance && g.it.Undiscounted > g.Tolerance { // Whoever asks for more digits means them.
		return false
	}
	return g.confirmed(g.Tolerance) && g.solved(g.Tolerance) && capped(g.it, caps)
}

// acceptable reports whether the iterate is nearly optimal, or is so but for
// rounding in the user's units.
func (g *gauge) acceptable() bool {
	near := g.confirmed(g.AcceptableTolerance) && g.solved(g.AcceptableTolerance)
	return (near || g.solved(max(g.Tolerance, DefaultTolerance)) || g.optimalWithinNoise()) && capped(g.it, g.AcceptableAbsolute)
}

// confirmed reports whether the residuals of the user's own problem suit a tolerance.
func (g *gauge) confirmed(tolerance float64) bool {
	feasible, stationary := Confirm(g.it.User.Residuals, tolerance)
	return feasible && stationary
}

// solved reports whether the iterate meets a tolerance, whatever the user's units.
func (g *gauge) solved(tolerance float64) bool {
	it := g.it
	switch {
	case g.Published && it.Bounds.Len() == 0:
		return linalg.Norm(it.Dual)+linalg.Norm(it.C) <= tolerance
	case it.Optimality(0) > tolerance:
		return false
	case !g.Main:
		return true
	case min(it.MeanProduct, it.Complementarity(0)) > tolerance*it.ObjectiveShare():
		return false
	}
	a := it.Accuracy(g.distance)
	return a.Violation <= relativeShare*tolerance && a.Gain <= tolerance*g.objectiveSize()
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
func (g *gauge) objectiveSize() float64 {
	it, one := g.it, math.Abs(g.it.Form.ObjectiveScale)
	f, first := math.Abs(it.F), one*min(1, g.origin.objectiveUnit)
	size := max(relativeShare*f, vanishing*first)
	switch steepest := it.Steepest(); {
	case steepest == 0 && g.trend.change == 0, g.trend.steady:
		return max(size, first)
	case f <= 10*g.trend.change || f <= g.Tolerance*vanishing*first:
		return max(size, one*min(steepest, mostTerms))
	}
	return size
}

// ObjectiveError estimates the error of the objective, in the user's units. It is
// +Inf far from a solution.
func (g *gauge) ObjectiveError() float64 {
	it := g.it
	if it.Optimality(0) > max(g.AcceptableTolerance, g.Tolerance) {
		return math.Inf(1)
	}
	return (it.Accuracy(g.distance).Gain + iterate.RoundingError*math.Abs(it.F)) / math.Abs(it.Form.ObjectiveScale)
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
func (g *gauge) feasible() bool {
	return g.it.Violation <= max(g.Tolerance, DefaultTolerance) || g.feasibleWithinNoise()
}

// NeedsNoMultipliers reports whether a search for a feasible point has one, and
// only the multipliers of its path keep it from converging. Where the gradient
// is 0, so are the right ones.
func (g *gauge) NeedsNoMultipliers() bool {
	return g.feasible() && g.it.User.Residuals.Violation <= PromisedViolation*looseness(g.Tolerance) && g.it.Steepest() == 0 && !g.Converged() &&
		g.it.Accuracy(g.distance).Violation <= relativeShare*g.Tolerance
}

// constantRows judges the constraints that no free variable can change.
func (g *gauge) constantRows() error {
	f := g.it.Form
	_, at, err := f.UserValues(g.it.X)
	if err != nil {
		return err
	}
	d, kept := &f.Description, f.Rows
	for i, v := range at.C {
		if len(kept) > 0 && int(kept[0]) == i {
			kept = kept[1:]
		} else if max(d.RowLower[i]-v, v-d.RowUpper[i]) > PromisedViolation*looseness(g.Tolerance)*max(1, math.Abs(v)) {
			return Verdict{nlp.Infeasible, "row " + d.RowName(i) + " is violated, and depends on no free variable"}
		}
	}
	return nil
}
