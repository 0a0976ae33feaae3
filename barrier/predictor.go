package barrier

import (
	"context"
	"math"

	"github.com/interior/interior/eqsolver"
)

// predictor is Mehrotra's predictor and corrector. The KKT matrix does not
// depend on mu, so one factorization serves to see how far the step for mu = 0
// would get, to choose mu from that, and to correct for the product ds dz that
// Newton's step ignores.
type predictor struct {
	rhs       []float64
	mayReseat bool // no step has been taken from the start of a quadratic program
}

// advise sets d to the corrected direction and returns the mu that it is for.
func (p *predictor) advise(ctx context.Context, r *run, kkt *eqsolver.KKT, d *eqsolver.Direction) (float64, error) {
	if err := kkt.Solve(ctx, d, r.push, r.c); err != nil {
		return 0, err
	}
	r.bounds.aimAt(0)
	primal, _ := r.bounds.maxStep(r.x, d.X, 1)
	if first := p.mayReseat; first {
		if p.mayReseat = false; primal < cramped {
			return 0, r.reseat(d)
		}
	}
	dual := r.bounds.maxDualStep(d.X, 1)
	gain := min(1, r.bounds.meanProductAfter(d.X, primal, dual)/r.meanProduct)
	mu := r.schedule.limit(r, gain*gain*gain*r.meanProduct)

	// The product is that of a full step; a short one meets little of it.
	weight := math.Sqrt(primal * dual)
	p.rhs = append(p.rhs[:0], r.push...)
	for k := range r.bounds {
		b := &r.bounds[k]
		b.aim = mu - weight*b.sign*d.X[b.variable]*b.dualStep(d.X, 0)
		p.rhs[b.variable] += b.pull(b.s, b.aim/b.s, mu)
	}
	return mu, kkt.Solve(ctx, d, p.rhs, r.c)
}

// meanProductAfter returns the mean of s z after steps of the given lengths.
func (list bounds) meanProductAfter(d []float64, primal, dual float64) float64 {
	var sum float64
	for k := range list {
		b := &list[k]
		sum += (b.s + primal*b.sign*d[b.variable]) * (b.z + dual*b.dualStep(d, b.aim))
	}
	return max(0, sum) / float64(len(list))
}
