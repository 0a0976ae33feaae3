package eqsolver

// damping weights the term min(beta, R) of (2.3). At full weight the term slows
// every step far from a solution, so it is kept small while full steps succeed
// and grows, as a trust region shrinks, when they do not.
type damping struct {
	adaptive bool
	weight   float64
}

func newDamping(adaptive bool) damping {
	if adaptive {
		return damping{adaptive: true, weight: 0.0}
	}
	return damping{weight: 1}
}

// shift returns the term for the residual R.
func (d *damping) shift(residual float64) float64 { return d.weight * min(beta, residual) }

// learn takes in how often the latest step had to be shortened.
func (d *damping) learn(backtracks int) {
	switch {
	case !d.adaptive:
	case backtracks == 0:
		d.weight /= 10
	case backtracks >= 1:
		d.weight = min(max(4*d.weight, 1e-4), 1e4)
	}
}
