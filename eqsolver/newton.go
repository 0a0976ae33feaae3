package eqsolver

import (
	"context"
	"math"
)

// run is Algorithm A bound to a problem. The published methods and the default
// one are settings of it.
type run struct {
	*State
	safeguards Safeguards
	published  *eigenvalueShift // nil for the default method
	d          Direction

	inertia    InertiaCorrection
	damping    damping
	merit      merit
	funnel     funnel
	natural    naturalTest
	correction Correction
	saddle     saddle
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
	r.merit = merit{penalty: penalty0, falling: r.uses(FallingPenalty)}
	r.funnel, r.gaussNewton = funnel{width: math.MaxFloat64}, gaussNewton{}
	r.natural.passed = 0
	r.saddle.reset()
}

// Solve implements [Solver].
func (r *run) Solve(ctx context.Context, x, y []float64, tol float64) error {
	if err := r.Load(x, y); err != nil {
		return err
	}
	for ctx.Err() == nil {
		residual, err := r.Measure()
		if err != nil {
			return err
		}
		var moved bool
		if residual <= min(tol, stationary) && !r.saddle.ruledOut || r.saddle.lingers() {
			moved, err = r.leaveSaddle(ctx)
		}
		if !moved && err == nil {
			if residual <= tol {
				return nil
			}
			err = r.step(ctx, residual)
		}
		if err != nil {
			return err
		}
	}
	return ctx.Err()
}

// step takes one regularized Newton step.
func (r *run) step(ctx context.Context, residual float64) error {
	if err := r.regularize(ctx, residual); err != nil { // (2.3)
		return err
	}
	if err := r.direction(ctx); err != nil { // (2.5)
		return err
	}
	if moved, err := r.followAdvice(ctx); moved || err != nil {
		return err
	}
	r.merit.raisePenalty(r.State, &r.d) // (2.4), (2.6)
	return r.search(ctx)                // (2.7)
}

func (r *run) regularize(ctx context.Context, residual float64) error {
	if r.published != nil {
		return r.published.factor(ctx, r.State)
	}
	shift := r.damping.shift(residual)
	damped := residual
	if !r.uses(MultiplierDamping) {
		damped = 0
	}
	err := r.inertia.regularize(ctx, r.State, shift, damped)
	r.saddle.examine(r.State, residual)
	return err
}

func (r *run) direction(ctx context.Context) error {
	if r.published != nil {
		return usable(r.Newton(ctx, &r.d))
	}
	return r.inertia.Direction(ctx, r.State, &r.d)
}

// followAdvice takes a step that the problem has advised, if it is acceptable
// whole. If not, it falls back on the Newton direction, along which a search is
// sure to succeed.
func (r *run) followAdvice(ctx context.Context) (moved bool, err error) {
	if !r.d.Advised {
		return false, nil
	}
	before := r.merit
	if r.merit.raisePenalty(r.State, &r.d); r.merit.slope() < 0 {
		if moved, err := r.attempt(ctx, r.MaxStep(&r.d)); moved || err != nil {
			return moved, err
		}
	}
	r.merit = before
	return false, usable(r.Newton(ctx, &r.d))
}
