package barrier

import (
	"context"
	"errors"

	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

const (
	// restorationGoal is the share of the violation that may be left on return.
	restorationGoal = 0.03
	// proximity ties restoration to its point of departure; see [leastViolation.anchor].
	proximity = 1e-3
	// restorationMu times the violation is restoration's first mu, and
	// afterTie times that is the first mu of each solve without the tie.
	restorationMu = 1e-2
	afterTie      = 1e-3
	// mostRestorations ends an attempt that keeps leaving the feasible points.
	mostRestorations = 50
)

// restorations is the history of an attempt's restorations. Each must end lower
// than any began, so that they and the main steps cannot go round in a circle.
type restorations struct {
	count int
	least float64 // the least |c| at which one began
}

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

// mayRestore reports whether restoration is allowed, and has anything to do.
func (r *run) mayRestore() bool {
	return r.mission == nil && r.uses(Restoration) && r.restorations.count < mostRestorations &&
		r.violation > r.settings.Tolerance && (r.violation > leastJam || !r.feasible())
}

// overdetermined reports whether the problem is a system of more equations than
// variables, which is restoration's to solve from start to end. Where there is
// an objective, such rows are more likely to repeat each other than to conflict.
func (r *run) overdetermined() bool { return len(r.y) > len(r.x) && r.form.steepest() == 0 }

// restore lowers the violation, and readies the main loop to go on from there.
// If the violation cannot be lowered, the problem is infeasible.
func (r *run) restore(ctx context.Context) error {
	if r.restoration == nil {
		r.restoration = newRestoration(r)
	}
	r.ledger.counts.Restorations++
	r.ledger.notice(solvelog.RestorationBegan, "the steps do not reduce the violation; minimizing it alone")
	if violation := linalg.Norm(r.c); r.restorations.count == 0 || violation < r.restorations.least {
		r.restorations.least = violation
	}
	r.restorations.count++
	r.restoration.goal = restorationGoal * r.restorations.least
	if r.overdetermined() {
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
	for tie := proximity; ; tie = 0 {
		before := linalg.Norm(s.main.c)
		err := s.solve(ctx, tie)
		var v verdict
		switch {
		case errors.Is(err, errRestored):
			return nil
		case errors.Is(err, errImpatient):
			return verdict{nlp.Stalled, err.Error()}
		case !errors.As(err, &v) || v.status != nlp.Optimal && v.status != nlp.Stalled:
			return err
		case s.main.feasible():
			return nil
		case tie > 0 || linalg.Norm(s.main.c) < before/2:
			continue
		case s.run.acceptable():
			return verdict{status: nlp.Infeasible}
		}
		return verdict{nlp.Stalled, "the violation could not be lowered, though it is not at a minimum"}
	}
}

func (s *restoration) solve(ctx context.Context, tie float64) error {
	main, r := s.main, s.run
	s.problem.anchor(main.x, main.c, tie)
	r.form.describe(s.problem.description)
	r.form.scaleToSize(main.x)
	// With this scale the gradient is that of |c|, however small |c| is.
	violation := linalg.Norm(main.c)
	r.form.setObjectiveScale(1 / powerOfTwo(violation))
	r.mu = restorationMu * main.violation * main.violation / violation
	if tie == 0 {
		r.mu *= afterTie
	}
	r.mu = max(r.mu, r.leastMu())

	floats.DivTo(r.x, s.problem.description.Start, r.form.unit)
	clear(r.y)    // so that the first step is a Gauss-Newton step
	if tie == 0 { // Near a minimum that is not 0, such a step could go anywhere.
		floats.ScaleTo(r.y, r.form.objectiveScale, main.c)
	}
	r.bounds.locate(r.form, r.x)
	r.bounds.center(r.mu)
	if err := r.assess(); err != nil {
		return err
	}
	r.startObjective = r.objective
	r.restart(r.settings.MuStrategy)
	return r.loop(ctx)
}

// adjust sets the residual variables of a trial point to the rows' values, so
// that the line search sees the true violation.
func (s *restoration) adjust(x []float64) error {
	n := len(s.main.x)
	s.run.form.moveTo(x)
	_, err := s.main.form.Values(x[n:], s.run.form.point[:n])
	return err
}

// report moves the main iterate along with restoration's.
func (s *restoration) report(entry *solvelog.Step) error {
	main := s.main
	n := len(main.x)
	floats.MulTo(main.x, s.run.x[:n], s.run.form.unit[:n])
	main.bounds.locate(main.form, main.x)
	if err := main.assess(); err != nil {
		return err
	}
	s.run.logStep(entry)
	if err := main.record.consider(main, true); err != nil {
		return err
	}
	switch {
	case main.ledger.iterations >= main.settings.MaxIterations:
		return verdict{status: nlp.IterationLimit}
	case s.done():
		return errRestored
	case main.patience.spent(main.iterate, main.ledger.iterations):
		return errImpatient
	}
	return nil
}

// done reports whether the main problem can take over. It can wherever
// restoration would not begin, and its steps are then the quicker.
func (s *restoration) done() bool {
	main, enough := s.main, leastJam
	if s.goal == 0 {
		enough = main.settings.Tolerance / 10
	}
	return linalg.Norm(main.c) <= s.goal || main.violation <= enough && main.feasible()
}

// resume gives the point that restoration has reached new multipliers.
func (r *run) resume(ctx context.Context) error {
	r.mu = max(r.leastMu(), min(max(r.mu, r.violation), defaultInitialMu))
	for k := range r.bounds {
		r.bounds[k].z = min(r.mu/r.bounds[k].s, mostMultiplier)
	}
	if err := r.estimateMultipliers(ctx); err != nil {
		return err
	}
	if err := r.dropMultipliers(); err != nil {
		return err
	}
	strategy := MonotoneMu
	if r.schedule.adaptive {
		strategy = AdaptiveMu
	}
	r.restart(strategy)
	return nil
}
