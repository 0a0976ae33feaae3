package difference

import "math"

// verdict weighs a given derivative against estimates from ever shorter steps.
// No one step suits every scale, so it blames the derivative only when several
// steps agree with each other and none comes near it.
type verdict struct {
	given       float64
	previous    [2]float64 // the latest two estimates
	best, doubt float64    // the steadiest estimate, and its likely error
	nearest     float64    // how near an estimate has surely come to given
	confirmed   bool
}

func newVerdict() verdict {
	return verdict{previous: [2]float64{math.NaN(), math.NaN()}, doubt: math.Inf(1), nearest: math.Inf(1)}
}

// add takes in the next estimate and its rounding error.
func (v *verdict) add(estimate, rounding, allowed float64) {
	// Steps too long for the function's scale give small estimates that differ
	// by little. They differ by more and more, though.
	earlier, later := math.Abs(v.previous[1]-v.previous[0]), math.Abs(estimate-v.previous[1])
	converging := later <= earlier/stepRatio+rounding
	if doubt := max(earlier, later) + rounding; converging && doubt < v.doubt {
		v.best, v.doubt = v.previous[1], doubt
	}
	gap, enough := math.Abs(estimate-v.given), allowed*math.Abs(v.given)
	first, distance := math.IsNaN(v.previous[1]), gap+rounding
	if !first {
		distance += later // lest estimates that merely pass by count
	}
	if distance < v.nearest {
		v.nearest = distance
	}
	// Rounding excuses a gap only at the longest step, where it is least.
	if finite(gap) && (distance <= enough || first && gap <= rounding) {
		v.confirmed = true
	}
	v.previous = [2]float64{v.previous[1], estimate}
}

// refuted reports whether the given derivative is wrong beyond doubt.
func (v *verdict) refuted(allowed float64) bool {
	const margin = 10
	if !finite(v.given) {
		return margin*v.doubt <= max(1, math.Abs(v.best))
	}
	gap := math.Abs(v.best - v.given)
	return !v.confirmed && gap > margin*v.doubt+allowed*math.Abs(v.given) && gap < margin*v.nearest
}
