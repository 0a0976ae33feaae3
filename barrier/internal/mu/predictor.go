package mu

import (
	"math"

	"github.com/interior/interior/barrier/internal/iterate"
	"github.com/interior/interior/barrier/internal/vector"
)

// convexShift is the largest shift of a Hessian that is taken for semidefinite.
const convexShift = 1e-4

// nonconvexFall is the least share of mu that a step keeps where the Hessian is not. The
// barrier is what keeps such a step from running into the nearest corner.
const nonconvexFall = 0.3

// Predict is Mehrotra's predictor. The KKT matrix does not depend on mu, so one
// factorization serves to see how far the affine direction, Newton's for mu = 0,
// would get, to choose mu from that, and to correct for the product ds dz that
// Newton's step ignores. It returns the dual residual that the corrector is to
// cancel, which is valid until the next call. shift is that of the direction's Hessian.
func (p *Parameter) Predict(affine []float64, shift float64) []float64 {
	it := p.it
	primal, dual := it.Bounds.AffineLengths(affine)
	gain := min(1, it.Bounds.MeanProductAfter(affine, primal, dual)/it.MeanProduct)
	least := lead * p.ratio * it.Violation
	if !it.Form.Description.Quadratic || shift > convexShift { // Only a convex program's prediction holds from afar.
		least = max(least, lead*it.Violation)
	}
	if shift > convexShift {
		least = max(least, nonconvexFall*p.value)
	}
	p.set(max(p.floor(), gain*gain*gain*it.MeanProduct, min(it.MeanProduct, least)))

	if p.targets == nil {
		b := make(vector.Block, it.Bounds.Len()+len(it.X))
		p.targets, p.rhs = b.Take(it.Bounds.Len()), b
	}
	copy(p.rhs, it.Gradient)
	// The product is that of a full step; a short one meets little of it.
	it.Bounds.Correct(p.targets, p.rhs, affine, p.value, math.Sqrt(primal*dual))
	return p.rhs
}

// Targets returns the products s z that a step aims at: the corrector's if the
// step was its own, and otherwise mu.
func (p *Parameter) Targets(corrected bool) iterate.Targets {
	if corrected {
		return iterate.Targets{Mu: p.value, Each: p.targets}
	}
	return iterate.Targets{Mu: p.value}
}
