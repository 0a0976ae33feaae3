package termination

import "github.com/interior/interior/nlp"

// Confirm reports which of the promises of a point that meets a tolerance the
// residuals on the user's own problem keep.
func Confirm(user nlp.Residuals, tolerance float64) (feasible, stationary bool) {
	slack := max(1, tolerance/DefaultTolerance)
	return user.Violation <= slack*PromisedViolation, user.KKTError <= slack*promisedKKTError
}
