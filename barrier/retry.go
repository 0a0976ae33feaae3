package barrier

import (
	"cmp"
	"context"

	"github.com/interior/interior/barrier/internal/conflict"
	"github.com/interior/interior/barrier/internal/iterate"
	"github.com/interior/interior/barrier/internal/mu"
	"github.com/interior/interior/barrier/internal/termination"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

// The retries move the start by these shares of each variable's size. That breaks its
// symmetries, and no path is taken twice.
const (
	nearScatter = 0.1
	farScatter  = 0.7
)

// tactic is one way to set about a problem.
type tactic struct {
	change   string     // what the log says of it
	from     *nlp.Point // in place of the problem's own start
	warm     *nlp.Point // the same, if it has multipliers
	strategy MuStrategy
	mu       float64
	push     iterate.Push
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

func (when beginning) holds(it *iterate.Point) bool {
	switch when {
	case ifOverdetermined:
		return termination.Overdetermined(it)
	case ifNotYetTried:
		return !termination.Overdetermined(it) && it.Bounds.Len() == 0
	default:
		return true
	}
}

// tactic returns the way to make the given attempt, counted from 0. Where a
// nonconvex problem leads depends on the path, so another path often succeeds.
func (o *options) tactic(attempt int, warm *nlp.Point) tactic {
	t := tactic{strategy: o.MuStrategy, mu: o.InitialMu, last: !o.uses(Retry)}
	t.push = iterate.Push{Size: cmp.Or(o.BoundPush, coldPush), Fraction: cmp.Or(o.BoundFraction, coldPush), Deep: o.BoundPush+o.BoundFraction == 0}
	switch attempt {
	case 0:
		if t.from = warm; hasMultipliers(warm) {
			t.warm = warm
			t.push = iterate.Push{Size: cmp.Or(o.WarmBoundPush, warmPush), Fraction: cmp.Or(o.WarmBoundFraction, o.WarmBoundPush, warmPush)}
		}
	case 1:
		t.change = "near the problem's own start, with monotone mu"
		t.strategy, t.restore, t.push.Scatter = MonotoneMu, ifNotYetTried, nearScatter
	default:
		t.change = "further from it and deeper inside the bounds, with restoration first"
		t.strategy, t.restore, t.last = MonotoneMu, always, true
		t.mu, t.push = 10*cmp.Or(t.mu, mu.Initial), iterate.Push{Size: 10 * t.push.Size, Fraction: 10 * t.push.Fraction, Scatter: farScatter}
	}
	return t
}

// hasMultipliers reports whether a warm start is more than a guess at x.
func hasMultipliers(p *nlp.Point) bool {
	return p != nil && max(linalg.MaxNorm(p.Y), linalg.MaxNorm(p.ZLower), linalg.MaxNorm(p.ZUpper)) > 0
}

// solve makes attempts until one settles the problem. All share the limits.
func (m *mainPhase) solve(ctx context.Context, warm *nlp.Point) error {
	m.functions.Begin(ctx, m.options.MaxEvaluations)
	for attempt := 0; ; attempt++ {
		t := m.options.tactic(attempt, warm)
		t.last = t.last || len(m.it.X) == 0
		if attempt > 0 {
			m.ledger.Notice(solvelog.Retry, "starting again "+t.change)
		}
		ended := m.attempt(ctx, t, attempt == 0)
		best, retry := m.judge.AfterAttempt(ended)
		if best {
			m.keep()
		}
		conflict.Keep(&m.record, m.it, ended, best)
		if t.last || !retry {
			return ended
		}
	}
}

func (m *mainPhase) attempt(ctx context.Context, t tactic, first bool) error {
	if err := m.start(ctx, t); err != nil {
		return err
	}
	m.judge.BeginAttempt(t.last, m.fitted, m.ledger.Iterations())
	if first {
		m.logScaling()
		if err := m.report(&solvelog.Step{}); err != nil {
			return err
		}
	}
	if err := m.judge.AtStart(m.ledger.Iterations()); err != nil {
		return err
	}
	m.restart(t.strategy == AdaptiveMu)
	m.problem.allowMehrotraStart(t.warm == nil && m.it.Form.Description.Quadratic && m.options.uses(QuadraticStart))
	if t.restore.holds(m.it) && m.judge.MayRestore() {
		if err := m.recover(ctx, termination.Restore); err != nil {
			return err
		}
	}
	return m.run(ctx)
}
