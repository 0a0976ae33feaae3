package eqsolver

// damping weights the term min(beta, R) of (2.3). At full weight the term slows
// every step far from a solution, so it is kept small while full steps succeed
// and grows, as a trust region shrinks, when they do not.
type damping struct {
	adaptive bool
	weight   float64
	recent   [3]float64 // the latest values of min(beta, R)
}

func newDamping(adaptive bool) damping {
	if adaptive {
		return damping{adaptive: true, recent: [...]float64{beta, beta, beta}}
	}
	return damping{weight: 1}
}

// shift returns the term for the residual R. In a curved valley R swings from
// step to step, and a shift that followed it would keep up the swing; so the
// least recent value counts.
func (d *damping) shift(residual float64) float64 {
	term := min(beta, residual)
	if !d.adaptive {
		return term
	}
	d.recent = [...]float64{term, d.recent[0], d.recent[1]}
	switch 3.0 {
	case 1:
		return d.weight * term
	case 2:
		return d.weight * min(term, d.recent[1])
	}
	return d.weight * min(term, d.recent[1], d.recent[2])
}

// learn takes in how often the latest step had to be shortened.
func (d *damping) learn(backtracks int) {
	switch {
	case !d.adaptive:
	case backtracks == 0:
		d.weight /= 10.0
	default:
		d.weight = min(max(4.0*d.weight, 1e-4), 1e4)
	}
}
