package barrier

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/eqsolver"
)

const (
	// cramped is the length of a first step under which its start is replaced.
	cramped = 0.05
	// The new distances and multipliers are at least these shares of the most by
	// which the full step would have made one negative.
	primalShare = 0.3
	dualShare   = 0.1
)

// reseat replaces the start of a quadratic program by one of the size that its
// solution has, after Mehrotra, SIAM J. Optim. 2 (1992). It takes all of the
// step d for mu = 0, and then moves well inside the bounds. With linear rows no
// start is special, and a cramped one costs hundreds of short steps.
func (r *run) reseat(d *eqsolver.Direction) error {
	var primal, dual float64
	for k := range r.bounds {
		b := &r.bounds[k]
		z := b.z + b.dualStep(d.X, 0)
		primal, dual = max(primal, -b.s-b.sign*d.X[b.variable]), max(dual, -z)
		b.z = max(b.z, math.Abs(z))
	}
	floats.Add(r.x, d.X)
	for k := range r.bounds {
		b := &r.bounds[k]
		r.keepClear(b, max(primalShare*primal, b.s))
		b.z = max(b.z, dualShare*dual)
	}
	r.bounds.locate(r.form, r.x)
	if err := r.assess(); err != nil {
		return err
	}
	r.mu = r.meanProduct
	r.restart(AdaptiveMu)
	return errNewSubproblem
}

// keepClear moves a variable to at least the given distance from its bound b, or
// to a quarter of the way to its other bound.
func (it *iterate) keepClear(b *bound, distance float64) {
	j := b.variable
	if distance = min(distance, (it.form.upper[j]-it.form.lower[j])/4); b.distance(it.x) < distance {
		it.x[j] = b.limit + b.sign*distance
	}
}
