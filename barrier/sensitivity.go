package barrier

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/interior/interior/barrier/internal/standard"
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
// That solve must have ended as optimal, with exact second derivatives, and
// nothing in the problem may have changed since. The first call after a solve
// costs one factorization; each further one, a solve with the factors.
func (s *Solver) Sensitivity(ctx context.Context, p nlp.Parameter) (*Sensitivity, error) {
	if err := s.factorSolution(ctx); err != nil {
		return nil, err
	}
	r, f := s.main, s.main.it.Form
	evaluator, ok := r.functions.User.(nlp.ParameterEvaluator)
	if !ok || p == nil {
		return nil, errors.New("barrier: sensitivity needs a parameter, and a problem that has parameters")
	}
	userN, userM := f.Description.Size()
	out := &Sensitivity{X: make([]float64, userN), Y: make([]float64, userM)}
	sense, scale := f.Sense(), math.Abs(f.ObjectiveScale)
	df, err := evaluator.ParameterDerivatives(out.X, out.Y, f.UserPoint(r.it.X), sense, r.it.User.Y, p)
	if err != nil {
		return nil, fmt.Errorf("barrier: %w", err)
	}
	out.Objective = df + sense*floats.Dot(r.it.User.Y, out.Y) // the derivative of the Lagrangian

	dual, c := make([]float64, len(r.it.X)), make([]float64, len(r.it.Y))
	for j, user := range f.Free {
		dual[j] = scale * f.Unit[j] * out.X[user]
	}
	for i, user := range f.Rows {
		c[i] = f.RowScale[i] * out.Y[user]
	}
	var d eqsolver.Direction
	if err := r.inner.kkt.Solve(ctx, &d, dual, c); err != nil {
		return nil, fmt.Errorf("barrier: %w", err)
	}
	clear(out.X)
	clear(out.Y)
	for j, user := range f.Free {
		out.X[user] = f.Unit[j] * d.X[j]
	}
	for i, user := range f.Rows {
		out.Y[user] = f.RowScale[i] * d.Y[i] / scale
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
	if err := s.factorSolution(ctx); err != nil {
		return nil, err
	}
	r, f := s.main, s.main.it.Form
	places, err := placesOf(f, variables)
	if err != nil {
		return nil, err
	}
	inverse := mat.NewSymDense(len(places), nil)
	unit, c := make([]float64, len(r.it.X)), make([]float64, len(r.it.Y))
	var d eqsolver.Direction
	for a, j := range places {
		if j < 0 {
			continue
		}
		clear(unit)
		unit[j] = -math.Abs(f.ObjectiveScale) * f.Unit[j]
		if err := r.inner.kkt.Solve(ctx, &d, unit, c); err != nil {
			return nil, fmt.Errorf("barrier: %w", err)
		}
		for b, k := range places[:a+1] {
			if k >= 0 {
				inverse.SetSym(b, a, f.Unit[k]*d.X[k])
			}
		}
	}
	return inverse, nil
}

// placesOf returns where the user's variables are in the standard form, with a
// negative number for a fixed one.
func placesOf(f *standard.Form, variables []int) ([]int, error) {
	if len(variables) == 0 {
		return nil, errors.New("barrier: no variable is given")
	}
	places := make([]int, len(variables))
	for k, user := range variables {
		if user < 0 || user >= len(f.Description.Start) {
			return nil, fmt.Errorf("barrier: there is no variable %d among the problem's %d", user, len(f.Description.Start))
		}
		var free bool
		if places[k], free = slices.BinarySearch(f.Free, int32(user)); !free {
			places[k] = -1
		}
	}
	return places, nil
}

// factorSolution factors the unshifted KKT matrix at the latest solution, unless
// that has been done. The last factorization of the solve will not do: it is of
// the point before, and may be shifted.
func (s *Solver) factorSolution(ctx context.Context) error {
	switch {
	case !s.solved:
		return errors.New("barrier: sensitivity needs a solve that has ended as optimal")
	case s.main.problem.secant != nil:
		return errors.New("barrier: sensitivity needs exact second derivatives")
	case s.factored:
		return nil
	}
	r := s.main
	structure := r.problem.structure
	matrix := linalg.Matrix{W: make([]float64, structure.W.Len()), A: make([]float64, structure.A.Len())}
	err := errors.Join(r.it.Form.Derivatives(make([]float64, len(r.it.X)), matrix.A, r.it.X), r.problem.Hessian(matrix.W, r.it.X, r.it.Y))
	if err != nil {
		return fmt.Errorf("barrier: %w", err)
	}
	for _, matrix.DualShift = range [...]float64{0, dependentRowShift} {
		inertia, err := r.inner.kkt.Factor(ctx, matrix)
		if err != nil {
			return fmt.Errorf("barrier: %w", err)
		}
		if s.factored = inertia.Right(len(r.it.X), len(r.it.Y)); s.factored {
			return nil
		}
	}
	return errors.New("barrier: the solution has no sensitivity, because it is not isolated: its reduced Hessian is singular")
}
