package nlp

import (
	"context"
	"errors"
	"strconv"

	"github.com/interior/interior/linalg"
)

// Problem is a nonlinear program with n variables and m rows:
//
//	minimize f(x)   subject to   RowLower <= c(x) <= RowUpper,   Lower <= x <= Upper
//
// While nobody changes it, any number of goroutines may call its methods.
type Problem interface {
	// Describe returns the bounds, start and sparsity as they are now. The
	// caller must not change the slices in it.
	Describe() (Description, error)
	// NewEvaluator returns the functions, with a workspace of their own. They
	// use at most threads goroutines at a time, and none between calls.
	NewEvaluator(threads int) (Evaluator, error)
}

// DescribeContext is p.Describe, but lets ctx interrupt a problem that takes time
// to compile. Such a problem has a method DescribeContext, as models and files do.
// If ctx ends first, the error is ctx's and the description lacks only its patterns.
func DescribeContext(ctx context.Context, p Problem) (Description, error) {
	if slow, ok := p.(interface {
		DescribeContext(context.Context) (Description, error)
	}); ok {
		if d, err := slow.DescribeContext(ctx); err != nil {
			return d, err
		}
	}
	return p.Describe() // A type that embeds a model may have a Describe of its own.
}

// Description is all of a [Problem] but its functions. An absent bound is
// infinite; equal bounds make an equality row or a fixed variable.
type Description struct {
	Name     string
	Maximize bool

	Start, Lower, Upper []float64 // n each
	RowLower, RowUpper  []float64 // m each

	// Jacobian is the m by n pattern of c's derivative.
	Jacobian linalg.Pattern
	// Hessian is the n by n pattern of the lower triangle of the Lagrangian's
	// second derivative. It is ignored unless the problem's evaluator is a
	// [HessianEvaluator].
	Hessian linalg.Pattern

	// Quadratic promises that f is at most quadratic and every row is linear.
	Quadratic bool
	// DerivativeError is the relative error to expect in first derivatives:
	// 0 when they are exact, more when they come from differences.
	DerivativeError float64

	// Names names variables and rows in messages and logs. It may be nil.
	Names Namer
	// ID, unless it is 0, tells the problem from all others. Its results carry it.
	ID uint64
}

// Namer names variables and rows. An empty name stands for none.
type Namer interface {
	VariableName(j int) string
	RowName(i int) string
}

// Size returns the number of variables and of rows.
func (d Description) Size() (n, m int) { return len(d.Start), len(d.RowLower) }

// VariableName returns the name of variable j, or "x[j]" if it has none.
func (d Description) VariableName(j int) string {
	if d.Names != nil {
		if name := d.Names.VariableName(j); name != "" {
			return name
		}
	}
	return "x[" + strconv.Itoa(j) + "]"
}

// RowName returns the name of row i, or "c[i]" if it has none.
func (d Description) RowName(i int) string {
	if d.Names != nil {
		if name := d.Names.RowName(i); name != "" {
			return name
		}
	}
	return "c[" + strconv.Itoa(i) + "]"
}

// Evaluator computes a problem's functions, for one goroutine at a time. f is
// the objective as the user wrote it, whether minimized or maximized. Methods
// are called in any order, overwrite all of their destinations, and neither
// keep nor change x.
//
// Where the functions are not defined, a method yields NaN or Inf, or returns
// [ErrUndefined]; a solver then shortens its step. Any other error ends the
// solve.
type Evaluator interface {
	// Values sets c to the rows' values and returns the objective.
	Values(c, x []float64) (f float64, err error)
	// Derivatives sets g to f's gradient and jac to the Jacobian's entries.
	Derivatives(g, jac, x []float64) error
}

// HessianEvaluator is an [Evaluator] with second derivatives.
type HessianEvaluator interface {
	Evaluator
	// Hessian sets h to the entries of the second derivative of
	// sigma f + y'c. A function whose weight is 0 adds nothing, even where its
	// own second derivative is not finite.
	Hessian(h, x []float64, sigma float64, y []float64) error
}

// Parameter is a number in a problem that is constant during a solve and may
// change between solves.
type Parameter interface {
	// ParameterIndex tells the parameter from the others of its problem.
	ParameterIndex() int
}

// ParameterEvaluator is an [Evaluator] that can differentiate by a parameter.
type ParameterEvaluator interface {
	Evaluator
	// ParameterDerivatives differentiates by p at fixed x and y. It sets dc to
	// the derivative of c and dgrad to that of the gradient of sigma f + y'c,
	// and returns that of f.
	ParameterDerivatives(dgrad, dc, x []float64, sigma float64, y []float64, p Parameter) (df float64, err error)
}

// ErrUndefined is what an evaluation returns, perhaps wrapped, to say that the
// functions are not defined at x and the step should be shortened.
var ErrUndefined = errors.New("the functions are not defined at this point")
