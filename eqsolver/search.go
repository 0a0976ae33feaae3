package eqsolver

import (
	"context"
	"fmt"
)

// maxBacktracks ends a search whose step has shrunk by a factor of 1e-18.
const maxBacktracks = 60

// search is (2.7): it moves along the direction by the first of the lengths
// 1, r, r^2, ... that lowers the merit function enough.
func (r *run) search(ctx context.Context) error {
	first := r.MaxStep(&r.d)
	alpha := first
	for ; r.Log.Backtracks <= maxBacktracks; r.Log.Backtracks++ {
		back := r.Log.Backtracks
		moved, err := r.attempt(&r.d, alpha)
		if !moved && err == nil && r.Log.Backtracks == 0 {
			moved, err = r.rescue(ctx, alpha)
		}
		if moved || err != nil {
			return err
		}
		if r.uses(RoundingSlack) && r.noise.observe(&r.merit, &r.Trial, r.Log.Backtracks) {
			r.Log.Backtracks = 0
			r.merit.slack = max(r.merit.slack, r.noise.level)
			if moved, err := r.attempt(&r.d, first); moved || err != nil {
				return err
			}
			r.Log.Backtracks = back
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		alpha *= shrink
	}
	r.Log.Backtracks = 0
	return fmt.Errorf("%w: the merit function does not fall along the Newton direction", ErrStalled)
}

// attempt moves alpha along d if the merit function accepts that.
func (r *run) attempt(d *Direction, alpha float64) (moved bool, err error) {
	if err := r.Try(d, alpha); err != nil || !r.merit.accepts(&r.Trial, alpha) {
		return false, err
	}
	return r.advance(d, alpha)
}

func (r *run) advance(d *Direction, alpha float64) (moved bool, err error) {
	r.merit.learn(&r.Trial)
	r.noise.level /= 2
	r.damping.learn(r.Log.Backtracks)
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
			if r.merit.accepts(&r.Trial, alpha) {
				return r.advance(d, length)
			}
		}
	}
	if r.uses(RoundingSlack) && r.merit.allowRounding(r.State, r.noise.level) {
		return r.attempt(&r.d, alpha)
	}
	return false, nil
}
