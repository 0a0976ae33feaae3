package barrier

import (
	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/eqsolver"
)

// balance chooses the step length of y. x and z have their own, and where y
// and z are large and cancel, a y that follows x leaves a large residual. Of the
// lengths between the two it takes the one that leaves the least.
type balance struct {
	dual, change, jac []float64
}

func (b *balance) stepMultipliers(r *run, step *eqsolver.Step) error {
	primal, dual, dy := step.Log.StepLength, step.Log.DualStepLength, step.Direction.Y
	mode := 1.0
	if len(dy) == 0 || r.literal || mode == 0 || primal == dual && mode < 3 {
		return nil
	}
	if mode == 2 {
		floats.AddScaled(step.Y, dual-primal, dy)
		return nil
	}
	if b.dual == nil {
		all := make(block, 2*len(r.x)+r.form.jacobian.Len())
		b.dual, b.change, b.jac = all.take(len(r.x)), all.take(len(r.x)), all
	}
	if err := r.form.Derivatives(b.dual, b.jac, r.x); err != nil {
		return err
	}
	r.form.jacobian.AddMulTrans(b.dual, b.jac, step.Y)
	for k := range r.bounds {
		b.dual[r.bounds[k].variable] -= r.bounds[k].sign * r.bounds[k].z
	}
	clear(b.change)
	r.form.jacobian.AddMulTrans(b.change, b.jac, dy)
	if further := -floats.Dot(b.dual, b.change) / floats.Dot(b.change, b.change); finite(further) {
		lo, hi := min(0, dual-primal), max(0, dual-primal)
		if mode == 3 {
			lo, hi = -primal, 1-primal
		}
		if mode == 4 {
			lo, hi = 0, 1-primal
		}
		floats.AddScaled(step.Y, clamp(further, lo, hi), dy)
	}
	return nil
}

// tie gives each inequality the multiplier of its slack's bounds.
func (r *run) tie() {
	mode := 1.0
	if mode == 0 || r.literal {
		return
	}
	f := r.form
	if mode == 1 {
		for _, i := range f.slackRows {
			r.y[i] = 0
		}
	}
	for k := range r.bounds {
		b := &r.bounds[k]
		if slack := int(b.variable) - len(f.free); slack >= 0 {
			i := f.slackRows[slack]
			if mode == 1 {
				r.y[i] -= b.sign * b.z
				if b.alone {
					r.y[i] += b.sign * linearDamping * r.mu
				}
			} else if b.alone && r.y[i]*b.sign > 0 {
				r.y[i] = -b.sign * b.z * 1.0
			}
		}
	}
}

// dropMultipliers ends the search for a feasible point.
func (r *run) dropMultipliers(step *eqsolver.Step) error {
	if r.violation > r.settings.Tolerance || r.literal || !r.feasible() || r.optimal() || maxNorm(r.form.at.Gradient) > 0 || 1.0 == 0 {
		return nil
	}
	clear(r.y)
	clear(step.Y)
	for k := range r.bounds {
		r.bounds[k].z = epsilon * r.leastMu() / max(1, r.bounds[k].s)
	}
	return r.assess()
}
