package termination

import "github.com/interior/interior/nlp"

// Confirm reports which of the promises of a point that meets a tolerance the
// residuals on the user's own problem keep.
func Confirm(user nlp.Residuals, tolerance float64) (feasible, stationary bool) {
	slack := looseness(tolerance)
	return user.Violation <= slack*PromisedViolation, user.KKTError <= slack*promisedKKTError
}
