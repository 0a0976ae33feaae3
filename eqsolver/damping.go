package eqsolver

const (
	leastWeight  = 1e-4  // after a step that had to be shortened
	faintWeight  = 1e-20 // below which it becomes 0
	mostWeight   = 1e4
	weightGrowth = 4
	weightDecay  = 0.1
)

// damping weights the term min(beta, R) of (2.3). At full weight the term slows
// every step far from a solution, so it starts at 0 and stays small while full
// steps succeed. When they do not it grows, as a trust region shrinks.
type damping struct {
	adaptive bool
	weight   float64
}

func newDamping(adaptive bool) damping {
	if adaptive {
		return damping{adaptive: true}
	}
	return damping{weight: 1}
}

// shift returns the term for the residual R.
func (d *damping) shift(residual float64) float64 { return d.weight * min(beta, residual) }

// learn takes in how often the latest step had to be shortened.
func (d *damping) learn(backtracks int) {
	switch {
	case !d.adaptive:
	case backtracks == 0 && d.weight < faintWeight:
		d.weight = 0
	case backtracks == 0:
		d.weight *= weightDecay
	default:
		d.weight = min(max(weightGrowth*d.weight, leastWeight), mostWeight)
	}
}
