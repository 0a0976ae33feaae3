package barrier

import (
	"cmp"
	"context"
	"errors"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

// tactic is one way to set about a problem.
type tactic struct {
	change   string // what the log says of it
	warm     *nlp.Point
	strategy MuStrategy
	mu, push float64
	unscaled bool
	units    float64
	patience int
	restore  bool // begin with restoration
}

// tactic returns the way to make the given attempt, counted from 0. Where a
// nonconvex problem leads depends on the path, so another path often succeeds.
func (r *run) tactic(attempt int, warm *nlp.Point) (t tactic, ok bool) {
	t = tactic{strategy: r.settings.MuStrategy, mu: cmp.Or(r.settings.InitialMu, defaultInitialMu), push: coldPush}
	t.restore = len(r.y) > len(r.x)
	t.units, t.patience = 0.0, 300
	switch attempt {
	case 0:
		if warm != nil {
			t.warm, t.push = warm, warmPush
		}
	case 1:
		t.change = "with monotone mu, from the problem's own start"
		t.strategy, t.restore = MonotoneMu, len(r.bounds) == 0 && !t.restore
	case 2:
		t.change = "unscaled, from deeper inside the bounds, with restoration first"
		t.strategy, t.mu, t.push, t.unscaled, t.restore = MonotoneMu, 10*t.mu, 0.1, true, true
	case 3:
		t.change = "with the variables scaled"
		t.units, t.patience = 2.0, 0
	default:
		return t, false
	}
	return t, attempt == 0 || r.uses(Retry) && !r.literal
}

// solve makes attempts until one settles the problem. All share the limits.
func (r *run) solve(ctx context.Context, warm *nlp.Point) error {
	var ended error
	for attempt := 0; ; attempt++ {
		t, ok := r.tactic(attempt, warm)
		if !ok {
			return ended
		}
		if attempt > 0 {
			r.ledger.notice(solvelog.Retry, "starting again "+t.change)
		}
		ended = r.attempt(ctx, t, attempt == 0)
		var v verdict
		if !errors.As(ended, &v) || v.status != nlp.Stalled && v.status != nlp.Infeasible {
			return ended
		}
		if v.status == nlp.Infeasible {
			r.record.infeasible(r)
		}
		if r.form.description.Quadratic && v.status == nlp.Infeasible || len(r.x) == 0 {
			return ended // With linear rows, a local minimum of the violation is the global one.
		}
	}
}

func (r *run) attempt(ctx context.Context, t tactic, first bool) error {
	if err := r.start(ctx, t); err != nil {
		return err
	}
	r.startObjective = r.objective
	if first {
		r.logScaling()
		if err := r.report(&solvelog.Step{}); err != nil {
			return err
		}
	}
	if err := r.checkConstantRows(); err != nil {
		return err
	}
	if err := r.checkLimits(); err != nil {
		return err
	}
	r.progress = progress{}
	if t.patience > 0 && r.uses(Retry) && !r.literal {
		r.progress.deadline = r.ledger.iterations + t.patience
	}
	r.restart(t.strategy)
	r.predictor.fresh = t.warm == nil
	if t.restore && r.uses(Restoration) && r.progress.mayRestore(r) {
		if err := r.restore(ctx); err != nil {
			return err
		}
	}
	return r.loop(ctx)
}

// checkConstantRows judges the rows that no free variable can change.
func (r *run) checkConstantRows() error {
	f, d := r.form, &r.form.description
	kept := f.rows
	for i, v := range f.at.C {
		if len(kept) > 0 && int(kept[0]) == i {
			kept = kept[1:]
		} else if rowViolation(d, i, v) > r.feasibility() {
			return verdict{nlp.Infeasible, "row " + d.RowName(i) + " is violated, and depends on no free variable"}
		}
	}
	return nil
}
