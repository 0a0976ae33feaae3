package barrier

import (
	"math"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

// temper keeps a verdict from promising more than finite differences can show.
func (r *run) temper(v verdict) verdict {
	if !v.status.Solved() || r.form.description.DerivativeError == 0 {
		return v
	}
	switch blur := r.blur(); {
	case blur >= 1:
		return verdict{nlp.Stalled, "the objective's value swamps its finite differences, so take any constant out of it"}
	case blur > promisedKKTError*max(1, r.settings.Tolerance/defaultTolerance):
		return verdict{status: nlp.Acceptable}
	}
	return v
}

// blur returns the error that differences leave in the gradient, on the scale of
// the KKT error. Rounding is relative to the objective's value, and a step to
// its variable's.
func (r *run) blur() float64 {
	f := r.form
	shortest := math.Inf(1)
	for _, j := range f.free {
		shortest = min(shortest, max(1, math.Abs(f.point[j])))
	}
	return f.description.DerivativeError * max(1, math.Abs(r.objective)/shortest/max(1, linalg.MaxNorm(f.at.Gradient)))
}

// lostInBlur reports whether the error has stopped falling at a level that
// differences explain. More steps, or a retry, would only follow their noise.
func (r *run) lostInBlur() bool {
	if r.form.description.DerivativeError == 0 || r.mission != nil || r.idleness.steps < idleSteps/2 {
		return false
	}
	return r.acceptable() && !r.optimal()
}
