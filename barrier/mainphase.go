package barrier

import (
	"context"
	"errors"

	"github.com/interior/interior/barrier/internal/iterate"
	"github.com/interior/interior/barrier/internal/mu"
	"github.com/interior/interior/barrier/internal/report"
	"github.com/interior/interior/barrier/internal/scaling"
	"github.com/interior/interior/barrier/internal/standard"
	"github.com/interior/interior/barrier/internal/termination"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

// secondLookMu is the mu from which the second look begins.
const secondLookMu = 1e-4

// mainPhase is the solve of the user's own problem.
type mainPhase struct {
	*loop
	functions   report.Evaluator
	units       scaling.Units
	fitted      bool // the units are the solver's own choice
	record      report.Record
	view        Iterate      // for the callback
	restoration *restoration // made when first needed
}

func newMainPhase(d nlp.Description, evaluator nlp.Evaluator, o *options, ledger *report.Ledger) (*mainPhase, error) {
	_, hasHessian := evaluator.(nlp.HessianEvaluator)
	if o.Hessian == ExactHessian && !hasHessian {
		return nil, errors.New("the exact Hessian is asked for, but the problem has no second derivatives")
	}
	m := &mainPhase{functions: report.Evaluator{User: evaluator, Ledger: ledger, Blame: termination.Blame}}
	var exact nlp.HessianEvaluator
	_, gaussNewton := evaluator.(nlp.GaussNewtonEvaluator)
	if (hasHessian || gaussNewton) && o.Hessian != BFGS && o.Hessian != LBFGS {
		exact = &m.functions
	}
	f := standard.New(d, &m.functions, exact)
	m.functions.Description = &f.Description
	var approximation *secant
	if exact == nil {
		var err error
		if approximation, err = newSecant(f, o.Hessian); err != nil {
			return nil, err
		}
	}
	m.units.Reset(d.Size())
	m.loop = newLoop(m, f, approximation, o, ledger)
	return m, nil
}

// begin takes in the description for the next solve, which the form must fit.
func (m *mainPhase) begin(d nlp.Description) {
	m.it.Form.Describe(d)

	m.record.Begin(&d)
	m.judge.BeginSolve()
}

func (*mainPhase) name() solvelog.Phase { return solvelog.Main }

func (m *mainPhase) adjust(x []float64) error {
	if m.options.uses(SlackReset) {
		return m.it.Form.ResetSlacks(x)
	}
	return nil
}

func (m *mainPhase) report(entry *solvelog.Step) error {
	m.logStep(entry, m.it)
	return m.consider(false)
}

// consider keeps the iterate if it is the best so far, and shows it to the callback.
func (m *mainPhase) consider(restoring bool) error {
	if m.judge.Rank() {
		m.keep()
	}
	if m.options.Callback == nil {
		return nil
	}
	v, user := &m.view, &m.it.User
	if v.X == nil {
		v.Point, v.C = report.NewPoint(m.it.Form.Description.Size())
	}
	if err := m.it.Export(&v.Point, v.C); err != nil {
		return err
	}
	v.Iteration, v.Restoring, v.Objective, v.Residuals, v.Mu = m.ledger.Iterations(), restoring, user.Objective, user.Residuals, m.mu.Value()
	if !m.options.Callback(v) {
		return termination.Stopped()
	}
	return nil
}

func (m *mainPhase) keep() {
	m.record.Keep(report.Snapshot{Objective: m.it.User.Objective, ObjectiveError: m.judge.ObjectiveError(), Residuals: m.it.User.Residuals, Source: m.it})
}

func (m *mainPhase) recover(ctx context.Context, decision termination.Decision) error {
	if decision == termination.Refit {
		return m.refit()
	}
	if decision == termination.SecondLook {
		m.ledger.Notice(solvelog.Retry, "the multipliers are large enough to hide a residual; going on with new ones")
		return m.resume(ctx, secondLookMu)
	}
	if m.restoration == nil {
		m.restoration = newRestoration(m)
	}
	if err := m.restoration.restore(ctx); err != nil {
		return err
	}
	return m.resume(ctx, m.mu.Value())
}

// resume goes on from the iterate with new multipliers, and a mu of about least.
func (m *mainPhase) resume(ctx context.Context, least float64) error {
	m.mu.Begin(max(m.mu.Least(), min(max(least, m.it.Violation), mu.Initial)))
	m.it.CenterBoundMultipliers(m.mu.Value(), iterate.MostMultiplier)
	if err := m.estimateMultipliers(ctx); err != nil {
		return err
	}
	if err := m.dropNeedlessMultipliers(); err != nil {
		return err
	}
	m.restart(m.mu.Adaptive())
	return nil
}

// result gives the best point the final verdict.
func (m *mainPhase) result(v termination.Verdict) *nlp.Result {
	v = m.judge.Final(v)
	result := m.record.Result(&m.it.Form.Description, v.Status, v.Cause)
	m.ledger.Close(result)
	result.Counts.Calls = m.functions.Calls()
	return result
}
