package barrier_test

import (
	"context"
	"errors"
	"math"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.uber.org/zap"
	"go.uber.org/zap/zaptest/observer"
	"gonum.org/v1/gonum/mat"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/dense"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

// productOnSphere is problem 71 of Hock and Schittkowski.
func productOnSphere() *model.Model {
	m := model.New()
	x := m.Vars("x", 4, model.Bounds(1, 5), model.Start(1, 5, 5, 1))
	m.Minimize(x[0].Mul(x[3]).Mul(model.Sum(x[:3]...)).Add(x[2]))
	m.AtLeast("product", model.Prod(x...), 25)
	m.Equal("sphere", model.SumSquares(x...), 40)
	return m
}

const productOnSphereOptimum = 17.0140173

// endsAs solves p and requires a status.
func endsAs(t *testing.T, want nlp.Status, p nlp.Problem, settings *barrier.Settings) *nlp.Result {
	t.Helper()
	result, err := barrier.Solve(t.Context(), p, settings)
	require.NoError(t, err)
	require.Equal(t, want.String(), result.Status.String(), result.Message)
	return result
}

func TestResultHoldsThePointAndAllMultipliers(t *testing.T) {
	for _, strategy := range []barrier.MuStrategy{barrier.AdaptiveMu, barrier.MonotoneMu} {
		result := endsAs(t, nlp.Optimal, productOnSphere(), &barrier.Settings{MuStrategy: strategy})
		assert.InDelta(t, productOnSphereOptimum, result.Objective, 1e-6)
		assert.InDeltaSlice(t, []float64{1, 4.7429996, 3.8211500, 1.3794083}, result.X, 1e-6)
		assert.InDeltaSlice(t, []float64{25, 40}, result.C, 1e-6)
		assert.InDeltaSlice(t, []float64{-0.5522937, 0.1614686}, result.Y, 1e-6)
		assert.InDeltaSlice(t, []float64{1.0878712, 0, 0, 0}, result.ZLower, 1e-6)
		assert.InDeltaSlice(t, []float64{0, 0, 0, 0}, result.ZUpper, 1e-6)
		assert.GreaterOrEqual(t, result.Counts.Factorizations, result.Iterations)
	}
}

func TestMaximizationHasTheMultipliersOfTheMinimization(t *testing.T) {
	m := model.New()
	x, y := m.Var("x", model.Upper(1)), m.Var("y")
	m.Maximize(x.Scale(3000).Add(y.Scale(1000)))
	m.AtMost("sum", x.Add(y), 5)
	result := endsAs(t, nlp.Optimal, m, nil)
	assert.InDelta(t, 7000, result.Objective, 1e-3)
	assert.InDelta(t, 1000, result.Y[0], 1e-4)
	assert.InDelta(t, 2000, result.ZUpper[0], 1e-4)
}

func TestScalingDoesNotShowInTheResult(t *testing.T) {
	want := endsAs(t, nlp.Optimal, productOnSphere(), &barrier.Settings{Scaling: &barrier.Scaling{}})
	scaling := &barrier.Scaling{Objective: 10, Rows: []float64{0.1, 7}, Variables: []float64{3, 0, 0.2, 5}}
	got := endsAs(t, nlp.Optimal, productOnSphere(), &barrier.Settings{Scaling: scaling})
	assert.NotEqual(t, want.X, got.X, "the path differs")
	assert.InDeltaSlice(t, want.X, got.X, 1e-6)
	assert.InDeltaSlice(t, want.Y, got.Y, 1e-6)
	assert.InDeltaSlice(t, want.ZLower, got.ZLower, 1e-6)
}

func TestProblemsWithPartsMissing(t *testing.T) {
	t.Run("no objective", func(t *testing.T) {
		m := model.New()
		m.Equal("root", m.Var("x", model.Start(1)).Square(), 2)
		assert.InDelta(t, math.Sqrt2, endsAs(t, nlp.Optimal, m, nil).X[0], 1e-8)
	})
	t.Run("no free variable", func(t *testing.T) {
		m := model.New()
		x := m.Var("x", model.Bounds(2, 2))
		m.Minimize(x.Square())
		m.AtMost("cap", x, 3)
		result := endsAs(t, nlp.Optimal, m, nil)
		assert.Zero(t, result.Iterations)
		assert.InDelta(t, 4, result.ZLower[0], 0)
	})
	t.Run("no variable", func(t *testing.T) {
		assert.Empty(t, endsAs(t, nlp.Optimal, model.New(), nil).X)
	})
	t.Run("no interior", func(t *testing.T) {
		m := model.New()
		x := m.Vars("x", 3, model.Lower(0), model.Start(1))
		m.Minimize(x[2].AddConst(-1).Square().Sub(x[0]))
		m.Equal("none", x[0].Add(x[1]), 0)
		assert.InDeltaSlice(t, []float64{0, 0, 1}, endsAs(t, nlp.Optimal, m, nil).X, 1e-6)
	})
}

func TestAwkwardBounds(t *testing.T) {
	for name, bounds := range map[string][2]float64{
		"far from the origin": {1e9, 2e9}, "nearly equal": {3, 3 + 1e-12}, "one digit apart": {3, math.Nextafter(3, 4)},
		"huge": {2, 1e18}, "as good as infinite": {2, 1e30},
	} {
		m := model.New()
		m.Minimize(m.Var("x", model.Bounds(bounds[0], bounds[1])).Square())
		x := endsAs(t, nlp.Optimal, m, nil).X[0]
		assert.GreaterOrEqual(t, x, bounds[0], name)
		assert.InEpsilon(t, bounds[0], x, 1e-8, name)
	}
}

func TestUnboundedIsToldFromFar(t *testing.T) {
	downhill := func(until float64) *model.Model {
		m := model.New()
		x, y := m.Var("x", model.Upper(until)), m.Var("y")
		m.Minimize(x.Neg())
		m.Equal("tie", x.Sub(y), 1)
		return m
	}
	assert.Contains(t, endsAs(t, nlp.Unbounded, downhill(math.Inf(1)), nil).Message, "x (")
	assert.InEpsilon(t, 1e12, endsAs(t, nlp.Optimal, downhill(1e12), nil).X[0], 1e-9)
}

func TestUndefinedStart(t *testing.T) {
	t.Run("is moved", func(t *testing.T) {
		m := model.New()
		x := m.Var("x")
		m.Minimize(x.Sub(model.Log(x)))
		assert.InDelta(t, 1, endsAs(t, nlp.Optimal, m, nil).X[0], 1e-7)
	})
	t.Run("is named", func(t *testing.T) {
		m := model.New()
		m.AtLeast("depth", model.Sqrt(m.Var("x", model.Bounds(-5, -1))), 1)
		result := endsAs(t, nlp.EvaluationError, m, nil)
		assert.Contains(t, result.Message, "row depth is not finite")
		assert.Equal(t, []float64{-1}, result.X)
	})
}

func TestLimitsKeepTheBestPoint(t *testing.T) {
	assert.Equal(t, 3, endsAs(t, nlp.IterationLimit, productOnSphere(), &barrier.Settings{MaxIterations: 3}).Iterations)
	assert.Zero(t, endsAs(t, nlp.IterationLimit, productOnSphere(), &barrier.Settings{MaxIterations: -1}).Iterations)
	needed := endsAs(t, nlp.Optimal, productOnSphere(), nil).Iterations
	endsAs(t, nlp.Optimal, productOnSphere(), &barrier.Settings{MaxIterations: needed})

	result := endsAs(t, nlp.TimeLimit, productOnSphere(), &barrier.Settings{TimeLimit: time.Nanosecond})
	assert.InDelta(t, 16, result.Objective, 2, "the start, pushed inside its bounds")

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	least := math.Inf(1)
	result, err := barrier.Solve(ctx, productOnSphere(), &barrier.Settings{Callback: func(it *barrier.Iterate) bool {
		if least = min(least, it.Residuals.Violation); it.Iteration == 2 {
			cancel()
		}
		return true
	}})
	require.NoError(t, err)
	assert.Equal(t, nlp.Canceled, result.Status)
	assert.InDelta(t, least, result.Residuals.Violation, 0)
}

func TestFailingFunctionGivesAResultAndItsError(t *testing.T) {
	broken, calls := errors.New("the simulation broke"), 0
	result, err := barrier.Solve(t.Context(), &nlp.Funcs{Start: []float64{3}, Values: func(_, x []float64) (float64, error) {
		if calls++; calls > 8 {
			return 0, broken
		}
		return math.Cosh(x[0]), nil
	}}, nil)
	require.ErrorIs(t, err, broken)
	assert.Equal(t, nlp.EvaluationError, result.Status)
	assert.InDelta(t, math.Cosh(result.X[0]), result.Objective, 0)
}

func TestBadSettingsAreNamed(t *testing.T) {
	for want, settings := range map[string]barrier.Settings{
		"the tolerance is NaN":             {Tolerance: math.NaN()},
		"the acceptable tolerance is -1":   {AcceptableTolerance: -1},
		"the initial mu is +Inf":           {InitialMu: math.Inf(1)},
		"the time limit is -1s":            {TimeLimit: -time.Second},
		"the number of threads is -2":      {Threads: -2},
		"no Hessian setting 9":             {Hessian: 9},
		"no mu strategy 9":                 {MuStrategy: 9},
		"scaling factor of sphere cannot":  {Scaling: &barrier.Scaling{Rows: []float64{1, -1}}},
		"the warm start has 1 variables":   {WarmStart: &nlp.Point{X: []float64{1}}},
		"row multiplier of product cannot": {WarmStart: &nlp.Point{X: make([]float64, 4), Y: []float64{math.NaN(), 0}}},
	} {
		result, err := barrier.Solve(t.Context(), productOnSphere(), &settings)
		require.ErrorContains(t, err, want)
		assert.Nil(t, result)
	}
}

func TestSmallUnitsDoNotEndASolveAtItsStart(t *testing.T) {
	for _, units := range [][2]float64{{1e-12, 1}, {1, 1e9}, {1e-12, 1e12}} {
		m := model.New()
		x := m.Vars("x", 2, model.Start(units[1]/4))
		u, v := x[0].Scale(1/units[1]), x[1].Scale(1/units[1])
		m.Minimize(model.SumSquares(u.AddConst(-1), v.AddConst(-2)).Scale(units[0]))
		m.AtMost("sum", u.Add(v), 2)
		assert.InEpsilonSlice(t, []float64{0.5 * units[1], 1.5 * units[1]}, endsAs(t, nlp.Optimal, m, nil).X, 1e-6, units)
	}
}

func TestASecondDerivativeThatIsNotFiniteIsNamed(t *testing.T) {
	result, err := barrier.Solve(t.Context(), &nlp.Funcs{
		Start:     []float64{0, 0},
		Objective: func(x []float64) float64 { return 1 + (x[0]-1)*(x[0]-1) + math.Pi*(x[1]-2)*(x[1]-2) },
		Hessian:   func(h *mat.SymDense, _ []float64, _ float64, _ []float64) { h.SetSym(1, 1, math.NaN()) },
	}, nil)
	require.NoError(t, err)
	assert.Contains(t, result.Message, "the second derivative by x[1] and x[1] is not finite")
}

func TestALogSaysWhyTheBackendGaveUp(t *testing.T) {
	core, entries := observer.New(zap.DebugLevel)
	_, err := barrier.Solve(t.Context(), productOnSphere(), &barrier.Settings{KKT: dense.Backend{MaxBytes: 10}, Logger: zap.New(core)})
	require.ErrorIs(t, err, linalg.ErrTooLarge)
	last, ok := entries.All()[entries.Len()-1].ContextMap()["interior"].(map[string]any)
	require.True(t, ok)
	assert.Equal(t, "aborted", last["kind"])
	assert.Equal(t, err.Error(), last["message"])
}
