// Package fit states nonlinear least-squares problems, and gives the standard
// errors of their solutions.
//
// A [Problem] is solved like any other, by package barrier. It needs no second
// derivatives, since it supplies the Gauss-Newton curvature of its residuals.
package fit

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

// Problem is the [nlp.Problem] of minimizing the sum of Weights[i] r_i(x)^2, or of
// a robust Loss in place of each square. Only Start, Count and Residuals are
// required, and [Curve] and [Expressions] see to those. Fields that an [nlp.Funcs]
// has too mean the same here, and functions keep the same rules.
type Problem struct {
	Name                string
	Start, Lower, Upper []float64
	VariableNames       []string

	// Count is the number of residuals.
	Count int
	// Residuals sets r to their values. [nlp.ErrUndefined] or a NaN shortens the
	// step; any other error ends the solve. Its calls are those that a solve
	// counts and limits.
	Residuals func(r, x []float64) error
	// Jacobian sets the Count by n matrix jac to their derivatives. Without it they
	// come from finite differences.
	Jacobian func(jac *mat.Dense, x []float64)
	// JacobianPattern lists all the variables that each residual depends on, and
	// makes the problem sparse.
	JacobianPattern linalg.Pattern
	Noise           float64
	Concurrent      bool

	// Rows are the constraints. Their second derivatives come from differences, and
	// are dense.
	Rows []nlp.Row

	// Weights are the inverses of the residuals' variances, up to a common factor.
	// A weight of 0 leaves its residual out, and nil weights are all 1.
	Weights []float64
	// Loss is applied to each residual times the square root of its weight. The
	// zero value is the square.
	Loss Loss

	expressions *expressions
	mistake     error // in the arguments of Curve
}

// Curve returns the problem of fitting y[i] = f(t[i], b), with b first at start.
// Its residuals are f(t[i], b) - y[i], so a Jacobian for it is that of f. It keeps
// the slices.
func Curve[T any](f func(t T, b []float64) float64, t []T, y, start []float64) *Problem {
	p := &Problem{Start: start, Count: len(y), mistake: checkData(len(t), y)}
	if f != nil {
		p.Residuals = func(r, b []float64) error {
			for i, at := range t {
				r[i] = f(at, b) - y[i]
			}
			return nil
		}
	}
	return p
}

func checkData(points int, y []float64) error {
	if points != len(y) {
		return fmt.Errorf("the curve has %d values of t, but %d of y", points, len(y))
	}
	for i, v := range y {
		if !finite(v) {
			return fmt.Errorf("y[%d] is %v; leave that point out", i, v)
		}
	}
	return nil
}

// Expressions returns the problem of making the residuals small, with exact sparse
// derivatives. It has m's variables, bounds and rows, and adds m's objective, if
// there is one, to its own. Of its fields, only Name, Weights and Loss may be set.
//
// The residuals are added to m as rows without bounds, which must stay its last.
// They are not among the rows of the problem's results.
func Expressions(m *model.Model, residuals ...model.Expr) *Problem {
	return &Problem{Count: len(residuals), expressions: newExpressions(m, residuals)}
}

// Describe implements [nlp.Problem]. It reports the first mistake in p.
func (p *Problem) Describe() (nlp.Description, error) { return p.DescribeContext(context.Background()) }

// DescribeContext is [Problem.Describe] as [nlp.DescribeContext] calls it.
func (p *Problem) DescribeContext(ctx context.Context) (nlp.Description, error) {
	l, err := p.layOut(ctx)
	return l.outer, err
}

// NewEvaluator implements [nlp.Problem]. The result is an
// [nlp.GaussNewtonEvaluator]. It is an [nlp.HessianEvaluator] too for a problem of
// expressions, and an [nlp.BlackBoxEvaluator] for one of functions.
func (p *Problem) NewEvaluator(threads int) (nlp.Evaluator, error) {
	e, err := p.newEvaluator(context.Background(), threads)
	if err != nil {
		return nil, err
	}
	return e.offer(), nil
}

// source returns a problem whose rows are p's constraints and then its residuals.
func (p *Problem) source() nlp.Problem {
	if p.expressions != nil {
		return p.expressions
	}
	return newFunctions(p)
}

func (p *Problem) check() error {
	switch {
	case p == nil:
		return errors.New("the problem is nil")
	case p.mistake != nil:
		return p.mistake
	case p.Count <= 0:
		return fmt.Errorf("a fit needs residuals, but Count is %d", p.Count)
	case p.Weights != nil && len(p.Weights) != p.Count:
		return fmt.Errorf("len(Weights) is %d, but there are %d residuals", len(p.Weights), p.Count)
	}
	for i, w := range p.Weights {
		if !(w >= 0 && finite(w)) {
			return fmt.Errorf("weight %d is %v; it must be finite and not negative", i, w)
		}
	}
	if p.expressions != nil {
		return errors.Join(p.Loss.check(), p.expressions.check(p))
	}
	return errors.Join(p.Loss.check(), checkFunctions(p))
}

func (p *Problem) weight(i int) float64 {
	if p.Weights == nil {
		return 1
	}
	return p.Weights[i]
}

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

func residualName(i int) string { return fmt.Sprintf("r[%d]", i) }
