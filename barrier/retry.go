package barrier

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

// tactic is one way to set about a problem.
type tactic struct {
	change   string // what the log says of it
	warm     *nlp.Point
	strategy MuStrategy
	mu, push float64
	scale    scaleMode
	restore  beginning
	last     bool // no other is left, so patience has no end
}

// beginning says when an attempt begins with restoration.
type beginning int

const (
	ifOverdetermined beginning = iota
	ifNotYetTried              // and the problem has no bounds
	always
)

func (r *run) beginsWithRestoration(when beginning) bool {
	switch when {
	case ifOverdetermined:
		return r.overdetermined()
	case ifNotYetTried:
		return !r.overdetermined() && len(r.bounds) == 0
	default:
		return true
	}
}

// tactic returns the way to make the given attempt, counted from 0. Where a
// nonconvex problem leads depends on the path, so another path often succeeds.
func (r *run) tactic(attempt int, warm *nlp.Point) tactic {
	t := tactic{
		strategy: r.settings.MuStrategy, mu: r.settings.InitialMu, push: coldPush,
		last: r.literal || !r.uses(Retry) || len(r.x) == 0,
	}
	switch attempt {
	case 0:
		if warm != nil {
			t.warm, t.push = warm, warmPush
		}
	case 1:
		t.change = "from the problem's own start, with monotone mu"
		t.strategy, t.restore = MonotoneMu, ifNotYetTried
	case 2:
		t.change = "unscaled, from deeper inside the bounds, with restoration first"
		t.strategy, t.scale, t.restore = MonotoneMu, scaleNothing, always
		t.mu, t.push = 10*cmp.Or(t.mu, defaultInitialMu), 10*t.push
	default:
		t.change = "with the variables scaled too"
		t.scale, t.last = scaleEverything, true
	}
	return t
}

// solve makes attempts until one settles the problem. All share the limits.
func (r *run) solve(ctx context.Context, warm *nlp.Point) error {
	for attempt := 0; ; attempt++ {
		t := r.tactic(attempt, warm)
		if attempt > 0 {
			r.ledger.notice(solvelog.Retry, "starting again "+t.change)
		}
		ended := r.attempt(ctx, t, attempt == 0)
		var v verdict
		if !errors.As(ended, &v) || v.status != nlp.Stalled && v.status != nlp.Infeasible {
			return ended
		}
		if v.status == nlp.Infeasible {
			r.record.infeasible(r)
		}
		// With linear rows, a local minimum of the violation is the global one.
		if t.last || v.status == nlp.Infeasible && (v.cause != "" || r.form.description.Quadratic) {
			return ended
		}
	}
}

func (r *run) attempt(ctx context.Context, t tactic, first bool) error {
	if err := r.start(ctx, t); err != nil {
		return err
	}
	r.startObjective, r.patience, r.restorations = r.objective, newPatience(t.last), restorations{}
	r.doubt = doubt{raised: t.warm != nil && r.optimal()} // An earlier result stands.
	if first {
		r.logScaling()
		if err := r.report(&solvelog.Step{}); err != nil {
			return err
		}
	}
	if err := cmp.Or(r.checkConstantRows(), r.checkLimits()); err != nil {
		return err
	}
	r.restart(t.strategy)
	r.predictor.mayReseat = t.warm == nil && r.form.description.Quadratic && r.uses(QuadraticStart)
	if r.beginsWithRestoration(t.restore) && r.mayRestore() {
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
		} else if rowExcess(d, i, v) > r.feasibility()*max(1, math.Abs(v)) {
			return verdict{nlp.Infeasible, "row " + d.RowName(i) + " is violated, and depends on no free variable"}
		}
	}
	return nil
}
