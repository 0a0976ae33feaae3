package presolve_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/barrier/internal/presolve"
	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

func TestRowOnOneVariableKeepsAFunctionInItsDomain(t *testing.T) {
	m := model.New()
	x := m.Var("x", model.Start(-5))
	m.Minimize(x.Scale(4).Sub(model.Log(x)))
	m.AtMost("floor", x.Scale(-2), -1)
	m.AtMost("ceiling", x, 3)
	result, notes := solve(t, m)
	assert.InDelta(t, 0.5, result.X[0], 1e-7)
	assert.InDeltaSlice(t, []float64{1, 0}, result.Y, 1e-6)
	assert.Equal(t, []float64{0, 0}, []float64{result.ZLower[0], result.ZUpper[0]})
	assert.Contains(t, notes, "rows made bounds: floor and ceiling")
}

func TestFixedValuesPropagateThroughParametersAndFunctions(t *testing.T) {
	m := model.New()
	x, p := m.Vars("x", 5, model.Start(1e9)), m.Param("p", 0.1)
	m.Equal("last", x[3].Sub(x[2]), 1)
	m.Equal("product", x[2].Mul(x[1]), 2)
	m.Equal("exp", x[1].Sub(model.Exp(x[0])), 0)
	m.Equal("first", x[0].Sub(p.Expr), 0)
	m.Minimize(x[4].Sub(x[3]).Square().Add(x[3]))
	result, notes := solve(t, m)
	assert.Equal(t, 0.1, result.X[0])
	assert.InDelta(t, 1+2/math.Exp(0.1), result.X[3], 1e-15)
	assert.Contains(t, notes, "variables fixed: x[0], x[1], x[2] and x[3]")
}

func TestCurvedOrKinkedRowOnOneVariableStays(t *testing.T) {
	for name, row := range map[string]func(model.Expr) model.Expr{
		"square": model.Expr.Square,
		"abs":    model.Abs,
		"min":    func(x model.Expr) model.Expr { return model.Max(x, x.Scale(-3)) },
	} {
		m := model.New()
		x := m.Var("x", model.Start(-0.2))
		m.Minimize(x.AddConst(3).Square())
		m.Between(name, row(x), -1, 1)
		_, notes := solve(t, m)
		assert.NotContains(t, notes, "bounds:", name)
	}
}

func TestDuplicateRowsMergeAndTheTightestHasTheMultiplier(t *testing.T) {
	m := model.New()
	x, fixed := m.Vars("x", 4, model.Start(0.5)), m.Var("fixed", model.Bounds(1, 1))
	m.Minimize(model.Sum(x[0].AddConst(-2).Square(), x[1].AddConst(-2).Square(), x[2], x[3]))
	m.AtMost("loose", x[0].Add(x[1]), 3)
	m.AtLeast("tight", model.Dot([]float64{-0.1, 0.3, -0.1}, []model.Expr{x[1], fixed, x[0]}), 0.1)
	m.AtMost("skew", x[0].Add(x[1].Scale(1+1e-9)), 5)
	m.AtMost("inside", model.SumSquares(x[2], x[3]), 2)
	m.AtLeast("outside", model.SumSquares(x[2], x[3]), 2)
	m.SetStart(x[2], -0.5)
	m.SetStart(x[3], -2)
	result, notes := solve(t, m)
	assert.InDeltaSlice(t, []float64{1, 1, -1, -1, 1}, result.X, 1e-7)
	assert.InDeltaSlice(t, []float64{0, -20, 0, 0.5, 0}, result.Y, 1e-6)
	assert.Contains(t, notes, "duplicate rows merged: outside and tight\n")
}

func TestObjectiveVariableIsSubstituted(t *testing.T) {
	for name, c := range map[string]struct{ sense, slope, lower, upper float64 }{
		"t = f":       {1, 1, 0, 0},
		"t >= f":      {1, 2, 0, math.Inf(1)},
		"-t <= -f":    {1, -2, math.Inf(-1), 0},
		"max, t <= f": {-1, 1, math.Inf(-1), 0},
	} {
		m := model.New()
		x, part, total := m.Vars("x", 2), m.Var("part"), m.Var("total")
		f := model.SumSquares(x[0].AddConst(-1e3), x[1].Sub(x[0])).AddConst(5).Scale(c.sense)
		m.Between("part", part.Sub(f).Scale(c.slope), c.lower, c.upper)
		m.Equal("total", total.Sub(part.Scale(3)), 1)
		if m.Minimize(total); c.sense < 0 {
			m.Maximize(total)
		}
		result, notes := solve(t, m)
		assert.InDeltaSlice(t, []float64{1e3, 1e3, 5 * c.sense, 1 + 15*c.sense}, result.X, 1e-6, name)
		assert.Contains(t, notes, "substituted into the objective: total and part", name)
	}
}

func TestVariableThatIsMoreThanTheObjectiveStays(t *testing.T) {
	for name, change := range map[string]func(m *model.Model, t, x model.Expr){
		"bounded":   func(m *model.Model, t, _ model.Expr) { m.SetBounds(t, 1, 9) },
		"two rows":  func(m *model.Model, t, x model.Expr) { m.AtLeast("", t.Add(x), 2) },
		"nonlinear": func(m *model.Model, t, _ model.Expr) { m.Minimize(t.Add(t.AddConst(-4).Square())) },
	} {
		m := model.New()
		v, x := m.Var("t"), m.Var("x", model.Start(1))
		m.Minimize(v)
		m.AtLeast("", v.Sub(x.Square()), 0)
		change(m, v, x)
		_, notes := solve(t, m)
		assert.NotContains(t, notes, "substituted", name)
	}
}

func TestSumOfSquaresBehindTheObjectiveVariableIsRecognized(t *testing.T) {
	m := model.New()
	v, x := m.Var("t"), m.Var("x")
	m.Minimize(v.Scale(3))
	m.Equal("", v.Sub(model.Exp(x).AddConst(-5).Square()), 0)
	d, err := m.Describe()
	require.NoError(t, err)
	e, err := m.NewEvaluator(1)
	require.NoError(t, err)
	var p presolve.Presolver
	_, err = p.Run(t.Context(), &d, e.(presolve.Graph), 1e-7)
	require.NoError(t, err)

	assert.False(t, e.(nlp.GaussNewtonEvaluator).SumOfSquares())
	squares, h := p.Evaluator.(nlp.GaussNewtonEvaluator), make([]float64, 1)
	assert.True(t, squares.SumOfSquares())
	require.NoError(t, squares.GaussNewton(h, []float64{0, 1}, 1, []float64{0}))
	assert.InDelta(t, 3*2*math.E*math.E, h[0], 1e-12)
}

func TestConflictIsProvedInAnyUnits(t *testing.T) {
	for _, unit := range []float64{1e-12, 1, 1e12} {
		m := model.New()
		x, y, z := m.Var("x"), m.Var("y"), m.Var("z", model.Upper(unit))
		m.AtLeast("harmless", x.Add(y).Add(z), -unit)
		m.Equal("x", x.Scale(1e3), 1e3*unit)
		m.Equal("y", y.Sub(x), 0)
		m.AtLeast("z", z.Sub(y), 1e-5*unit)
		result := watch(t, m, barrier.Settings{}).endsAs(nlp.Infeasible)
		assert.Contains(t, result.Message, "rows x, y and z cannot all hold within the bounds of z")
		assert.InDeltaSlice(t, []float64{0, -1e-3, -1, -1}, result.Y, 1e-12)
		assert.Equal(t, []float64{0, 0, 1}, result.ZUpper)
		assert.Zero(t, result.Iterations)
		checkValues(t, m, result)

		m = model.New()
		x, y = m.Var("x"), m.Var("y")
		m.AtLeast("demand", x.Add(y), 1.000001*unit)
		m.AtLeast("supply", y.Add(x).Neg(), -unit)
		result = watch(t, m, barrier.Settings{}).endsAs(nlp.Infeasible)
		assert.Contains(t, result.Message, "rows demand and supply contradict each other")
		assert.InEpsilon(t, 1.0000005*unit, result.C[0], 1e-12)
	}
}

func TestRoundingIsNoConflict(t *testing.T) {
	for _, unit := range []float64{1e-12, 1, 1e6} {
		m := model.New()
		x := m.Vars("x", 6, model.Lower(0))
		m.Minimize(model.Sum(x...).Scale(1 / unit))
		m.Equal("", x[0], 0.1*unit)
		m.Equal("", x[1], 0.2*unit)
		m.Equal("", model.Sum(x[:3]...), 0.3*unit)
		m.Equal("", x[3].Sub(x[2]), 0)
		m.AtLeast("", x[4].Scale(3), unit)
		m.AtMost("", x[4], 0.333333333333*unit)
		m.AtMost("", x[5], -1e-17*unit)
		result := watch(t, m, barrier.Settings{}).endsAs(nlp.Optimal)
		assert.InEpsilon(t, 0.3+1.0/3, result.Objective, 1e-9)
	}
}

// Substituting forwards would multiply each rounding error by 10 in every row.
func TestUnstableRecurrenceIsLeftToTheSolver(t *testing.T) {
	m := model.New()
	x := m.Vars("x", 40, model.Bounds(0, 1))
	m.Minimize(x[39])
	m.Equal("", x[0].Scale(9), 1)
	for k := range 39 {
		m.Equal("", x[k+1].Sub(x[k].Scale(10)), -1)
	}
	result := watch(t, m, barrier.Settings{}).run()
	require.True(t, result.Status.Solved(), result.Message)
	assert.InDelta(t, 1.0/9, result.X[20], 1e-6)
}

func TestProblemAsWrittenIsSolvedIfAFixedValueLeavesTheDomain(t *testing.T) {
	m := model.New()
	x, y := m.Var("x", model.Lower(0), model.Start(1)), m.Var("y")
	m.Minimize(x.Square().Mul(model.Log(x)).Add(y.AddConst(-1).Square()))
	m.AtMost("", x, 0)
	w := watch(t, m, barrier.Settings{})
	result := w.run()
	require.True(t, result.Status.Solved(), result.Message)
	assert.InDelta(t, 0, result.Objective, 1e-6)
	assert.Contains(t, w.notes, "without presolve")
}

func TestPresolveCanBeTurnedOffAndIsForPublishedMethods(t *testing.T) {
	m := model.New()
	x := m.Vars("x", 2)
	m.Minimize(model.SumSquares(x...))
	m.Equal("", x[0], 1)
	for _, settings := range []barrier.Settings{without, {Inner: eqsolver.AlgorithmAPaper{}}} {
		w := watch(t, m, settings)
		w.endsAs(nlp.Optimal)
		assert.NotContains(t, w.notes, "bounds")
	}
	_, notes := solve(t, m)
	assert.Contains(t, notes, "bounds")
}

func TestLongChainOfProductsIsFixedToItsEnd(t *testing.T) {
	m := model.New()
	x := m.Vars("x", 30, model.Start(1))
	m.Equal("", x[0], 2)
	for k := range x[1:] {
		m.Equal("", x[k].Mul(x[k+1]), 6)
	}
	m.Minimize(x[29])
	result, _ := solve(t, m)
	assert.Zero(t, result.Iterations)
	assert.InDelta(t, 3, result.Objective, 1e-12)
}
