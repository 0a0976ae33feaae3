package model_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

func TestDescriptionHasWhatWasBuilt(t *testing.T) {
	m, inf := model.New(), math.Inf(1)
	m.SetName("plant")
	a := m.Var("a", model.Lower(1))
	m.Vars("none", 0)
	b := m.Vars("b", 2, model.Bounds(-1, 2), model.Upper(3, 4), model.Start(5))
	m.Var("")
	m.Maximize(a)
	m.Equal("e", a, 1)
	m.AtLeast("l", b[0], 2)
	m.AtMost("", b[1], 3)
	last := m.Between("r", model.Const(4.5), 4, 5)

	d := newProbe(t, m, 1).d
	assert.Equal(t, "plant", d.Name)
	assert.True(t, d.Maximize)
	assert.Equal(t, [][]float64{{0, 5, 5, 0}, {1, -1, -1, -inf}, {inf, 3, 4, inf}, {1, 2, -inf, 4}, {1, inf, 3, 5}},
		[][]float64{d.Start, d.Lower, d.Upper, d.RowLower, d.RowUpper})
	assert.Equal(t, []string{"a", "b[0]", "b[1]", "x[3]", "l", "c[2]"},
		[]string{d.VariableName(0), d.VariableName(1), d.VariableName(2), d.VariableName(3), d.RowName(1), d.RowName(2)})
	assert.Equal(t, []int{2, -1, 3}, []int{b[1].Index(), a.Neg().Index(), last.Index()})
}

func TestEmptyModelsAndListsWork(t *testing.T) {
	var m model.Model
	assert.Equal(t, []float64{0}, newProbe(t, &m, 1).values(nil))
	m.Minimize(model.Sum().Add(model.Prod()).Add(model.Dot(nil, nil)).Add(model.SumSquares()))
	assert.Equal(t, []float64{1}, newProbe(t, &m, 1).values(nil))
}

func TestMistakesAreNamed(t *testing.T) {
	other, nan := model.New().Var("y"), math.NaN()
	type e = model.Expr
	for want, build := range map[string]func(m *model.Model, x e){
		"the objective uses a zero Expr":                   func(m *model.Model, x e) { m.Minimize(model.Sin(model.Sum(x, e{}))) },
		"the objective uses an expression of another":      func(m *model.Model, _ e) { m.Minimize(other) },
		"row flow uses an expression of another model":     func(m *model.Model, x e) { m.Equal("flow", x.Mul(other), 0) },
		"row c[0] has a constant that is NaN":              func(m *model.Model, x e) { m.Equal("", x.Scale(nan), 0) },
		"row dot has a constant that is NaN":               func(m *model.Model, x e) { m.Equal("dot", model.Dot([]float64{nan}, []e{x}), 0) },
		"the objective has a constant that is NaN":         func(m *model.Model, x e) { m.Minimize(x.Add(model.Log(model.Const(-1)))) },
		"has a Dot of slices that differ in length":        func(m *model.Model, x e) { m.Minimize(model.Dot([]float64{1, 2}, []e{x})) },
		"has a Min or Max of no expressions":               func(m *model.Model, _ e) { m.Minimize(model.Max()) },
		`"v" has 3 variables but 2 start values`:           func(m *model.Model, _ e) { m.Vars("v", 3, model.Start(1, 2)) },
		`"v" has 3 variables but 0 lower bounds`:           func(m *model.Model, _ e) { m.Vars("v", 3, model.Lower()) },
		`there cannot be -1 variables "v"`:                 func(m *model.Model, _ e) { m.Vars("v", -1) },
		"the start of variable v[1] is NaN":                func(m *model.Model, _ e) { m.Vars("v", 2, model.Start(0, nan)) },
		"a bound of variable x is NaN":                     func(m *model.Model, x e) { m.SetBounds(x, 0, nan) },
		"a bound of row cap is NaN":                        func(m *model.Model, x e) { m.AtMost("cap", x, nan) },
		`parameter "p" is NaN`:                             func(m *model.Model, _ e) { m.Param("p", 1).Set(nan) },
		"SetStart was given an expression that is not a":   func(m *model.Model, x e) { m.SetStart(x.Neg(), 1) },
		"SetBounds was given an expression that is not a ": func(m *model.Model, _ e) { m.SetBounds(other, 0, 1) },
	} {
		m := model.New()
		build(m, m.Var("x"))
		assert.ErrorContains(t, describeError(t, m), want)
	}
}

func TestDataChangesWithoutCompilingAgain(t *testing.T) {
	m := model.New()
	x, target := m.Var("x"), m.Param("target", 1)
	m.Minimize(x.Sub(target.Expr).Square())
	row := m.AtMost("", x.Add(target.Expr), 9)
	p := newProbe(t, m, 1)
	assert.Equal(t, []float64{4, 4}, p.values([]float64{3}))

	target.Set(-1)
	assert.Equal(t, []float64{2, 16}, p.values([]float64{3}), "the same evaluator at the same point")
	assert.Zero(t, testing.AllocsPerRun(3, func() {
		target.Set(2)
		_, _ = m.Describe() // checked below
	}))

	m.SetBounds(x, -2, 2)
	m.SetStart(x, 1)
	row.SetBounds(0, 5)
	d := newProbe(t, m, 1).d
	assert.Equal(t, []float64{1, -2, 2, 0, 5}, []float64{d.Start[0], d.Lower[0], d.Upper[0], d.RowLower[0], d.RowUpper[0]})
	assert.Same(t, &p.d.Hessian.Row[0], &d.Hessian.Row[0])
	assert.Equal(t, []float64{0, 9}, []float64{p.d.Start[0], p.d.RowUpper[0]}, "an earlier description stays as it was")
}

func TestAModelCanGrowAfterASolve(t *testing.T) {
	m := model.New()
	x := m.Var("x")
	m.Minimize(x.Square())
	old := newProbe(t, m, 1)
	m.Equal("", x.Mul(m.Var("y")), 1)
	assert.Equal(t, []float64{6, 4}, newProbe(t, m, 1).values([]float64{2, 3}))
	assert.Equal(t, []float64{4}, old.values([]float64{2}))
	_, err := old.e.Values(make([]float64, 1), []float64{2, 3})
	require.ErrorContains(t, err, "needs a new evaluator")
}

func TestAParameterOfAnotherModelIsRefused(t *testing.T) {
	m := model.New()
	m.Minimize(m.Var("x").Mul(m.Param("p", 1).Expr))
	e := newProbe(t, m, 1).e.(nlp.ParameterEvaluator)
	for _, p := range []nlp.Parameter{model.New().Param("q", 1), model.Param{}, nil} {
		_, err := e.ParameterDerivatives([]float64{0}, nil, []float64{1}, 1, nil, p)
		require.ErrorContains(t, err, "not one of this model's")
	}
}

func TestResultsAreReadThroughExpressionsAndRows(t *testing.T) {
	m := model.New()
	x := m.Vars("x", 2)
	m.Equal("", x[0], 0)
	row := m.Equal("", x[1], 0)
	result := &nlp.Result{Point: nlp.Point{X: []float64{2, 3}, Y: []float64{4, 5}}, C: []float64{6, 7}}
	assert.Equal(t, []float64{2, 3}, model.Values(x, result))
	assert.Equal(t, []float64{16, 5, 7},
		[]float64{model.Prod(x...).Add(m.Param("p", 10).Expr).Value(result), row.Multiplier(result), row.Value(result)})
	for _, v := range []float64{x[1].Value(nil), model.Expr{}.Value(result), row.Value(nil), row.Multiplier(at())} {
		assert.True(t, math.IsNaN(v))
	}
}

func TestTheResultOfAnotherModelOrSizeIsRefused(t *testing.T) {
	build := func(least float64) (*model.Model, model.Expr, model.Row) {
		m := model.New()
		x := m.Var("x")
		m.Minimize(x)
		return m, x, m.AtLeast("least", x, least)
	}
	m, x, row := build(1)
	_, twin, twinRow := build(2)
	result, err := barrier.Solve(t.Context(), m, nil)
	require.NoError(t, err)
	m.Maximize(x.Square()) // which leaves the point a point of this model
	assert.InDeltaSlice(t, []float64{1, 1, -1}, []float64{x.Value(result), row.Value(result), row.Multiplier(result)}, 1e-6)

	m.Var("later")
	for _, v := range []float64{
		twin.Value(result), twinRow.Value(result), twinRow.Multiplier(result),
		x.Value(result), row.Value(result), x.Value(at(1, 2, 3)),
	} {
		assert.True(t, math.IsNaN(v))
	}
}
