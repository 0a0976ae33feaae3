package termination

import (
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
)

// Criteria say how good a point is.
type Criteria struct {
	Tolerance, AcceptableTolerance float64
	// Absolute and AcceptableAbsolute are the user's own caps; 0 is none.
	Absolute, AcceptableAbsolute iterate.Absolute
	// Published judges a problem without bounds by the paper's R.
	Published bool
}

// mostViolation caps, in the user's units, what a loose tolerance lets pass.
const mostViolation = 1e-4

// capped reports whether a point meets caps on its absolute residuals.
func capped(it *iterate.Point, caps iterate.Absolute) bool {
	if caps == (iterate.Absolute{}) {
		return true
	}
	under := func(residual, limit float64) bool { return limit == 0 || residual <= limit }
	a := it.Absolute()
	return under(a.Violation, caps.Violation) && under(a.Stationarity, caps.Stationarity) && under(a.Complementarity, caps.Complementarity)
}

// within reports whether a point meets a tolerance, both scaled and on the
// user's own problem.
func (c *Criteria) within(it *iterate.Point, tolerance float64) bool {
	slack, user := max(1, tolerance/DefaultTolerance), it.User.Residuals
	if user.Violation > slack*PromisedViolation || user.KKTError > slack*promisedKKTError {
		return false
	}
	if c.Published && len(it.Bounds) == 0 {
		return linalg.Norm(it.Dual)+linalg.Norm(it.C) <= tolerance
	}
	return it.Optimality(0) <= tolerance
}

// Converged reports whether a point meets the tolerance.
func (c *Criteria) Converged(it *iterate.Point) bool {
	caps := c.Absolute
	if caps.Violation == 0 && it.User.Residuals.Violation > PromisedViolation {
		caps.Violation = mostViolation
	}
	return c.within(it, c.Tolerance) && capped(it, caps)
}

func (c *Criteria) acceptable(it *iterate.Point) bool {
	return c.within(it, c.AcceptableTolerance) && capped(it, c.AcceptableAbsolute)
}

// looseness is the factor by which a loose tolerance loosens the promises.
func (c *Criteria) looseness() float64 { return max(1, c.Tolerance/DefaultTolerance) }

func (c *Criteria) feasible(it *iterate.Point) bool {
	return it.User.Residuals.Violation <= PromisedViolation*c.looseness()
}

// NeedsNoMultipliers reports whether a search for a feasible point has one, and
// only the multipliers of its path keep it from converging. Where the gradient
// is 0, so are the right ones.
func (c *Criteria) NeedsNoMultipliers(it *iterate.Point) bool {
	if it.Violation > c.Tolerance || !c.feasible(it) || c.Converged(it) {
		return false
	}
	_, at, err := it.Form.UserDerivatives(it.X)
	return err == nil && linalg.MaxNorm(at.Gradient) == 0
}
