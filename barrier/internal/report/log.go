package report

import (
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

// namedInLog is the number of rows or variables that the last event names.
const namedInLog = 5

// Logging reports whether there is a log, and so a use for what goes into it.
func (l *Ledger) Logging() bool { return l.log != nil }

// Notice logs a decision between steps.
func (l *Ledger) Notice(kind solvelog.NoticeKind, message string) {
	l.trail.presolved = l.trail.presolved || kind == solvelog.Presolved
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
		Quadratic: d.Quadratic, Settings: settings,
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
