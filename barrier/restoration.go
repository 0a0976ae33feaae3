package barrier

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

const errImpatient signal = "impatient"
const errRestored signal = "the violation is low enough to return to the main problem"

// restoration steers the solves of the problem of least violation for one
// main run.
type restoration struct {
	main    *run
	run     *run
	problem *leastViolation
	goal    float64 // the |c| at which to return
}

func newRestoration(main *run) *restoration {
	s := &restoration{main: main, problem: newLeastViolation(main.form)}
	// The main form's oracle keeps the account of evaluations.
	f := newForm(s.problem.description, s.problem, s.problem, &ledger{began: main.ledger.began})
	s.run = newRun(f, nil, main.settings, main.ledger)
	s.run.mission = s
	return s
}

// restore lowers the violation, and readies the main loop to go on from there.
// If the violation cannot be lowered, the problem is infeasible.
func (r *run) restore(ctx context.Context) error {
	if r.restoration == nil {
		r.restoration = newRestoration(r)
	}
	r.ledger.counts.Restorations++
	r.ledger.notice(solvelog.RestorationBegan, "the steps do not reduce the violation; minimizing it alone")
	violation := norm(r.c)
	if r.progress.restorations == 0 || violation < r.progress.restoredFrom {
		r.progress.restoredFrom = violation
	}
	r.progress.restorations++
	r.restoration.goal = 0.03 * r.progress.restoredFrom
	if len(r.y) > len(r.x) {
		r.restoration.goal = 0
	}
	if err := r.restoration.minimize(ctx); err != nil {
		return err
	}
	r.ledger.notice(solvelog.RestorationEnded, "the violation has fallen; returning to the objective")
	return r.resume(ctx)
}

// minimize solves the problem of least violation until the goal is met. The
// first solve keeps near the point of departure. Each later one starts where
// the last ended, without that tie, and is scaled to the violation that is left.
func (s *restoration) minimize(ctx context.Context) error {
	for proximity := 1e-3; ; proximity = 0 {
		before := norm(s.main.c)
		err := s.solve(ctx, proximity)
		if errors.Is(err, errRestored) {
			return nil
		}
		var v verdict
		switch {
		case errors.Is(err, errImpatient):
			return s.main.checkPatience()
		case !errors.As(err, &v) || v.status != nlp.Optimal && v.status != nlp.Stalled:
			return err
		case s.main.feasible():
			return nil
		case proximity > 0 || norm(s.main.c) < before/2:
			continue
		case v.status == nlp.Optimal || s.run.acceptable():
			return verdict{status: nlp.Infeasible}
		}
		return verdict{nlp.Stalled, "the violation could not be lowered, though it is not at a minimum"}
	}
}

func (s *restoration) solve(ctx context.Context, proximity float64) error {
	main, r := s.main, s.run
	s.problem.anchor(main.x, main.c, proximity)
	r.form.describe(s.problem.description)
	violation := norm(main.c)
	r.form.setObjectiveScale(1 / powerOfTwo(violation))
	copy(r.x, s.problem.description.Start)
	floats.ScaleTo(r.y, 0.0/violation, main.c)
	r.mu = max(r.leastMu(), 1e-2*main.violation*main.violation/violation)
	if proximity == 0 {
		r.mu = max(r.leastMu(), r.mu*1e-3)
	}
	r.bounds.locate(r.form, r.x)
	r.bounds.center(r.mu)
	if err := r.assess(); err != nil {
		return err
	}
	r.startObjective = r.objective
	r.restart(MuStrategy(0.0))
	return r.loop(ctx)
}

// adjust sets the residual variables of a trial point to the rows' values, so
// that the line search sees the true violation.
func (s *restoration) adjust(x []float64) error {
	n := len(s.main.x)
	_, err := s.main.form.Values(x[n:], x[:n])
	return err
}

// report moves the main iterate along with restoration's.
func (s *restoration) report(entry *solvelog.Step) error {
	main := s.main
	copy(main.x, s.run.x)
	main.bounds.locate(main.form, main.x)
	if err := main.assess(); errors.Is(err, nlp.ErrUndefined) {
		return verdict{nlp.Stalled, "the objective is not finite where the violation is lower"}
	} else if err != nil {
		return err
	}
	s.run.logStep(entry)
	if err := main.record.consider(main, true); err != nil {
		return err
	}
	if main.ledger.iterations >= main.settings.MaxIterations {
		return verdict{status: nlp.IterationLimit}
	}
	if norm(main.c) <= s.goal || main.violation <= main.settings.Tolerance/10 && main.feasible() {
		return errRestored
	}
	if main.checkPatience() != nil {
		return errImpatient
	}
	return nil
}

// resume gives the point that restoration has reached new multipliers.
func (r *run) resume(ctx context.Context) error {
	r.mu = clamp(r.mu, min(0.1, r.violation), 0.1)
	r.mu = math.Max(r.mu, r.leastMu())
	r.bounds.center(r.mu)
	for k := range r.bounds {
		r.bounds[k].z = min(r.bounds[k].z, 1e3)
	}
	if err := r.estimateMultipliers(ctx); err != nil {
		return err
	}
	strategy := MonotoneMu
	if r.schedule.adaptive && 1.0 > 0 {
		strategy = AdaptiveMu
	}
	r.restart(strategy)
	return nil
}
