package eqsolver

import (
	"math"

	"github.com/interior/interior/linalg"
)

const (
	// The shift falls by firstDecay after a full step, and twice as fast after each
	// further one, up to fastestDecay. Under faintShift it becomes 0.
	firstDecay   = 0.2
	fastestDecay = 0.01
	faintShift   = 1e-20
	// mostWeight caps the shift, as a multiple of min(beta, R), so that it vanishes at
	// a solution. mostRise caps what one step adds, as a multiple of its curvature.
	mostWeight = 1e4
	mostRise   = 1e6
)

// damping weights the term min(beta, R) of (2.3). At full weight the term slows
// every step far from a solution, so it starts at 0. After a step that had to be
// shortened it is set as a trust region would be: so that the next direction is
// about as long as the part that was taken.
//
// It is the shift that carries over from step to step, not the weight. In a curved
// valley R swings by orders of magnitude, and a shift that followed it would
// alternate between a refused long step and a needlessly short one.
type damping struct {
	adaptive bool
	level    float64 // the shift that the steps have asked for
	decay    float64 // of the level after the next full step
	length   float64 // of the latest direction, if it had to be shortened
}

func newDamping(adaptive bool) damping { return damping{adaptive: adaptive, decay: firstDecay} }

// shift returns the term for the residual R.
func (d *damping) shift(residual float64) float64 {
	term := min(beta, residual)
	if !d.adaptive {
		return term
	}
	d.level = min(d.level, mostWeight*term)
	return d.level
}

// learn takes in the direction of the latest step, and how often that was shortened.
func (d *damping) learn(direction *Direction, backtracks int) {
	if backtracks == 0 {
		if d.level, d.decay, d.length = d.level*d.decay, max(d.decay/2, fastestDecay), 0; d.level < faintShift {
			d.level = 0
		}
		return
	}
	length := linalg.Norm(direction.X)
	if length > 0 && (length < 0.8*d.length || length > 1.25*d.length) { // Or else the constraints set its length.
		curvature := max(0, direction.Curvature) / (length * length)
		d.level += curvature / 2 * min(math.Pow(shrink, -float64(backtracks))-1, mostRise)
	}
	d.decay, d.length = firstDecay, length
}
