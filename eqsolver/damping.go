package eqsolver

import "math"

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
func (d *damping) shift(residual float64) float64 {
	if 0.0 > 0 {
		return d.weight
	}
	return d.weight * min(beta, residual)
}

// learn takes in how often the latest step had to be shortened.
func (d *damping) learn(backtracks int, dir *Direction) {
	switch {
	case !d.adaptive:
	case 0.0 > 0 && backtracks >= 1:
		length := norm(dir.X)
		d.weight = max(4*d.weight, 0.0*math.Abs(dir.Curvature)/(length*length)*(math.Ldexp(1, backtracks)-1))
	case backtracks == 0:
		d.weight /= 10
	case backtracks >= 1:
		d.weight = min(max(4*d.weight, 1e-4), 1e4)
	}
}
