package barrier

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/interior/interior/linalg"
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
	switch i := slices.IndexFunc(f.at.C, func(v float64) bool { return !linalg.Finite(v) }); {
	case err != nil:
		event.Message = "the functions reported: " + err.Error()
	case i >= 0:
		event.Row = f.description.RowName(i)
		event.Message = fmt.Sprintf("row %s was %v", event.Row, f.at.C[i])
	case !linalg.Finite(f.at.F):
		event.Message = fmt.Sprintf("the objective was %v", f.at.F)
	default:
		return
	}
	f.ledger.log.Undefined(event)
}

// logMismatches checks p's derivatives. The steps alone cannot tell wrong ones
// from a hard problem.
func (r *run) logMismatches(ctx context.Context, p nlp.Problem) {
	// A check that is cut short has still found what it lists, and the solve's
	// result does not depend on it.
	report, _ := nlp.CheckDerivatives(ctx, p, nil)
	d := &r.form.description
	for _, m := range report.Mismatches[:min(len(report.Mismatches), namedInLog)] {
		if len(m.Variables) > 1 && r.secant != nil {
			return // second derivatives come last, and were not used
		}
		event := solvelog.Mismatch{
			Derivative: m.Name, Variable: d.VariableName(m.Variables[0]), Given: m.Given, Estimate: m.Estimate, Missing: m.Missing,
		}
		if m.Row >= 0 {
			event.Row = d.RowName(m.Row)
		}
		r.ledger.log.Mismatch(event)
	}
}

// dependentRows names rows whose gradients others span, if any step needed a
// dual shift. With W = I and a shift dc, the solution (dx, dy) for (0, dc c) has
//
//	-dy = dc (AA' + dc I)^-1 c,
//
// which is the part of c in the null space of A', and next to nothing else.
func (r *run) dependentRows(ctx context.Context) []solvelog.Named {
	const dualShift, negligible = 1e-9, 1e-3
	factorizer := r.backend.factorizer
	if r.ledger.dualShifts == 0 || factorizer == nil {
		return nil
	}
	n, m, structure := len(r.x), len(r.y), r.problem.structure
	b := make(block, structure.W.Len()+structure.A.Len()+3*n+2*m)
	matrix := linalg.Matrix{W: b.take(structure.W.Len()), A: b.take(structure.A.Len()), Shift: 1, DualShift: dualShift}
	if r.form.Derivatives(b.take(n), matrix.A, r.x) != nil {
		return nil
	}
	if inertia, err := factorizer.Factor(ctx, matrix); err != nil || !inertia.Right(n, m) {
		return nil
	}
	rhs, solution := b.take(n+m), b.take(n+m)
	for i := range m {
		rhs[n+i] = dualShift * math.Sin(float64(1+i*i)) // a c in no special position
	}
	if err := factorizer.Solve(ctx, solution, rhs); err != nil && !errors.Is(err, linalg.ErrInaccurate) {
		return nil
	}
	return slices.DeleteFunc(largestNamed(solution[n:], r.form.rowName, namedInLog), func(row solvelog.Named) bool {
		return math.Abs(row.Value) < negligible
	})
}
