package report

import (
	"context"
	"slices"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

// namedInLog is the number of rows or variables that the last event names.
const namedInLog = 5

// Logging reports whether there is a log, and so a use for what goes into it.
func (l *Ledger) Logging() bool { return l.log != nil }

// Notice logs a decision between steps.
func (l *Ledger) Notice(kind solvelog.NoticeKind, message string) {
	l.log.Notice(solvelog.Notice{Iteration: l.iterations, Kind: kind, Message: message})
}

// Subject is the problem that the log is about.
type Subject struct {
	Problem     nlp.Problem
	Description *nlp.Description
	// Evaluator's work is not entered in the ledger.
	Evaluator nlp.Evaluator
	// Free and Rows are the variables and constraints that the solver works on, and
	// Bounded counts those of the variables that have a bound.
	Free, Rows          []int32
	Bounded, Equalities int
	// HessianNonzeros is 0 if the problem's second derivatives are not used.
	HessianNonzeros int
	// The units that the solver has chosen, in the user's order.
	ObjectiveUnit           float64
	RowUnits, VariableUnits []float64
}

// LogStart logs the first event.
func (l *Ledger) LogStart(s *Subject, settings solvelog.Settings) {
	d := s.Description
	l.log.Start(solvelog.Start{
		Problem: d.Name, Maximize: d.Maximize, Variables: len(d.Start), Fixed: len(d.Start) - len(s.Free), Bounded: s.Bounded,
		Rows: len(d.RowLower), Equalities: s.Equalities, JacobianNonzeros: d.Jacobian.Len(), HessianNonzeros: s.HessianNonzeros,
		Settings: settings,
	})
}

// BeginSubproblem counts and logs a subproblem.
func (l *Ledger) BeginSubproblem(phase solvelog.Phase, mu, tolerance float64) {
	l.counts.Subproblems++
	l.log.Subproblem(solvelog.Subproblem{Index: l.counts.Subproblems, Iteration: l.iterations, Phase: phase, Mu: mu, Tolerance: tolerance})
}

// LogStep adds the counts and times to a step, and logs it.
func (l *Ledger) LogStep(e *solvelog.Step) {
	e.Iteration, e.Subproblem, e.Times = l.iterations, l.counts.Subproblems, l.timesNow()
	if e.DualShift > 0 && e.Phase == solvelog.Main {
		l.dualShifts++
	}
	l.log.Step(e)
}

// System is the main problem's KKT system at its last iterate.
type System struct {
	Backend   *Backend
	Structure linalg.Structure
	// Jacobian sets the entries of A.
	Jacobian func(a []float64) error
}

// LogEnd logs the end of the solve, after what may explain it.
func (l *Ledger) LogEnd(ctx context.Context, s *Subject, kkt System, result *nlp.Result) {
	d := s.Description
	end := solvelog.End{
		Status: result.Status, Message: result.Message, Iterations: result.Iterations, Objective: result.Objective,
		Residuals: result.Residuals, Counts: result.Counts, Times: result.Times, Factor: kkt.Backend.stats(),
		ViolatedRows:       violatedRows(d, result, namedInLog),
		LargestMultipliers: largestNamed(result.Y, d.RowName, namedInLog),
		LargestVariables:   largestVariables(d, result, namedInLog),
	}
	// What follows evaluates the functions, which the user may want left alone.
	if result.Iterations > 0 && ctx.Err() == nil && result.Status != nlp.Canceled && result.Status != nlp.EvaluationError {
		l.logFinalScaling(s, result)
		if l.dualShifts > 0 {
			end.DependentRows = dependentRows(ctx, s, kkt)
		}
	}
	if result.Status == nlp.Infeasible {
		end.PressedBounds = s.pressedBounds(result)
	}
	if failed(result) || laboured(s.Problem, result) {
		l.logMismatches(ctx, s)
	}
	l.log.End(end)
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
