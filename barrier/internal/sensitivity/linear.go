package sensitivity

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/interior/interior/barrier/internal/iterate"
	"github.com/interior/interior/barrier/internal/presolve"
	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

// dependentRowShift lets the KKT matrix of a solution be factored when its rows
// are dependent. The derivatives of X are still unique then; those of Y are not.
const dependentRowShift = 1e-10

// System is the KKT system of the problem that was solved, at its last iterate.
type System struct {
	Point     *iterate.Point
	Structure linalg.Structure
	KKT       *eqsolver.KKT
	// Hessian gives the primal-dual Hessian.
	Hessian func(w, x, y []float64) error
}

// Linear is the optimality conditions, linearized at a solution.
type Linear struct {
	System
	x, y      []float64          // in the variables and rows of the problem that was solved
	presolved *presolve.Response // nil if that problem was the user's
}

// Linearize factors the system. p is nil unless the problem was presolved.
func Linearize(ctx context.Context, s System, p *presolve.Presolver) (l *Linear, err error) {
	if err := s.factor(ctx); err != nil {
		return nil, err
	}
	l = &Linear{System: s, x: slices.Clone(s.Point.Form.UserPoint(s.Point.X)), y: s.Point.User.Y}
	if p != nil {
		if l.presolved, err = p.Linearize(l.x, l.y); err != nil {
			return nil, err
		}
		l.y = l.presolved.Y
	}
	return l, nil
}

// ByParameter returns the derivatives of the user's x, y and objective by p.
func (l *Linear) ByParameter(ctx context.Context, e nlp.ParameterEvaluator, p nlp.Parameter) (dx, dy []float64, df float64, err error) {
	sense := l.Point.Form.Sense()
	dgrad, dc := make([]float64, len(l.x)), make([]float64, len(l.y))
	if df, err = e.ParameterDerivatives(dgrad, dc, l.x, sense, l.y, p); err != nil {
		return nil, nil, 0, err
	}
	df += sense * floats.Dot(l.y, dc) // the derivative of the Lagrangian
	dx, dy, err = l.respond(ctx, dgrad, dc)
	return dx, dy, df, err
}

// InverseReducedHessian returns the block of that matrix for some of the user's variables.
func (l *Linear) InverseReducedHessian(ctx context.Context, variables []int) (*mat.SymDense, error) {
	inverse := mat.NewSymDense(len(variables), nil)
	dgrad, dc := make([]float64, len(l.x)), make([]float64, len(l.y))
	for a, j := range variables {
		clear(dgrad)
		clear(dc)
		dgrad[j] = -1
		dx, _, err := l.respond(ctx, dgrad, dc)
		if err != nil {
			return nil, err
		}
		for b, k := range variables[:a+1] {
			inverse.SetSym(b, a, dx[k])
		}
	}
	return inverse, nil
}

// respond returns how the user's x and y move when, in the problem that was solved,
// the gradient of the Lagrangian moves by dgrad and the rows by dc. It overwrites both.
func (l *Linear) respond(ctx context.Context, dgrad, dc []float64) (dx, dy []float64, err error) {
	solve := func(dgrad, dc []float64) error { return l.solve(ctx, dgrad, dc) }
	if l.presolved != nil {
		return l.presolved.Solve(dgrad, dc, solve)
	}
	return dgrad, dc, solve(dgrad, dc)
}

// solve is respond, in place, for the problem that was solved.
func (s *System) solve(ctx context.Context, dgrad, dc []float64) error {
	f := s.Point.Form
	scale := math.Abs(f.ObjectiveScale)
	dual, c := make([]float64, len(s.Point.X)), make([]float64, len(s.Point.Y))
	for j, user := range f.Free {
		dual[j] = scale * f.Unit[j] * dgrad[user]
	}
	for i, user := range f.Rows {
		c[i] = f.RowScale[i] * dc[user]
	}
	var d eqsolver.Direction
	if err := s.KKT.Solve(ctx, &d, dual, c); err != nil {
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

// factor factors the unshifted KKT matrix at the latest solution. The last
// factorization of the solve will not do: it is of the point before, and may be shifted.
func (s *System) factor(ctx context.Context) error {
	it := s.Point
	matrix := linalg.Matrix{W: make([]float64, s.Structure.W.Len()), A: make([]float64, s.Structure.A.Len())}
	err := errors.Join(it.Form.Derivatives(make([]float64, len(it.X)), matrix.A, it.X), s.Hessian(matrix.W, it.X, it.Y))
	if err != nil {
		return err
	}
	for _, matrix.DualShift = range [...]float64{0, dependentRowShift} {
		inertia, err := s.KKT.Factor(ctx, matrix)
		if err != nil {
			return err
		}
		if inertia.Right(len(it.X), len(it.Y)) {
			return nil
		}
	}
	return errors.New("the solution has no sensitivity, because it is not isolated: its reduced Hessian is singular")
}
