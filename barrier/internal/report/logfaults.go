package report

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/interior/interior/barrier/internal/vector"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

// A trail is what a logged solve leaves for its examination.
type trail struct {
	// The latest points at which the functions were finite, and were not. The
	// trouble may lie there, far from the best point.
	defined, undefined []float64
	presolved          bool
}

// logValues notes an evaluation at x, and names the function that had no finite
// value, if there is one. err is that of the evaluation.
func (l *Ledger) logValues(d *nlp.Description, x []float64, f float64, c []float64, err error) {
	if l.log == nil {
		return
	}
	event := solvelog.Undefined{Iteration: l.iterations}
	switch i := slices.IndexFunc(c, notFinite); {
	case err != nil:
		event.Message = "the functions reported: " + err.Error()
	case i >= 0:
		event.Row = d.RowName(i)
		event.Message = fmt.Sprintf("row %s was %v", event.Row, c[i])
	case !linalg.Finite(f):
		event.Message = fmt.Sprintf("the objective was %v", f)
	default:
		l.trail.defined = append(l.trail.defined[:0], x...)
		return
	}
	l.trail.undefined = append(l.trail.undefined[:0], x...)
	l.log.Undefined(event)
}

// inUse is the subject as a problem with the solve's own evaluator, which keeps
// to the limit on calls.
type inUse struct{ *Subject }

func (p inUse) NewEvaluator(int) (nlp.Evaluator, error) { return p.Evaluator, nil }

func (p inUse) Describe() (nlp.Description, error) {
	d := *p.Description
	d.DerivativeError = max(d.DerivativeError, math.Sqrt(p.declaredNoise())) // what differences can confirm
	return d, nil
}

// logMismatches checks the problem's derivatives, but for those of a noisy
// function, whose differences prove nothing.
func (l *Ledger) logMismatches(ctx context.Context, s *Subject, flaws []solvelog.Flaw) {
	// A check that is cut short has still found what it lists, and the solve's
	// result does not depend on it.
	check, _ := nlp.CheckDerivatives(ctx, inUse{s}, nil)
	d, logged := s.Description, 0
	for _, m := range check.Mismatches {
		if logged == namedInLog || len(m.Variables) > 1 && s.HessianNonzeros == 0 {
			return // second derivatives come last, and were not used
		}
		event := solvelog.Mismatch{
			Derivative: m.Name, Variable: d.VariableName(m.Variables[0]), Given: m.Given, Estimate: m.Estimate, Missing: m.Missing,
		}
		if m.Row >= 0 {
			event.Row = d.RowName(m.Row)
		}
		if !slices.ContainsFunc(flaws, func(f solvelog.Flaw) bool { return f.Kind == solvelog.Noise && f.Row == event.Row }) {
			l.log.Mismatch(event)
			logged++
		}
	}
}

// dependentRows names rows whose gradients others span.
// With W = I and a shift dc, the solution (dx, dy) for (0, dc c) has
//
//	-dy = dc (AA' + dc I)^-1 c,
//
// which is the part of c in the null space of A', and next to nothing else.
func dependentRows(ctx context.Context, s *Subject, kkt System) []solvelog.Named {
	const dualShift, negligible = 1e-9, 1e-3
	factorizer := kkt.Backend.factorizer
	if factorizer == nil {
		return nil
	}
	structure := kkt.Structure
	n, m := structure.Size()
	b := make(vector.Block, structure.W.Len()+structure.A.Len()+2*n+2*m)
	matrix := linalg.Matrix{W: b.Take(structure.W.Len()), A: b.Take(structure.A.Len()), Shift: 1, DualShift: dualShift}
	if kkt.Jacobian(matrix.A) != nil {
		return nil
	}
	if inertia, err := factorizer.Factor(ctx, matrix); err != nil || !inertia.Right(n, m) {
		return nil
	}
	rhs, solution := b.Take(n+m), b.Take(n+m)
	for i := range m {
		rhs[n+i] = dualShift * math.Sin(float64(1+i*i)) // a c in no special position
	}
	if err := factorizer.Solve(ctx, solution, rhs); err != nil && !errors.Is(err, linalg.ErrInaccurate) {
		return nil
	}
	name := func(i int) string { return s.Description.RowName(int(s.Rows[i])) }
	return slices.DeleteFunc(largestNamed(solution[n:], name, namedInLog), func(row solvelog.Named) bool {
		return math.Abs(row.Value) < negligible
	})
}
