package barrier

import (
	"cmp"
	"context"

	"github.com/interior/interior/barrier/internal/iterate"
	"github.com/interior/interior/barrier/internal/mu"
	"github.com/interior/interior/barrier/internal/report"
	"github.com/interior/interior/barrier/internal/standard"
	"github.com/interior/interior/barrier/internal/termination"
	"github.com/interior/interior/barrier/internal/vector"
	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp/solvelog"
)

// phase is a problem that the outer loop solves: the user's own, or that of least
// violation.
type phase interface {
	name() solvelog.Phase
	// adjust improves a trial point, as [eqsolver.Adjuster] describes.
	adjust(x []float64) error
	// report shows the iterate to the record, the log and the callback.
	report(entry *solvelog.Step) error
	// recover carries out a decision to restore, or to take a second look.
	recover(ctx context.Context, decision termination.Decision) error
}

// loop is the outer loop, bound to one standard form.
type loop struct {
	phase   phase
	options *options
	ledger  *report.Ledger

	it      *iterate.Point
	mu      *mu.Parameter
	judge   *termination.Judge
	problem *subproblem
	inner   *inner
}

// newLoop returns a loop for f. approximation is nil with exact second derivatives.
func newLoop(p phase, f *standard.Form, approximation *secant, o *options, ledger *report.Ledger) *loop {
	l := &loop{phase: p, options: o, ledger: ledger, it: iterate.New(f)}
	l.mu = mu.New(l.it, o.Tolerance)
	l.judge = termination.NewJudge(l.it, o.rules(p.name() == solvelog.Main, approximation == nil))
	l.problem = newSubproblem(l, approximation)
	l.inner = newInner(l.problem, o, ledger)
	return l
}

// run solves one subproblem after another. It always ends with an error, usually
// a [termination.Verdict].
func (l *loop) run(ctx context.Context) error {
	for ctx.Err() == nil {
		l.mu.Choose()
		ended := l.solveSubproblem(ctx)
		decision, err := l.judge.AfterSubproblem(ended, l.mu.Last())
		if err == nil {
			err = l.recover(ctx, decision)
		}
		if err != nil {
			return err
		}
	}
	return ctx.Err()
}

// solveSubproblem hands the subproblem for mu to the inner solver.
func (l *loop) solveSubproblem(ctx context.Context) error {
	tolerance := l.mu.Tolerance()
	l.ledger.BeginSubproblem(l.phase.name(), l.mu.Value(), tolerance)
	before := l.ledger.Iterations()
	for {
		err := l.inner.solve(ctx, l.it, tolerance)
		if termination.Stuck(err) && !l.judge.Converged() && l.options.uses(RoundingFloor) {
			err = cmp.Or(l.it.DiscountRounding(), err)
		}
		if err != nil || l.ledger.Iterations() > before || l.judge.Converged() {
			return err
		}
		// A solver with its own measure of error was content where we are not.
		if tolerance /= 10; tolerance < vector.Epsilon*l.options.Tolerance {
			return termination.ErrIdle
		}
	}
}

// recover does what the judge has decided.
func (l *loop) recover(ctx context.Context, decision termination.Decision) error {
	switch decision {
	case termination.Continue:
		return nil
	case termination.DeepenMu:
		l.mu.Deepen()
		return nil
	case termination.LowerMu:
		l.mu.Lower()
		l.restart(false)
		return nil
	default:
		return l.phase.recover(ctx, decision)
	}
}

// restart readies the loop for an iterate that no step has led to.
func (l *loop) restart(adaptiveMu bool) {
	l.inner.reset()
	l.mu.Restart(adaptiveMu)
	l.judge.Restart()
}

// review takes stock after a step. Its error stops the inner solver.
func (l *loop) review(step *eqsolver.Step) error {
	l.ledger.CountStep()
	if err := l.follow(step); err != nil {
		return err
	}
	l.judge.Follow(step)
	if err := l.phase.report(&step.Log); err != nil {
		return err
	}
	if err := l.judge.AfterStep(step, l.ledger.Iterations()); err != nil || l.judge.Converged() {
		return err
	}
	// The least violation may be 0, and barrier terms that outweigh it keep the steps from it.
	// Far lighter ones let the steps jam against the bounds.
	if l.phase.name() != solvelog.Main && l.mu.Track(l.it.F/float64(l.it.Bounds.Len())) {
		return termination.ErrInterrupted
	}
	if l.mu.Hold() {
		l.ledger.Notice(solvelog.MuFallback, "the error has stopped falling; mu is held until its subproblem is solved")
		return termination.ErrInterrupted
	}
	return nil
}

// minuteStep is the relative length of a step that may be lost in rounding.
const minuteStep = 1e-7

// follow brings the iterate to where the step has led, and hands the
// multipliers that it settles on back to the inner solver.
func (l *loop) follow(step *eqsolver.Step) (err error) {
	before, d := l.it.Optimality(0), step.Direction
	// Only a solver that has reported its step expects to see its y changed.
	balanced := l.options.uses(MultiplierBalance) && step.Log.StepLength > 0
	step.Log.DualStepLength, err = l.it.Follow(iterate.Step{
		X: step.X, Y: step.Y, DX: d.X, DY: d.Y, Length: step.Log.StepLength,
		Targets: l.mu.Targets(d.Advised), Tau: l.mu.Tau(), Balanced: balanced,
	})
	if err == nil && balanced {
		err = l.dropNeedlessMultipliers()
		copy(step.Y, l.it.Y)
	}
	if err == nil && l.mayBeRounding(before, step.Log.StepNorm) {
		err = l.it.DiscountRounding()
	}
	return err
}

// mayBeRounding reports whether rounding may be what is left of the error, after a step
// of the given norm from a point with the error before.
func (l *loop) mayBeRounding(before, norm float64) bool {
	stuck, small := l.it.Optimality(0) > before/2, before <= l.options.Tolerance
	if !l.options.uses(RoundingFloor) || !stuck && !small {
		return false
	}
	return stuck && small || norm <= minuteStep*max(1, linalg.MaxNorm(l.it.X))
}

func (l *loop) dropNeedlessMultipliers() error {
	if l.judge.NeedsNoMultipliers() {
		return l.it.DropMultipliers(l.mu.Least())
	}
	return nil
}

// logStep adds the iterate to what the inner solver has said of its step. The
// objective and the violation are those of main, the iterate of the user's problem.
func (l *loop) logStep(e *solvelog.Step, main *iterate.Point) {
	if !l.ledger.Logging() {
		return
	}
	it := l.it
	e.Phase, e.Objective, e.Violation, e.WorstRow = l.phase.name(), main.User.Objective, main.Violation, main.Form.RowName(main.WorstRow)
	e.Stationarity, e.WorstVariable = it.Stationarity, it.Form.VariableName(it.WorstVariable)
	e.Complementarity, e.Error, e.Mu = it.Complementarity(0), it.Optimality(0), l.mu.Value()
	e.XNorm, e.YNorm = linalg.MaxNorm(main.Form.UserPoint(main.X)), linalg.MaxNorm(it.Y)
	if e.Blocking = ""; e.MaxStepLength > 0 && e.MaxStepLength < 1 {
		e.Blocking = it.Form.VariableName(l.problem.blocking)
	}
	l.ledger.LogStep(e)
}
