package model_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

// polar turns a radius and an angle into a point, and has both derivatives.
func polar() *model.Func {
	return &model.Func{
		Name: "polar", Args: 2, Results: 2,
		Values: func(y, x []float64) error {
			y[0], y[1] = x[0]*math.Cos(x[1]), x[0]*math.Sin(x[1])
			return nil
		},
		Jacobian: func(jac *mat.Dense, x []float64) error {
			sin, cos := math.Sincos(x[1])
			jac.SetRow(0, []float64{cos, -x[0] * sin})
			jac.SetRow(1, []float64{sin, x[0] * cos})
			return nil
		},
		Hessian: func(h *mat.SymDense, x, w []float64) error {
			sin, cos := math.Sincos(x[1])
			h.SetSym(0, 1, w[1]*cos-w[0]*sin)
			h.SetSym(1, 1, -x[0]*(w[0]*cos+w[1]*sin))
			return nil
		},
	}
}

func polarAsAlgebra(args ...model.Expr) []model.Expr {
	return []model.Expr{args[0].Mul(model.Cos(args[1])), args[0].Mul(model.Sin(args[1]))}
}

// withEveryKindOfCall has arguments that are variables, repeated, constant,
// parameters, expressions and other results, and a result that is not used.
func withEveryKindOfCall(call func(...model.Expr) []model.Expr) (*model.Model, model.Param, model.Expr) {
	m := model.New()
	x, p := m.Vars("x", 6), m.Param("p", 0.7)
	a, b := call(x[0], x[1]), call(x[2], x[2])
	nested := call(a[0].Mul(b[1]), a[1])
	m.Equal("", a[0], 0)
	m.Equal("", b[0].Mul(b[1]), 0)
	m.Equal("", call(model.Const(2.5), x[3])[1].Add(call(x[4], p.Expr)[0]), 0)
	m.Equal("", call(p.Square(), p.Expr)[1].Mul(x[5]), 0)
	objective := model.SumSquares(nested...).Add(nested[0]).Add(model.Exp(x[5]))
	m.Minimize(objective)
	return m, p, objective
}

func TestACalledFunctionGivesWhatItsAlgebraDoes(t *testing.T) {
	algebra, algebraParam, _ := withEveryKindOfCall(polarAsAlgebra)
	want, x, w, v := newProbe(t, algebra, 1), wave(6, 1, 0.5), wave(5, 0.2, 1), wave(6, 0, 1)
	byParam := func(p probe, param model.Param) []float64 {
		all := make([]float64, 11)
		df, err := p.e.(nlp.ParameterEvaluator).ParameterDerivatives(all[:6], all[6:10], x, w[4], w[:4], param)
		require.NoError(t, err)
		all[10] = df
		return all
	}
	for given, tolerance := range [][2]float64{{1e-9, 1e-3}, {1e-14, 1e-8}, {1e-14, 1e-14}} {
		t.Run(fmt.Sprint(given, " derivatives given"), func(t *testing.T) {
			f := polar()
			if given < 2 {
				f.Hessian = nil
			}
			if given < 1 {
				f.Jacobian = nil
			}
			m, param, objective := withEveryKindOfCall(f.CallMany)
			got := newProbe(t, m, 1)
			assert.Equal(t, given == 0, got.d.DerivativeError > 0)
			assert.ElementsMatch(t, places(want.d.Jacobian), places(got.d.Jacobian))
			requireClose(t, want.values(x), got.values(x), 1e-14, "values")
			requireClose(t, want.values(x)[4:], []float64{objective.Value(at(x...))}, 1e-14, "Value")
			requireClose(t, want.gradient(x, w), got.gradient(x, w), tolerance[0], "gradient")
			requireClose(t, want.hessianTimes(x, w, v), got.hessianTimes(x, w, v), tolerance[1], "Hessian")
			requireClose(t, byParam(want, algebraParam), byParam(got, param), tolerance[1], "derivative by a parameter")
		})
	}
}

func TestDifferencesFitTheArgumentsUnits(t *testing.T) {
	for _, unit := range []float64{1e-9, 1, 1e9} {
		for _, start := range []float64{0, 1e-3 * unit, unit} {
			f := &model.Func{Value: func(x []float64) float64 { return math.Exp(x[0] / unit) }}
			got := jet(t, start, func(m *model.Model, x model.Expr) model.Expr {
				m.SetStart(x, start)
				m.SetBounds(x, 0, 5*unit)
				return f.Call(x)
			})
			want := math.Exp(start / unit)
			assert.InEpsilon(t, want/unit, got[1], 1e-3, "unit %v, start %v", unit, start)
			assert.InEpsilon(t, want/unit/unit, got[2], 1e-2, "unit %v, start %v", unit, start)
		}
	}
}

// valley is least at (1, 1) or, as here, on the bound x = 0.5.
func valley(f *model.Func) *model.Model {
	m := model.New()
	x, y := m.Var("x", model.Bounds(-2, 0.5), model.Start(-1)), m.Var("y", model.Lower(0), model.Start(2))
	m.Minimize(f.Call(x, y))
	m.AtMost("same call", f.Call(x, y), 1e3)
	m.AtMost("same values", f.Call(x, y.Scale(0.5).Scale(2)), 1e3)
	return m
}

func rosenbrock(x []float64) float64 {
	a, b := x[1]-x[0]*x[0], 1-x[0]
	return 100*a*a + b*b
}

func TestASolveCallsInsideTheBoundsAndOnceAtEachPoint(t *testing.T) {
	seen := map[[2]float64]bool{}
	m := valley(&model.Func{Value: func(x []float64) float64 {
		assert.True(t, -2 <= x[0] && x[0] <= 0.5, x)
		assert.False(t, seen[[2]float64(x)], x)
		seen[[2]float64(x)] = true
		return rosenbrock(x)
	}})
	result, err := barrier.Solve(t.Context(), m, nil)
	require.NoError(t, err)
	assert.True(t, result.Status.Solved(), result.Message)
	assert.InDeltaSlice(t, []float64{0.5, 0.25}, result.X, 1e-6)
}

func TestCallsAreCountedLimitedAndCanceled(t *testing.T) {
	calls := 0
	m := valley(&model.Func{Value: func(x []float64) float64 { calls++; return rosenbrock(x) }})
	p, x, w := newProbe(t, m, 1), []float64{-1, 2}, []float64{1, 1, 1}
	e := p.e.(nlp.BlackBoxEvaluator)
	e.Begin(t.Context(), 0)
	p.everything(x, w)
	assert.Equal(t, []int{6, 6}, []int{calls, e.Calls()}, "the point, two for each argument, and a corner")

	g, jac := make([]float64, 2), make([]float64, 4)
	e.Begin(t.Context(), 3)
	require.ErrorIs(t, e.Derivatives(g, jac, x), nlp.ErrCallLimit)
	assert.Equal(t, []int{9, 3}, []int{calls, e.Calls()})

	ctx, cancel := context.WithCancel(t.Context())
	e.Begin(ctx, 0)
	cancel()
	require.ErrorIs(t, e.Derivatives(g, jac, x), context.Canceled)
	assert.Equal(t, 9, calls)

	m.OmitHessian()
	firstOrder, err := m.NewEvaluator(1)
	require.NoError(t, err)
	assert.Implements(t, (*nlp.BlackBoxEvaluator)(nil), firstOrder)
	assert.NotImplements(t, (*nlp.HessianEvaluator)(nil), firstOrder)
}

func TestSolvesThatRunAtOnceTakeTurns(t *testing.T) {
	var inside atomic.Int32
	f := &model.Func{Value: func(x []float64) float64 {
		assert.EqualValues(t, 1, inside.Add(1))
		defer inside.Add(-1)
		runtime.Gosched()
		return rosenbrock(x)
	}}
	var solves sync.WaitGroup
	for range 4 {
		m := valley(f)
		solves.Go(func() { newProbe(t, m, 2).everything([]float64{-1, 2}, []float64{1, 1, 1}) })
	}
	solves.Wait()
}

func TestAConcurrentFunctionDoesNotWait(t *testing.T) {
	var both, solves sync.WaitGroup
	both.Add(2)
	m := valley(&model.Func{Concurrent: true, Value: func([]float64) float64 { both.Done(); both.Wait(); return 7 }})
	for range 2 {
		solves.Go(func() { assert.Equal(t, []float64{7, 7, 7}, newProbe(t, m, 1).values([]float64{0, 1})) })
	}
	solves.Wait()
}

func TestWhereAFunctionIsUndefinedTheStepIsShortenedAndOtherErrorsEndTheSolve(t *testing.T) {
	errBroken := errors.New("broken")
	for _, failure := range []error{nil, fmt.Errorf("negative: %w", nlp.ErrUndefined), errBroken} {
		failures := 0
		log := &model.Func{Name: "ln", Values: func(y, x []float64) error {
			if y[0] = math.Log(x[0]); x[0] < 0 {
				failures++
				return failure
			}
			return nil
		}}
		m := model.New()
		x := m.Var("x", model.Start(30))
		m.Minimize(x.Sub(log.Call(x)))
		result, err := barrier.Solve(t.Context(), m, nil)
		assert.Positive(t, failures)
		if errors.Is(failure, errBroken) {
			require.ErrorIs(t, err, errBroken)
			require.ErrorContains(t, err, "function ln at [-")
			continue
		}
		require.NoError(t, err)
		assert.InDelta(t, 1, result.X[0], 1e-6)
	}
}

func TestAFunctionNeverSeesNaNAndAnUnusedOneDoesNoHarm(t *testing.T) {
	never := &model.Func{Value: func([]float64) float64 { t.Error("called"); return 0 }}
	undefined := &model.Func{Values: func(_, _ []float64) error { return nlp.ErrUndefined }}
	assert.Equal(t, []float64{4, -4, 2}, jet(t, -2, func(_ *model.Model, x model.Expr) model.Expr {
		return model.If(model.Less(x, model.Const(0)), x.Square(), never.Call(model.Log(x)).Mul(undefined.Call(x)))
	}))
}

func TestGivenDerivativesCanBeChecked(t *testing.T) {
	for _, slope := range []float64{2, 3} {
		m := model.New()
		x := m.Vars("x", 2, model.Start(1.5))
		f := &model.Func{
			Value:    func(x []float64) float64 { return x[0] * x[0] },
			Gradient: func(g, x []float64) { g[0] = slope * x[0] },
		}
		m.Equal("area", f.Call(x[1]).Add(x[0]), 0)
		report, err := nlp.CheckDerivatives(t.Context(), m, nil)
		require.NoError(t, err)
		assert.Equal(t, slope == 3, len(report.Mismatches) > 0, report)
	}
}

func TestMistakesWithFunctionsAreNamed(t *testing.T) {
	x := model.New().Var("x")
	value, failing := func([]float64) float64 { return 1 }, func(_, _ []float64) error { return errors.New("broken") }
	for want, e := range map[string]model.Expr{
		"a Func is nil": (*model.Func)(nil).Call(x),
		"function f needs either Value or Values":           new(model.Func).Call(x),
		"function f was given no arguments":                 (&model.Func{Value: value}).Call(),
		"function f cannot have -1 results":                 (&model.Func{Value: value, Results: -1}).Call(x),
		"has 2 results, so it needs Values and Jacobian":    (&model.Func{Value: value, Results: 2}).CallMany(x)[1],
		"has a Noise of 1":                                  (&model.Func{Value: value, Noise: 1}).Call(x),
		"function f at [2]: broken":                         (&model.Func{Values: failing}).Call(model.Const(2)),
		"function polar takes 2 arguments, but was given 1": polar().CallMany(x)[1],
		"has 2 results, so it needs CallMany":               polar().Call(x, x),
		"uses an expression of another model":               polar().CallMany(x, model.New().Var("y"))[1],
	} {
		require.ErrorContains(t, e.Err(), want)
	}
	folded, _ := polar().CallMany(model.Const(2), model.Const(0))[0].Constant()
	assert.Equal(t, 2.0, folded)
}

func TestASolveKeepsToItsLimitOnCalls(t *testing.T) {
	calls := 0
	m := valley(&model.Func{Value: func(x []float64) float64 { calls++; return rosenbrock(x) }})
	result, err := barrier.Solve(t.Context(), m, &barrier.Settings{MaxEvaluations: 20})
	require.NoError(t, err)
	assert.Equal(t, nlp.IterationLimit, result.Status)
	assert.Equal(t, []int{20, 20}, []int{calls, result.Counts.Calls})
}

func TestASolutionIsDifferentiatedThroughAFunctionAfterTheContextHasEnded(t *testing.T) {
	m := model.New()
	x, p := m.Var("x"), m.Param("p", 2)
	f := &model.Func{Value: func(x []float64) float64 { return math.Cosh(x[0] - x[1]*x[1]) }}
	m.Minimize(f.Call(x, p.Expr))
	solver, err := barrier.NewSolver(m, &barrier.Settings{TimeLimit: time.Hour})
	require.NoError(t, err)
	_, err = solver.Solve(t.Context())
	require.NoError(t, err)
	slope, err := solver.Sensitivity(t.Context(), p)
	require.NoError(t, err)
	assert.InDelta(t, 4, slope.X[0], 1e-3)
}

func TestAFunctionUnderAnAbsoluteValueIsCountedAndStaysInsideTheBounds(t *testing.T) {
	m := model.New()
	x := m.Vars("x", 2, model.Bounds(0, 9), model.Start(1))
	calls := 0
	root := &model.Func{Value: func(x []float64) float64 {
		calls++
		assert.True(t, 0 <= x[0] && x[0] <= 9, x)
		return math.Sqrt(x[0])
	}}
	m.Minimize(model.Abs(root.Call(x[0]).AddConst(-2)).Add(model.Abs(root.Call(x[1]).AddConst(-4))))
	result := solve(m)
	assert.InDeltaSlice(t, []float64{4, 9}, result.X, 1e-5)
	assert.Equal(t, calls, result.Counts.Calls)
}

func TestASecondSolveSeesTheDataThatAFunctionNowReads(t *testing.T) {
	m, target := model.New(), 0.0
	f := &model.Func{Value: func(x []float64) float64 { return math.Cosh(x[0] - target) }}
	m.Minimize(f.Call(m.Var("x")))
	solver, err := barrier.NewSolver(m, nil)
	require.NoError(t, err)
	for _, target = range []float64{0, 2} {
		result, err := solver.Solve(t.Context())
		require.NoError(t, err)
		assert.InDelta(t, target, result.X[0], 1e-6)
	}
}
