package eqsolver

import (
	"context"
	"errors"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

// Problem is an equality-constrained problem with n variables and m rows:
//
//	minimize f(x)   subject to   c(x) = 0
//
// Its objective may change between calls to [Solver.Solve]; its structure does
// not. Where f or c is not finite, or the error is [nlp.ErrUndefined], a solver
// shortens its step. It returns any other error, perhaps wrapped, at once.
//
// A problem may also offer hooks: [StepLimiter], [Adjuster], [Observer],
// [Measurer], [Adviser], [LeastSquares], [Scaler] and [HessianMultiplier]. A solver
// that ignores them still converges, only more slowly; one that works through a
// [State] honours the first four unasked.
//
// A solver makes each step known, by telling the [Observer] or by asking for the
// Hessian at the point reached. Where it does neither, each point at which it asks
// for derivatives counts as a step, so that a limit on the steps holds all the same.
type Problem interface {
	// Structure returns the patterns of the Hessian and the Jacobian.
	Structure() linalg.Structure
	nlp.Evaluator
	// Hessian sets h to the entries of the second derivative of f + y'c. A
	// solver asks for it only at points that it has moved to, and once at each.
	//
	// A barrier subproblem gives the primal-dual Hessian. A bound at the distance s
	// adds z/s to it, with the bound's multiplier z, while the gradient's derivative
	// has mu/s^2. The two agree only at the subproblem's solution. If the user's problem
	// has no second derivatives, the rest is a quasi-Newton matrix.
	Hessian(h, x, y []float64) error
}

// Method is an inner algorithm. It is a plain value that any number of solves
// may share.
type Method interface {
	// Name identifies the method in logs and tables.
	Name() string
	// Bind returns a solver for p. kkt has p's structure and the backend that
	// the user chose.
	Bind(p Problem, kkt *KKT) Solver
}

// Solver is a [Method] bound to one problem. It is asked again and again, so
// its workspace and what it has learned outlive each subproblem.
type Solver interface {
	// Solve moves x and y, in place, until the problem's error is at most tol.
	// It returns [ErrStalled] when it can make no step, and ctx's error soon
	// after ctx ends. Whatever it returns, (x, y) is the last point accepted.
	Solve(ctx context.Context, x, y []float64, tol float64) error
}

// Resetter is a [Solver] that can start afresh in the workspace that it has.
// Any other solver is replaced, through [Method.Bind].
type Resetter interface {
	// Reset forgets all that earlier calls to Solve have taught.
	Reset()
}

// Literal is a [Method] that reproduces a published one. Its caller hands it
// the problem unscaled, and judges an equality-constrained problem by
// [State.Residual] alone.
type Literal interface {
	// InitialMultiplier returns the value at which every y starts.
	InitialMultiplier() float64
}

// ErrStalled is returned, perhaps wrapped, by a solver that can make no step.
var ErrStalled = errors.New("no step makes progress")

// StepLimiter is a [Problem] that knows where its objective stops being finite.
type StepLimiter interface {
	// MaxStep returns the longest step length, at most 1, to try from x along d.
	MaxStep(x, d []float64) float64
}

// Adjuster is a [Problem] that knows the best value of some variables, such as
// slacks, once the others are given.
type Adjuster interface {
	// Adjust improves the trial point x in place.
	Adjust(x []float64) error
}

// Observer is a [Problem] that wants to hear of every accepted step.
type Observer interface {
	// Observe may change the Hessian and step.Y, but not f or c. It does not keep step.
	// The solver returns its error at once.
	Observe(step *Step) error
}

// Measurer is a [Problem] with its own measure of error, to hold against the
// tolerance in place of [State.Residual].
type Measurer interface {
	// Measure returns the error at (x, y), a point that the solver has moved to.
	Measure(x, y []float64) (float64, error)
}

// Adviser is a [Problem] that has a use for the factored KKT matrix.
type Adviser interface {
	// Advise is called at the latest accepted point, once kkt is factored. It
	// may change the objective, though not the Hessian. If it returns true it
	// has done so, and has set d to a direction that it expects to serve better
	// than Newton's; the solver is free to refuse it.
	Advise(ctx context.Context, kkt *KKT, d *Direction) (bool, error)
}

// LeastSquares is a [Problem] whose objective may be a sum of squares.
// [InertiaCorrection] turns to its Gauss-Newton matrix where the Hessian is indefinite.
type LeastSquares interface {
	// SumOfSquares reports whether GaussNewton may be called.
	SumOfSquares() bool
	// GaussNewton is [Problem.Hessian] without the second derivatives of what the
	// objective squares.
	GaussNewton(h, x, y []float64) error
}

// Scaler is a [Problem] whose variables cannot all move equally far. A trust region
// of that shape lets the rest move while some are next to their bounds.
type Scaler interface {
	// Scales sets s to each variable's distance from its nearest bound at x, or to 1
	// if that is less. All are positive.
	Scales(s, x []float64)
}

// HessianMultiplier is a [Problem] that multiplies vectors by its Hessian, for a
// solver that has no use for the entries.
type HessianMultiplier interface {
	// MulHessian sets dst to H v, for the H of [Problem.Hessian] at (x, y). Like that,
	// it is asked only at points that the solver has moved to, but any number of times.
	MulHessian(dst, v, x, y []float64) error
}

// Step is an accepted step.
type Step struct {
	// X and Y are the point reached.
	X, Y []float64
	// Direction is what the step went along.
	Direction *Direction
	// Log is the step's entry in the log. The solver fills in how the step was
	// found; the observer adds the point's residuals and writes it.
	Log solvelog.Step
}
