package eqsolver

import "github.com/interior/interior/linalg"

const (
	// largeMultiplier is the size from which y is kept from running away.
	largeMultiplier = 1e2
	// stabilization is the dual shift, as a share of the error.
	stabilization = 1e-7
)

// multiplierDamping is a dual shift for large multipliers, as in stabilized SQP.
// Where no bounded ones exist, as when the constraints pin a variable to the edge
// of its domain, y grows by the factor by which the violation falls, and soon swamps
// every other term. With this shift, only a violation that matters beside the error
// can make it grow much. The shift vanishes with the error.
func multiplierDamping(y []float64, residual float64) float64 {
	if linalg.MaxNorm(y) <= largeMultiplier {
		return 0
	}
	return stabilization * min(1, residual)
}
