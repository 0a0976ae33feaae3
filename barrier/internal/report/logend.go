package report

import (
	"context"
	"math"
	"slices"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

// System is the main problem's KKT system at its last iterate.
type System struct {
	Backend   *Backend
	Structure linalg.Structure
	// Jacobian sets the entries of A.
	Jacobian func(a []float64) error
}

// LogEnd logs the end of the solve, after what may explain it.
func (l *Ledger) LogEnd(ctx context.Context, s *Subject, kkt System, result *nlp.Result) {
	if !l.log.Wants(result.Status) {
		return
	}
	d := s.Description
	end := solvelog.End{
		Status: result.Status, Message: result.Message, Iterations: result.Iterations,
		Objective: result.Objective, ObjectiveError: result.ObjectiveError,
		Residuals: result.Residuals, Counts: result.Counts, Times: result.Times, Factor: kkt.Backend.stats(),
		ViolatedRows:       violatedRows(d, result, namedInLog),
		LargestMultipliers: largestNamed(result.Y, d.RowName, namedInLog),
		LargestVariables:   largestVariables(d, result, namedInLog),
	}
	// What follows evaluates the functions, which the user may want left alone.
	wanted := result.Iterations > 0 || result.Status != nlp.IterationLimit
	if wanted && ctx.Err() == nil && result.Status != nlp.Canceled && result.Status != nlp.EvaluationError {
		l.examine(ctx, s, result, &end)
		if l.dualShifts > 0 && end.DependentRows == nil {
			end.DependentRows = dependentRows(ctx, s, kkt)
		}
	}
	l.log.End(end)
}

// examine looks at the functions around the result. The steps alone cannot tell
// faulty ones from a hard problem.
func (l *Ledger) examine(ctx context.Context, s *Subject, result *nlp.Result, end *solvelog.End) {
	at, err := s.derivatives(result.X)
	if err != nil {
		return
	}
	l.logFinalScaling(s, result, at)
	p := newProbe(ctx, s.Description, s.Evaluator, result.X, at)
	if (failed(result) || laboured(result)) && !s.Description.Quadratic && result.Status != nlp.Unbounded {
		end.Flaws = p.flaws(s.declaredNoise(), l.trail, failed(result))
	}
	l.examineRows(ctx, s, p, result, end)
	// Wrong derivatives can also lead slowly to the right point, or quickly to a wrong one.
	const manyValues = 30
	_, plain := s.Problem.(*nlp.Funcs)
	if s.givesDerivatives() && (failed(result) || plain && result.Counts.Values >= manyValues || !p.slopesAgree()) && p.err == nil {
		l.logMismatches(ctx, s, end.Flaws)
	}
}

// examineRows looks for rows that repeat others, or conflict with them.
func (l *Ledger) examineRows(ctx context.Context, s *Subject, p *probe, result *nlp.Result, end *solvelog.End) {
	const feasible = 1e-6
	original, infeasible := l.original(s), result.Status == nlp.Infeasible
	if original != nil {
		end.DependentRows = p.mergedEqualities(original)
	}
	if infeasible {
		end.PressedBounds = s.pressedBounds(result, p.at)
	}
	switch mayConflict := infeasible || end.Flaws == nil && failed(result) && result.Residuals.Violation > feasible; {
	case mayConflict && original != nil:
		end.Conflict = s.originalConflict(ctx, original, result)
	case mayConflict:
		end.Conflict = p.conflict(result.C, infeasible)
	}
}

// failed reports whether a solve came to a bad end of its own accord. Reaching a
// low limit, as a controller sets, is none.
func failed(result *nlp.Result) bool {
	const enoughSteps = 30
	return slices.Contains([]nlp.Status{nlp.Acceptable, nlp.Infeasible, nlp.Unbounded, nlp.Stalled}, result.Status) ||
		result.Status == nlp.IterationLimit && result.Iterations >= enoughSteps
}

// laboured reports whether a solve took very many steps, or many that it had to
// shorten. Beside those, examining the functions costs little.
func laboured(result *nlp.Result) bool {
	const manySteps, manyRejected = 100, 20
	return result.Iterations >= manySteps || result.Counts.Values-result.Iterations >= max(manyRejected, result.Iterations/2)
}

// givesDerivatives reports whether any may be wrong: they are neither all finite
// differences, nor the mere coefficients of a quadratic model.
func (s *Subject) givesDerivatives() bool {
	f, plain := s.Problem.(*nlp.Funcs)
	if !plain {
		return !s.Description.Quadratic
	}
	return f.Gradient != nil || f.Jacobian != nil || f.SparseJacobian != nil || f.Hessian != nil || f.SparseHessian != nil ||
		slices.ContainsFunc(f.Rows, func(row nlp.Row) bool { return row.Gradient != nil })
}

// declaredNoise returns the relative noise that the user knows of. Other problems
// than plain functions show it in the error of their differences, 10 noise^(2/3).
func (s *Subject) declaredNoise() float64 {
	if f, plain := s.Problem.(*nlp.Funcs); plain {
		return f.Noise
	}
	return math.Pow(s.Description.DerivativeError/10, 1.5)
}
