package barrier

import (
	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/linalg"
)

// balance keeps y in step with z. The inner solver moves y as far as x, while z
// has a step length of its own; where the two are large and cancel, that leaves
// a large residual and a Hessian with false curvature.
type balance struct {
	dual, change []float64
}

// stepMultipliers gives y, of the step lengths between that of x and that of z,
// the one that leaves the least residual.
func (b *balance) stepMultipliers(it *iterate, step *eqsolver.Step) error {
	lag, dy := step.Log.DualStepLength-step.Log.StepLength, step.Direction.Y
	if lag == 0 || len(dy) == 0 {
		return nil
	}
	if b.dual == nil {
		both := make(block, 2*len(it.x))
		b.dual, b.change = both.take(len(it.x)), both
	}
	f := it.form
	f.moveTo(it.x)
	if err := f.differentiate(); err != nil {
		return err
	}
	f.gradient(b.dual)
	f.addMulTrans(b.dual, it.y)
	for k := range it.bounds {
		b.dual[it.bounds[k].variable] -= it.bounds[k].sign * it.bounds[k].z
	}
	clear(b.change)
	f.addMulTrans(b.change, dy)
	if further := -floats.Dot(b.dual, b.change) / floats.Dot(b.change, b.change); linalg.Finite(further) {
		floats.AddScaled(it.y, clamp(further, min(0, lag), max(0, lag)), dy)
	}
	return nil
}

// tieInequalities gives each inequality the multiplier of its slack's bounds,
// which has the right sign. A convex row then never adds negative curvature.
func (it *iterate) tieInequalities(mu float64) {
	f := it.form
	for _, i := range f.slackRows {
		it.y[i] = 0
	}
	for k := len(it.bounds) - 1; k >= 0 && int(it.bounds[k].variable) >= len(f.free); k-- {
		b := &it.bounds[k]
		it.y[f.slackRows[int(b.variable)-len(f.free)]] += b.pull(b.s, b.z, mu)
	}
}

// dropMultipliers ends a search for a feasible point as soon as it has one:
// where the gradient is 0, so are the right multipliers, and those of the path
// may take long to get there.
func (r *run) dropMultipliers() error {
	if r.violation > r.settings.Tolerance || !r.feasible() || r.optimal() || linalg.MaxNorm(r.form.at.Gradient) > 0 {
		return nil
	}
	clear(r.y)
	for k := range r.bounds {
		r.bounds[k].z = epsilon * r.leastMu() / max(1, r.bounds[k].s)
	}
	return r.assess()
}
