package barrier

import (
	"context"
	"slices"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

// namedInLog is the number of rows or variables that the last event names.
const namedInLog = 5

func (r *run) phase() solvelog.Phase {
	if r.mission != nil {
		return solvelog.Restoration
	}
	return solvelog.Main
}

func (r *run) logStart(warm bool) {
	if r.ledger.log == nil {
		return
	}
	f, d := r.form, &r.form.description
	event := solvelog.Start{
		Problem: d.Name, Maximize: d.Maximize, Variables: len(d.Start), Fixed: len(d.Start) - len(f.free),
		Rows: len(d.RowLower), JacobianNonzeros: d.Jacobian.Len(), HessianNonzeros: f.hessian.Len(),
		Settings: r.loggedSettings(warm),
	}
	for j := range f.free {
		if f.sides(j) != 0 {
			event.Bounded++
		}
	}
	for _, sides := range f.rowSides {
		if sides == fixed {
			event.Equalities++
		}
	}
	r.ledger.log.Start(event)
}

func (r *run) logSubproblem() {
	r.ledger.log.Subproblem(solvelog.Subproblem{
		Index: r.ledger.counts.Subproblems, Iteration: r.ledger.iterations,
		Phase: r.phase(), Mu: r.mu, Tolerance: r.tolerance,
	})
}

// logStep adds the iterate to what the inner solver has said of its step. In
// restoration the objective and the violation are still the main problem's.
func (r *run) logStep(e *solvelog.Step) {
	if r.ledger.log == nil {
		return
	}
	main := r
	if r.mission != nil {
		main = r.mission.main
	}
	e.Iteration, e.Subproblem, e.Phase = r.ledger.iterations, r.ledger.counts.Subproblems, r.phase()
	e.Objective, e.Violation, e.WorstRow = main.objective, main.violation, main.form.rowName(main.worstRow)
	e.Stationarity, e.WorstVariable = r.stationarity, r.form.name(r.worstVariable)
	e.Complementarity, e.Error, e.Mu = r.complementarity(0), r.scaledError(0), r.mu
	e.XNorm, e.YNorm = linalg.MaxNorm(main.form.point), linalg.MaxNorm(r.y)
	if e.Blocking = ""; e.MaxStepLength > 0 && e.MaxStepLength < 1 {
		e.Blocking = r.form.name(r.problem.blocking)
	}
	if e.DualShift > 0 && r.mission == nil {
		r.ledger.dualShifts++
	}
	e.Times = r.ledger.timesNow()
	r.ledger.log.Step(e)
}

// logOutcome logs the end of the solve, after what may explain it.
func (r *run) logOutcome(ctx context.Context, p nlp.Problem, result *nlp.Result) {
	if r.ledger.log == nil {
		return
	}
	d := &r.form.description
	end := solvelog.End{
		Status: result.Status, Message: result.Message, Iterations: result.Iterations, Objective: result.Objective,
		Residuals: result.Residuals, Counts: result.Counts, Times: result.Times, Factor: r.backend.stats(),
		ViolatedRows:       violatedRows(d, result, namedInLog),
		LargestMultipliers: largestNamed(result.Y, d.RowName, namedInLog),
		LargestVariables:   largestVariables(d, result, namedInLog),
	}
	// What follows evaluates the functions, which the user may want left alone.
	if result.Iterations > 0 && ctx.Err() == nil && result.Status != nlp.Canceled && result.Status != nlp.EvaluationError {
		r.logFinalScaling(result)
		end.DependentRows = r.dependentRows(ctx)
	}
	if result.Status == nlp.Infeasible {
		end.PressedBounds = r.form.pressedBounds(result)
	}
	if failed(result) || laboured(p, result) {
		r.logMismatches(ctx, p)
	}
	r.ledger.log.End(end)
}

// failed reports whether a solve came to a bad end of its own accord. Reaching a
// low limit, as a controller sets, is none.
func failed(result *nlp.Result) bool {
	const enoughSteps = 30
	return slices.Contains([]nlp.Status{nlp.Acceptable, nlp.Infeasible, nlp.Unbounded, nlp.Stalled}, result.Status) ||
		result.Status == nlp.IterationLimit && result.Iterations >= enoughSteps
}

// laboured reports whether derivatives that were written by hand led to a
// success only after much trial. Wrong ones can, at the wrong point.
func laboured(p nlp.Problem, result *nlp.Result) bool {
	const manyValues = 30
	f, plain := p.(*nlp.Funcs)
	if !plain || result.Status != nlp.Optimal || result.Counts.Values < manyValues {
		return false
	}
	return f.Gradient != nil || f.Jacobian != nil || f.SparseJacobian != nil || f.Hessian != nil || f.SparseHessian != nil ||
		slices.ContainsFunc(f.Rows, func(row nlp.Row) bool { return row.Gradient != nil })
}
