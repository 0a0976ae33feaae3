package eqsolver

import "context"

// run is Algorithm A bound to a problem. The published methods and the default
// one are settings of it.
type run struct {
	*State
	safeguards Safeguards
	published  *eigenvalueShift // nil for the default method
	d          Direction
	measure    float64

	inertia    InertiaCorrection
	damping    damping
	merit      merit
	correction Correction
	saddle     saddle
	noise      noise
}

func newRun(p Problem, kkt *KKT, published *eigenvalueShift, safeguards Safeguards) *run {
	r := &run{State: NewState(p, kkt), safeguards: safeguards, published: published}
	r.Reset()
	return r
}

func (r *run) uses(s Safeguards) bool { return r.safeguards&s != 0 }

// Reset implements [Resetter].
func (r *run) Reset() {
	r.inertia = InertiaCorrection{}
	r.damping = newDamping(r.uses(DampingWeight))
	r.merit = newMerit(r.uses(FlexiblePenalty))
	r.saddle.ruledOut, r.noise = false, noise{}
}

// Solve implements [Solver].
func (r *run) Solve(ctx context.Context, x, y []float64, tol float64) error {
	if err := r.Load(x, y); err != nil {
		return err
	}
	for ctx.Err() == nil {
		measure, err := r.Measure()
		if err != nil {
			return err
		}
		if measure > tol {
			r.measure = measure
			err = r.step(ctx)
		} else if left, failure := r.leaveSaddle(ctx, measure); !left {
			return failure
		} else {
			err = failure
		}
		if err != nil {
			return err
		}
	}
	return ctx.Err()
}

// step takes one regularized Newton step.
func (r *run) step(ctx context.Context) error {
	if err := r.regularize(ctx); err != nil { // (2.3)
		return err
	}
	if err := r.direction(ctx); err != nil { // (2.5)
		return err
	}
	if r.d.Advised {
		if moved, err := r.followAdvice(ctx); moved || err != nil {
			return err
		}
	}
	r.merit.raisePenalty(r.State, &r.d) // (2.4), (2.6)
	return r.search(ctx)                // (2.7)
}

func (r *run) regularize(ctx context.Context) error {
	if r.published != nil {
		return r.published.factor(ctx, r.State)
	}
	err := r.inertia.Factor(ctx, r.State, r.damping.shift(r.measure))
	r.saddle.ruledOut = r.Log.Shift < leastNegativeCurvature
	return err
}

func (r *run) direction(ctx context.Context) error {
	if r.published != nil {
		return usable(r.Newton(ctx, &r.d))
	}
	return r.inertia.Direction(ctx, r.State, &r.d)
}

// followAdvice takes the advised step if (2.7) accepts it whole. If not, it
// falls back on the Newton direction, for which a search is sure to succeed.
func (r *run) followAdvice(ctx context.Context) (moved bool, err error) {
	before := r.merit
	r.merit.raisePenalty(r.State, &r.d)
	if r.merit.descends() {
		if moved, err := r.attempt(&r.d, r.MaxStep(&r.d)); moved || err != nil {
			return moved, err
		}
	}
	r.merit = before
	return false, usable(r.Newton(ctx, &r.d))
}
