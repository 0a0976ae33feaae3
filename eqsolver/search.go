package eqsolver

import (
	"cmp"
	"context"
	"fmt"
)

// maxBacktracks ends a search whose step has shrunk by a factor of 1e-18.
const maxBacktracks = 60

// search is (2.7): it moves along the direction by the first of the lengths
// 1, r, r^2, ... that lowers the merit function enough.
func (r *run) search(ctx context.Context) error {
	alpha := r.MaxStep(&r.d)
	for ; r.Log.Backtracks <= maxBacktracks; r.Log.Backtracks++ {
		moved, err := r.attempt(ctx, alpha)
		if !moved && err == nil && r.Log.Backtracks == 0 {
			moved, err = r.rescue(ctx, alpha)
		}
		if err = cmp.Or(err, ctx.Err()); moved || err != nil {
			return err
		}
		alpha *= shrink
	}
	return fmt.Errorf("%w: the merit function does not fall along the Newton direction", ErrStalled)
}

// attempt moves alpha along the direction, if that is acceptable.
func (r *run) attempt(ctx context.Context, alpha float64) (moved bool, err error) {
	if err := r.Try(&r.d, alpha); err != nil {
		return false, err
	}
	if r.accepts(alpha) || r.uses(Funnel) && r.natural.accepts(ctx, r.State, &r.d, alpha) {
		return r.advance(&r.d, alpha)
	}
	return false, nil
}

// accepts judges the trial point as a step of length alpha.
func (r *run) accepts(alpha float64) bool {
	return r.merit.accepts(&r.Trial, alpha) || r.uses(Funnel) && r.funnel.accepts(&r.merit, &r.Trial, alpha)
}

func (r *run) advance(d *Direction, alpha float64) (moved bool, err error) {
	r.funnel.learn(&r.merit, &r.Trial)
	r.damping.learn(&r.d, r.Log.Backtracks)
	r.saddle.learn(r.State, &r.d, alpha)
	return r.Accept(d, alpha)
}

// rescue tries to save a first trial point that was refused for a reason that
// is no fault of the step: the curvature of the rows, or rounding.
func (r *run) rescue(ctx context.Context, alpha float64) (moved bool, err error) {
	if r.uses(SecondOrderCorrection) {
		r.correction.Begin(r.State, alpha)
		for r.correction.Promising(r.State) {
			d, length, err := r.correction.Try(ctx, r.State)
			if err != nil {
				return false, err
			}
			if r.accepts(alpha) {
				return r.advance(d, length)
			}
		}
	}

	if r.uses(RoundingSlack) && r.merit.allowRounding(r.State) {
		return r.attempt(ctx, alpha)
	}
	return false, nil
}
