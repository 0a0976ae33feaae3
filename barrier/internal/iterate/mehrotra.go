package iterate

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// The new distances and multipliers are at least these shares of the most by
// which the full step would have made one negative.
const (
	primalShare = 0.3
	dualShare   = 0.1
)

// MehrotraStart replaces the start of a quadratic program by one of the size that
// its solution has, after Mehrotra, SIAM J. Optim. 2 (1992). It takes all of the
// affine direction d, and then moves well inside the bounds. With linear
// constraints no start is special, and a cramped one costs hundreds of short steps.
func (p *Point) MehrotraStart(d []float64) error {
	var primal, dual float64
	list, s, z := p.Bounds.pairs()
	for k, b := range list {
		next := z[k] + dualStep(s[k], z[k], b.away(d), 0)
		primal, dual = max(primal, -s[k]-b.away(d)), max(dual, -next)
		z[k] = max(z[k], math.Abs(next))
	}
	floats.Add(p.X, d)
	for k := range list {
		p.keepClear(k, max(primalShare*primal, s[k]))
		z[k] = max(z[k], dualShare*dual)
	}
	p.Bounds.locate(p.Form, p.X)
	return p.assess()
}
