package eqsolver

import (
	"math"

	"github.com/interior/interior/linalg"
)

const (
	// largeMultiplier is the size from which y is kept from running away.
	largeMultiplier = 1e4
	// negligibleViolation is far below any tolerance.
	negligibleViolation = 1e-11
	// After firmSteps in a row, the damping fades by a factor at each. Much sooner,
	// and it would let go of multipliers that were about to settle.
	firmSteps = 200
	fading    = 0.85
)

// multiplierDamping is a dual shift for large multipliers. Where no bounded ones
// exist, as when the rows pin a variable to the edge of its domain, y grows by
// the factor by which the violation falls, and soon swamps every other term.
// With this shift, only a violation that matters can double it. The shift fades,
// since some solutions can be reached only with huge multipliers.
type multiplierDamping struct {
	off   bool
	steps int // in a row with a large multiplier
}

// shift returns the dual shift for the next step, from the multipliers y.
func (m *multiplierDamping) shift(y []float64) float64 {
	size := linalg.MaxNorm(y)
	if m.steps = streak(m.steps, size > largeMultiplier && !m.off); m.steps == 0 {
		return 0
	}
	return negligibleViolation / size * math.Pow(fading, float64(max(0, m.steps-firmSteps)))
}
