package eqsolver

const (
	// largeMultiplier is the size from which y is kept from running away.
	largeMultiplier = 1e4
	// negligibleViolation is far below any tolerance.
	negligibleViolation = 1e-11
)

// multiplierDamping returns a dual shift for large multipliers. Where no bounded
// ones exist, as when the rows pin a variable to the edge of its domain, y grows
// by the factor by which the violation falls, and soon swamps every other term.
// With this shift, only a violation that matters can double it.
func multiplierDamping(y []float64) float64 {
	if size := maxNorm(y); size > largeMultiplier {
		return negligibleViolation / size
	}
	return 0
}
