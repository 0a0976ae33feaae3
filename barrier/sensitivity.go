package barrier

import (
	"context"
	"errors"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/interior/interior/barrier/internal/presolve"
	"github.com/interior/interior/barrier/internal/sensitivity"
	"github.com/interior/interior/nlp"
)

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
	dx, dy, df, err := s.solution.Linear.ByParameter(ctx, evaluator, p)
	if err != nil {
		return nil, fmt.Errorf("barrier: %w", err)
	}
	return &Sensitivity{X: dx, Y: dy, Objective: df}, nil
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
	inverse, err := s.solution.Linear.InverseReducedHessian(ctx, variables)
	if err != nil {
		return nil, fmt.Errorf("barrier: %w", err)
	}
	return inverse, nil
}

// linearize checks that there is a solution of the problem as it is now, and makes
// ready to differentiate it, unless that has been done.
func (s *Solver) linearize(ctx context.Context) (err error) {
	if err := s.solution.Check(ctx, s.problem, &s.user); err != nil {
		return err
	}
	m := s.main
	if _, exact := m.functions.User.(nlp.HessianEvaluator); !exact || m.problem.secant != nil {
		return errors.New("sensitivity needs exact second derivatives")
	}
	if box, ok := m.functions.User.(nlp.BlackBoxEvaluator); ok {
		box.Begin(ctx, 0) // The solve's context may have ended.
	}
	if s.solution.Linear != nil {
		return nil
	}
	var presolver *presolve.Presolver
	if s.presolved {
		presolver = &s.presolver
	}
	system := sensitivity.System{Point: m.it, Structure: m.problem.structure, KKT: m.inner.kkt, Hessian: m.problem.Hessian}
	s.solution.Linear, err = sensitivity.Linearize(ctx, system, presolver)
	return err
}
