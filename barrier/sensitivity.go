package barrier

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

// dependentRowShift lets the KKT matrix of a solution be factored when its rows
// are dependent. The derivatives of X are still unique then; those of Y are not.
const dependentRowShift = 1e-10

// Sensitivity is how a solution moves with a parameter p. It holds for as long
// as the same bounds and inequalities stay active.
type Sensitivity struct {
	X         []float64 // dx/dp
	Y         []float64 // dy/dp
	Objective float64   // df/dp
}

// Sensitivity differentiates the latest solution by a parameter of the problem.
// That solve must have ended as optimal, with exact second derivatives. It is an
// error if the problem's functions, parameters or bounds have changed since. The
// first call after a solve costs one factorization; each further one, a solve with
// the factors.
func (s *Solver) Sensitivity(ctx context.Context, p nlp.Parameter) (*Sensitivity, error) {
	if err := s.linearize(ctx); err != nil {
		return nil, fmt.Errorf("barrier: %w", err)
	}
	evaluator, ok := s.main.functions.User.(nlp.ParameterEvaluator)
	if !ok || p == nil {
		return nil, errors.New("barrier: sensitivity needs a parameter, and a problem that has parameters")
	}
	x, y, sense := s.solution.x, s.solution.y, s.main.it.Form.Sense()
	dgrad, dc := make([]float64, len(x)), make([]float64, len(y))
	df, err := evaluator.ParameterDerivatives(dgrad, dc, x, sense, y, p)
	if err != nil {
		return nil, fmt.Errorf("barrier: %w", err)
	}
	out := &Sensitivity{Objective: df + sense*floats.Dot(y, dc)} // the derivative of the Lagrangian
	if out.X, out.Y, err = s.respond(ctx, dgrad, dc); err != nil {
		return nil, fmt.Errorf("barrier: %w", err)
	}
	return out, nil
}

// InverseReducedHessian returns, for the variables with the given indices, their
// block of Z (Z'HZ)^-1 Z', where H is the Hessian of the Lagrangian and Z spans
// the directions that the active rows and bounds leave free. It needs what
// [Solver.Sensitivity] needs.
//
// For a fit that minimizes a sum of squared residuals, each of variance s^2, the
// covariance of the variables is 2 s^2 times this matrix.
func (s *Solver) InverseReducedHessian(ctx context.Context, variables ...int) (*mat.SymDense, error) {
	if err := s.linearize(ctx); err != nil {
		return nil, fmt.Errorf("barrier: %w", err)
	}
	if len(variables) == 0 {
		return nil, errors.New("barrier: no variable is given")
	}
	for _, j := range variables {
		if n := len(s.user.Description.Start); j < 0 || j >= n {
			return nil, fmt.Errorf("barrier: there is no variable %d among the problem's %d", j, n)
		}
	}
	inverse := mat.NewSymDense(len(variables), nil)
	dgrad, dc := make([]float64, len(s.solution.x)), make([]float64, len(s.solution.y))
	for a, j := range variables {
		clear(dgrad)
		clear(dc)
		dgrad[j] = -1
		dx, _, err := s.respond(ctx, dgrad, dc)
		if err != nil {
			return nil, fmt.Errorf("barrier: %w", err)
		}
		for b, k := range variables[:a+1] {
			inverse.SetSym(b, a, dx[k])
		}
	}
	return inverse, nil
}

// respond returns how the user's x and y move when, in the problem that was solved,
// the gradient of the Lagrangian moves by dgrad and the rows by dc. It overwrites both.
func (s *Solver) respond(ctx context.Context, dgrad, dc []float64) (dx, dy []float64, err error) {
	solve := func(dgrad, dc []float64) error { return s.solveKKT(ctx, dgrad, dc) }
	if s.solution.presolved != nil {
		return s.solution.presolved.Solve(dgrad, dc, solve)
	}
	return dgrad, dc, solve(dgrad, dc)
}

// solveKKT is respond, in place, for the main phase's own problem.
func (s *Solver) solveKKT(ctx context.Context, dgrad, dc []float64) error {
	r, f := s.main, s.main.it.Form
	scale := math.Abs(f.ObjectiveScale)
	dual, c := make([]float64, len(r.it.X)), make([]float64, len(r.it.Y))
	for j, user := range f.Free {
		dual[j] = scale * f.Unit[j] * dgrad[user]
	}
	for i, user := range f.Rows {
		c[i] = f.RowScale[i] * dc[user]
	}
	var d eqsolver.Direction
	if err := r.inner.kkt.Solve(ctx, &d, dual, c); err != nil {
		return err
	}
	clear(dgrad)
	clear(dc)
	for j, user := range f.Free {
		dgrad[user] = f.Unit[j] * d.X[j]
	}
	for i, user := range f.Rows {
		dc[user] = f.RowScale[i] * d.Y[i] / scale
	}
	return nil
}

// linearize checks that there is a solution of the problem as it is now, and makes
// ready to differentiate it, unless that has been done.
func (s *Solver) linearize(ctx context.Context) error {
	if !s.solution.found {
		return errors.New("sensitivity needs a solve that has ended as optimal")
	}
	if s.main.problem.secant != nil {
		return errors.New("sensitivity needs exact second derivatives")
	}
	if err := s.solution.check(ctx, s.problem, s.user.Evaluator); err != nil {
		return err
	}
	if box, ok := s.main.functions.User.(nlp.BlackBoxEvaluator); ok {
		box.Begin(ctx, 0) // The solve's context may have ended.
	}
	if s.solution.x != nil {
		return nil
	}
	if err := s.factorSolution(ctx); err != nil {
		return err
	}
	x, y := slices.Clone(s.main.it.Form.UserPoint(s.main.it.X)), s.main.it.User.Y
	if s.presolving.on {
		response, err := s.presolving.Linearize(x, y)
		if err != nil {
			return err
		}
		s.solution.presolved, y = response, response.Y
	}
	s.solution.x, s.solution.y = x, y
	return nil
}

// factorSolution factors the unshifted KKT matrix at the latest solution. The last
// factorization of the solve will not do: it is of the point before, and may be shifted.
func (s *Solver) factorSolution(ctx context.Context) error {
	r := s.main
	structure := r.problem.structure
	matrix := linalg.Matrix{W: make([]float64, structure.W.Len()), A: make([]float64, structure.A.Len())}
	err := errors.Join(r.it.Form.Derivatives(make([]float64, len(r.it.X)), matrix.A, r.it.X), r.problem.Hessian(matrix.W, r.it.X, r.it.Y))
	if err != nil {
		return err
	}
	for _, matrix.DualShift = range [...]float64{0, dependentRowShift} {
		inertia, err := r.inner.kkt.Factor(ctx, matrix)
		if err != nil {
			return err
		}
		if inertia.Right(len(r.it.X), len(r.it.Y)) {
			return nil
		}
	}
	return errors.New("the solution has no sensitivity, because it is not isolated: its reduced Hessian is singular")
}
