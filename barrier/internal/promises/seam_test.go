package promises

import (
	"cmp"
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

// outside is an inner solver made of one function.
type outside func(ctx context.Context, p eqsolver.Problem, x, y []float64, tol float64) error

type boundOutside struct {
	solve   outside
	problem eqsolver.Problem
}

func (outside) Name() string { return "outside" }

func (o outside) Bind(p eqsolver.Problem, _ *eqsolver.KKT) eqsolver.Solver { return boundOutside{o, p} }

func (b boundOutside) Solve(ctx context.Context, x, y []float64, tol float64) error {
	return b.solve(ctx, b.problem, x, y, tol)
}

// augmented is the method of multipliers on gonum's L-BFGS. It uses no hook and no
// Hessian, and adds the steps that it takes to *steps.
func augmented(steps *int) outside {
	return func(_ context.Context, p eqsolver.Problem, x, y []float64, tol float64) error {
		const penalty = 10
		a := p.Structure().A
		c, jac := make([]float64, len(y)), make([]float64, a.Len())
		var failure error
		merit := optimize.Problem{
			Func: func(x []float64) float64 {
				f, err := p.Values(c, x)
				if failure = cmp.Or(failure, err); !linalg.Finite(f) {
					return math.Inf(1)
				}
				return f + floats.Dot(y, c) + penalty*floats.Dot(c, c)/2
			},
			Grad: func(g, x []float64) {
				_, err := p.Values(c, x)
				failure = cmp.Or(failure, err, p.Derivatives(g, jac, x))
				a.AddMulTrans(g, jac, floats.AddScaledTo(c, y, penalty, c))
			},
			Status: func() (optimize.Status, error) { return optimize.NotTerminated, failure },
		}
		for range 50 {
			best, err := optimize.Minimize(merit, x, &optimize.Settings{GradientThreshold: tol / 10}, &optimize.LBFGS{Linesearcher: &optimize.Backtracking{}})
			if best.MajorIterations > 0 {
				*steps += best.MajorIterations - 1 // gonum counts the start
				copy(x, best.X)
			}
			if _, failed := p.Values(c, x); cmp.Or(failure, failed) != nil {
				return cmp.Or(failure, failed)
			}
			if floats.AddScaled(y, penalty, c); linalg.Norm(c) <= tol {
				if err != nil {
					break
				}
				return nil
			}
		}
		return eqsolver.ErrStalled
	}
}

func rosenbrock() *model.Model {
	m := model.New()
	x := m.Vars("x", 2, model.Start(-1.2, 1))
	m.Minimize(model.SumSquares(x[1].Sub(x[0].Square()).Mul(model.Const(10)), x[0].Sub(model.Const(1))))
	return m
}

func TestStepsThatAreNotReportedAreCountedAndLimited(t *testing.T) {
	constrained, _ := hs71()
	for optimum, p := range map[float64]nlp.Problem{0: rosenbrock(), hs71Optimum: constrained} {
		taken := 0
		settings := &barrier.Settings{Inner: augmented(&taken), Tolerance: 1e-5, MaxIterations: 1e6}
		result, err := barrier.Solve(t.Context(), p, settings)
		require.NoError(t, err)
		assert.True(t, result.Status.Solved(), result.Message)
		assert.InDelta(t, optimum, result.Objective, 1e-3)
		assert.GreaterOrEqual(t, result.Iterations, taken)
		assert.LessOrEqual(t, result.Iterations, 2*taken)

		taken, settings.MaxIterations = 0, 5
		assert.Equal(t, 5, solve(t, p, settings, nlp.IterationLimit).Iterations)
		assert.LessOrEqual(t, taken, 5)
	}
}

func TestASolverThatNeverMovesReachesTheLimit(t *testing.T) {
	for name, c := range map[string]struct {
		ask  func(p eqsolver.Problem, x, y []float64) error
		most int
	}{
		"Hessians": {func(p eqsolver.Problem, x, y []float64) error {
			return p.Hessian(make([]float64, p.Structure().W.Len()), x, y)
		}, 10},
		"values": {func(p eqsolver.Problem, x, y []float64) error {
			_, err := p.Values(make([]float64, len(y)), x)
			return err
		}, 10_000},
		"products": {func(p eqsolver.Problem, x, y []float64) error {
			return p.(eqsolver.HessianMultiplier).MulHessian(make([]float64, len(x)), x, x, y)
		}, 10_000},
	} {
		requests := 0
		m, _ := hs71()
		result := solve(t, m, &barrier.Settings{MaxIterations: 5, Inner: outside(func(_ context.Context, p eqsolver.Problem, x, y []float64, _ float64) (err error) {
			for ; err == nil && requests <= c.most; requests++ {
				err = c.ask(p, x, y)
			}
			return err
		})}, nlp.IterationLimit)
		assert.Equal(t, 5, result.Iterations, name)
		assert.LessOrEqual(t, requests, c.most, name)
	}
}

func TestTheProductAndTheScalesAreThoseOfThePoint(t *testing.T) {
	m := model.New()
	v := m.Vars("x", 2, model.Start(0.25, 3))
	m.SetBounds(v[0], 0, 10)
	m.Minimize(model.Exp(v[0].Mul(v[1])))
	asked := false
	solve(t, m, &barrier.Settings{MaxIterations: 3, Scaling: &barrier.Scaling{}, BoundPush: 1e-3, Inner: outside(func(_ context.Context, p eqsolver.Problem, x, y []float64, _ float64) error {
		w, scales := p.Structure().W, make([]float64, 2)
		for {
			h, got, want := make([]float64, w.Len()), make([]float64, 2), make([]float64, 2)
			if err := cmp.Or(p.(eqsolver.HessianMultiplier).MulHessian(got, []float64{1, -2}, x, y), p.Hessian(h, x, y)); err != nil {
				return err
			}
			w.AddMulSym(want, h, []float64{1, -2})
			assert.Equal(t, want, got)
			p.(eqsolver.Scaler).Scales(scales, x)
			assert.Equal(t, []float64{x[0], 1}, scales)
			x[0], asked = 0.9*x[0], true
		}
	})}, nlp.IterationLimit)
	assert.True(t, asked)
}
