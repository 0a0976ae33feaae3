package main

import (
	"bytes"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/cutest"
	"github.com/interior/interior/eqsolver/eqsolvertest"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

func Example() {
	main()
	// Output: optimal: f = 17.0140 at x = [1.000 4.743 3.821 1.379]
}

func TestConforms(t *testing.T) {
	assert.NoError(t, eqsolvertest.Check(trustRegion{}))
}

func solve(t *testing.T, p nlp.Problem, settings barrier.Settings) *nlp.Result {
	t.Helper()
	settings.Inner = trustRegion{}
	result, err := barrier.Solve(t.Context(), p, &settings)
	require.NoError(t, err)
	return result
}

func load(t *testing.T, name string) nlp.Problem {
	t.Helper()
	p, err := cutest.Load(name, nil)
	require.NoError(t, err)
	return p
}

func TestItSolvesMostBuiltinProblemsWithEveryHessian(t *testing.T) {
	for _, hessian := range []barrier.Hessian{barrier.ExactHessian, barrier.BFGS, barrier.LBFGS} {
		var missed []string
		steps := 0
		for _, p := range cutest.Builtin() {
			result := solve(t, load(t, p.Name), barrier.Settings{Hessian: hessian, MaxIterations: 300})
			if steps += result.Iterations; !result.Status.Solved() || math.Abs(result.Objective-p.Optimum) > 1e-5*max(1, math.Abs(p.Optimum)) {
				missed = append(missed, p.Name+" "+result.Status.String())
			}
		}
		t.Logf("%v: %d steps, and misses %q", hessian, steps, missed)
		assert.LessOrEqual(t, len(missed), len(cutest.Builtin())/10, hessian)
	}
}

func TestTheOuterLoopTellsProblemsWithoutASolution(t *testing.T) {
	for name, c := range map[string]struct {
		build func(m *model.Model, x, y model.Expr)
		want  nlp.Status
	}{
		"a disc and a far line": {func(m *model.Model, x, y model.Expr) {
			m.Minimize(x.Sub(y))
			m.AtMost("disc", model.SumSquares(x, y), 1)
			m.AtLeast("line", x.Add(y), 3)
		}, nlp.Infeasible},
		"two discs": {func(m *model.Model, x, y model.Expr) {
			m.Minimize(x.Sub(y))
			m.AtMost("left", model.SumSquares(x, y), 1)
			m.AtMost("right", model.SumSquares(x.Sub(model.Const(3)), y), 1)
		}, nlp.Infeasible},
		"parallel lines": {func(m *model.Model, x, y model.Expr) {
			m.Minimize(model.SumSquares(x, y))
			m.Equal("one", x.Add(y), 1)
			m.Equal("two", x.Add(y), 2)
		}, nlp.Infeasible},
		"a negative square": {func(m *model.Model, x, y model.Expr) {
			m.Minimize(x)
			m.Equal("circle", model.SumSquares(x, y), -1)
		}, nlp.Infeasible},
		"a row beyond the bounds": {func(m *model.Model, x, y model.Expr) {
			m.SetBounds(x, 0, 1)
			m.SetBounds(y, 0, 1)
			m.Minimize(x)
			m.Equal("product", x.Mul(y), 2)
		}, nlp.Infeasible},
		"a ray": {func(m *model.Model, x, y model.Expr) {
			m.Maximize(x.Add(y))
			m.AtMost("strip", x.Sub(y), 1)
		}, nlp.Unbounded},
		"a saddle": {func(m *model.Model, x, y model.Expr) { m.Minimize(x.Square().Sub(y.Square())) }, nlp.Unbounded},
		"a parabola": {func(m *model.Model, x, y model.Expr) {
			m.Maximize(y)
			m.AtMost("below", y.Sub(x.Square()), 0)
		}, nlp.Unbounded},
	} {
		for _, start := range [][2]float64{{0.5, 0.2}, {-3, 2}, {4, 0.7}, {-0.3, -5}} {
			m := model.New()
			c.build(m, m.Var("x", model.Start(start[0])), m.Var("y", model.Start(start[1])))
			result := solve(t, m, barrier.Settings{MaxIterations: 500, Without: barrier.Presolve})
			assert.Equal(t, c.want, result.Status, "%s from %v: %s", name, start, result.Message)
		}
	}
}

func TestTheLimitHoldsAndEachStepLogsItsRadius(t *testing.T) {
	var log bytes.Buffer
	logger := zap.New(zapcore.NewCore(zapcore.NewJSONEncoder(zap.NewProductionEncoderConfig()), zapcore.AddSync(&log), zap.DebugLevel))
	result := solve(t, load(t, "HS71"), barrier.Settings{MaxIterations: 3, Logger: logger})
	assert.Equal(t, nlp.IterationLimit, result.Status)
	assert.Equal(t, 3, result.Iterations)
	assert.Equal(t, 3, bytes.Count(log.Bytes(), []byte(`"radius"`)))
}
