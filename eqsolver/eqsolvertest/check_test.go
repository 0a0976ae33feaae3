package eqsolvertest_test

import (
	"context"
	"errors"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/eqsolver/eqsolvertest"
	"github.com/interior/interior/eqsolver/filter"
	"github.com/interior/interior/linalg"
)

func TestBuiltInMethodsConform(t *testing.T) {
	for _, m := range []eqsolver.Method{eqsolver.AlgorithmA{}, eqsolver.AlgorithmAPaper{}, eqsolver.ModifiedNewton{}, filter.Method{}} {
		assert.NoError(t, eqsolvertest.Check(m), m.Name())
	}
}

// broken is Algorithm A, reached through a function that spoils it.
type broken func(ctx context.Context, c call) error

type call struct {
	eqsolver.Solver
	problem eqsolver.Problem
	kkt     *eqsolver.KKT
	x, y    []float64
	tol     float64
}

type brokenSolver struct {
	spoil broken
	call
}

func (broken) Name() string { return "broken" }

func (b broken) Bind(p eqsolver.Problem, kkt *eqsolver.KKT) eqsolver.Solver {
	return &brokenSolver{b, call{Solver: eqsolver.AlgorithmA{}.Bind(p, kkt), problem: p, kkt: kkt}}
}

func (s *brokenSolver) Solve(ctx context.Context, x, y []float64, tol float64) error {
	s.x, s.y, s.tol = x, y, tol
	return s.spoil(ctx, s.call)
}

// plainNewton takes full, unshifted steps.
func plainNewton(ctx context.Context, c call) error {
	s, d := eqsolver.NewState(c.problem, c.kkt), new(eqsolver.Direction)
	err := s.Load(c.x, c.y)
	for err == nil && s.Residual() > c.tol {
		err = s.LoadHessian()
		_, failure := c.kkt.Factor(ctx, linalg.Matrix{W: s.H, A: s.A})
		if err = errors.Join(err, failure, s.Newton(ctx, d)); err == nil {
			err = s.Try(d, 1)
		}
		if err == nil {
			_, err = s.Accept(d, 1)
		}
	}
	return err
}

// ownHessian hides a problem's hooks, and puts the identity in place of its Hessian.
type ownHessian struct{ eqsolver.Problem }

func (ownHessian) Hessian(h, _, _ []float64) error {
	copy(h, []float64{1, 0, 1})
	return nil
}

func TestBrokenMethodsFail(t *testing.T) {
	var calls float64
	for want, m := range map[string]broken{
		"returned with a residual": func(ctx context.Context, c call) error { return c.Solve(ctx, c.x, c.y, 1e5*c.tol) },
		"claimed success": func(ctx context.Context, c call) error {
			_ = c.Solve(ctx, c.x, c.y, c.tol)
			return ctx.Err()
		},
		"not the context's error": func(ctx context.Context, c call) error {
			return c.Solve(context.WithoutCancel(ctx), c.x, c.y, c.tol)
		},
		"not the evaluation's error": func(ctx context.Context, c call) error {
			if c.Solve(ctx, c.x, c.y, c.tol) != nil {
				return eqsolver.ErrStalled
			}
			return nil
		},
		"went on evaluating": func(ctx context.Context, c call) error {
			for c.Solve(ctx, c.x, c.y, c.tol) != nil && ctx.Err() == nil {
				continue
			}
			return ctx.Err()
		},
		"must keep no state": func(ctx context.Context, c call) error {
			calls++
			c.x[0] += 1e-3 * calls
			return c.Solve(ctx, c.x, c.y, c.tol)
		},
		"never called Observe": func(ctx context.Context, c call) error {
			return eqsolver.AlgorithmA{}.Bind(ownHessian{c.problem}, c.kkt).Solve(ctx, c.x, c.y, c.tol)
		},
		"in a row at one point": func(_ context.Context, c call) (err error) {
			for h := make([]float64, 3); err == nil; {
				err = c.problem.Hessian(h, c.x, c.y)
			}
			return err
		},
		"had not told Observe of": func(ctx context.Context, c call) error {
			_ = c.problem.Hessian(make([]float64, 3), []float64{1, 2}, c.y)
			return c.Solve(ctx, c.x, c.y, c.tol)
		},
		"panicked":                  func(ctx context.Context, c call) error { return c.Solve(ctx, c.x, c.y[:1], c.tol) },
		"full steps that overshoot": plainNewton,
	} {
		assert.ErrorContains(t, eqsolvertest.Check(m), want)
	}
}

func ExampleCheck() {
	fmt.Println(eqsolvertest.Check(filter.Method{}))
	// Output: <nil>
}
