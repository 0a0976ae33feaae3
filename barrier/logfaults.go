package barrier

import (
	"context"
	"fmt"
	"slices"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

// logUndefined names the function that had no finite value at the oracle's
// point, if there is one. err is that of the evaluation.
func (f *form) logUndefined(err error) {
	if f.ledger.log == nil {
		return
	}
	event := solvelog.Undefined{Iteration: f.ledger.iterations}
	switch i := slices.IndexFunc(f.at.C, func(v float64) bool { return !finite(v) }); {
	case err != nil:
		event.Message = "the functions reported: " + err.Error()
	case i >= 0:
		event.Row = f.description.RowName(i)
		event.Message = fmt.Sprintf("row %s was %v", event.Row, f.at.C[i])
	case !finite(f.at.F):
		event.Message = fmt.Sprintf("the objective was %v", f.at.F)
	default:
		return
	}
	f.ledger.log.Undefined(event)
}

// logMismatches checks p's derivatives after a failure that wrong ones would
// explain. The steps alone cannot tell those from a hard problem.
func (r *run) logMismatches(ctx context.Context, p nlp.Problem, status nlp.Status) {
	// Under a low limit, as in a controller, reaching it is no failure.
	const enoughSteps = 30
	failed := status == nlp.Stalled || status == nlp.Infeasible || status == nlp.Unbounded ||
		status == nlp.Acceptable || status == nlp.IterationLimit && r.ledger.iterations >= enoughSteps
	if r.ledger.log == nil || !failed {
		return
	}
	// A check that is cut short has still found what it lists, and the solve's
	// result does not depend on it.
	report, _ := nlp.CheckDerivatives(ctx, p, nil)
	d := &r.form.description
	for _, m := range report.Mismatches[:min(len(report.Mismatches), namedInLog)] {
		if len(m.Variables) > 1 && r.secant != nil {
			return // second derivatives come last, and were not used
		}
		event := solvelog.Mismatch{Derivative: m.Name, Variable: d.VariableName(m.Variables[0]), Given: m.Given, Estimate: m.Estimate}
		if m.Row >= 0 {
			event.Row = d.RowName(m.Row)
		}
		r.ledger.log.Mismatch(event)
	}
}
