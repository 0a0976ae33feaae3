package model_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/nlp/model"
)

func TestFunctionsOfOneArgumentHaveTheirValuesAndDerivatives(t *testing.T) {
	for name, c := range map[string]struct {
		build func(model.Expr) model.Expr
		want  func(float64) float64
		at    float64
	}{
		"Neg":    {model.Expr.Neg, func(v float64) float64 { return -v }, 0.7},
		"Square": {model.Expr.Square, func(v float64) float64 { return v * v }, -0.7},
		"Not":    {model.Not, func(float64) float64 { return 0 }, -0.7},
		"Sqrt":   {model.Sqrt, math.Sqrt, 0.7}, "Abs": {model.Abs, math.Abs, -0.7},
		"Exp": {model.Exp, math.Exp, 0.7}, "Log": {model.Log, math.Log, 0.7}, "Log10": {model.Log10, math.Log10, 0.7},
		"Sin": {model.Sin, math.Sin, 0.7}, "Cos": {model.Cos, math.Cos, 0.7}, "Tan": {model.Tan, math.Tan, 0.7},
		"Asin": {model.Asin, math.Asin, 0.6}, "Acos": {model.Acos, math.Acos, -0.6}, "Atan": {model.Atan, math.Atan, 2},
		"Sinh": {model.Sinh, math.Sinh, 0.7}, "Cosh": {model.Cosh, math.Cosh, -0.7}, "Tanh": {model.Tanh, math.Tanh, 0.7},
		"Asinh": {model.Asinh, math.Asinh, -2}, "Acosh": {model.Acosh, math.Acosh, 2}, "Atanh": {model.Atanh, math.Atanh, 0.6},
		"Floor": {model.Floor, math.Floor, -1.3}, "Ceil": {model.Ceil, math.Ceil, -1.7},
		"Trunc": {model.Trunc, math.Trunc, -1.7}, "Round": {model.Round, math.Round, -1.7},
	} {
		t.Run(name, func(t *testing.T) {
			m := model.New()
			x := m.Vars("x", 2)
			m.Minimize(c.build(x[0].Mul(x[1])).Mul(x[1]))
			p, point := newProbe(t, m, 1), []float64{c.at / 2, 2}
			assert.InDelta(t, 2*c.want(c.at), p.values(point)[0], 1e-14)
			p.checkAll(point, []float64{1})

			folded, ok := c.build(model.Const(c.at)).Constant()
			assert.True(t, ok)
			assert.Equal(t, c.want(c.at), folded)
		})
	}
}

func TestFunctionsOfTwoArgumentsHaveTheirValuesAndDerivatives(t *testing.T) {
	const a, b = 2.5, 0.75
	type e = model.Expr
	for name, c := range map[string]struct {
		build func(a, b e) e
		want  float64
	}{
		"Add": {e.Add, a + b}, "Sub": {e.Sub, a - b}, "Mul": {e.Mul, a * b}, "Div": {e.Div, a / b},
		"Pow": {e.Pow, math.Pow(a, b)}, "Atan2": {model.Atan2, math.Atan2(a, b)}, "Mod": {model.Mod, 0.25},
		"Min":  {func(a, b e) e { return model.Min(a, b, a) }, b},
		"Max":  {func(a, b e) e { return model.Max(b, b, a) }, a},
		"Less": {model.Less, 0}, "LessEq": {model.LessEq, 0}, "Greater": {model.Greater, 1}, "GreaterEq": {model.GreaterEq, 1},
		"Eq": {model.Eq, 0}, "NotEq": {model.NotEq, 1}, "And": {model.And, 1}, "Or": {model.Or, 1},
		"If": {func(a, b e) e { return model.If(model.Less(b, a), a.Mul(b), b) }, a * b},
	} {
		t.Run(name, func(t *testing.T) {
			m := model.New()
			x := m.Vars("x", 2)
			first, second := x[0].Mul(x[1]), x[1].Square().Scale(3)
			m.Equal("both", c.build(first, second), 0)
			m.Equal("first", c.build(first, model.Const(b)), 0)
			m.Equal("second", c.build(model.Const(a), second), 0)
			m.Equal("parameter", c.build(first, m.Param("p", b).Expr), 0)
			m.Minimize(c.build(first, second).Square())
			p, point := newProbe(t, m, 1), []float64{5, 0.5}
			assert.InDeltaSlice(t, []float64{c.want, c.want, c.want, c.want, c.want * c.want}, p.values(point), 1e-14)
			p.checkAll(point, []float64{1, -2, 3, 0.25, 0.5})
		})
	}
}

// jet returns the value and two derivatives of an objective of one variable.
func jet(t *testing.T, at float64, build func(m *model.Model, x model.Expr) model.Expr) []float64 {
	t.Helper()
	m := model.New()
	m.Minimize(build(m, m.Var("x")))
	p, x, one := newProbe(t, m, 1), []float64{at}, []float64{1}
	return []float64{p.values(x)[0], p.gradient(x, one)[0], p.hessianTimes(x, one, one)[0]}
}

func TestPowersAreRightAtZeroAndForNegativeBases(t *testing.T) {
	for _, c := range []struct {
		base, exponent float64
		want           []float64
	}{
		{0, 0, []float64{1, 0, 0}}, {0, 1, []float64{0, 1, 0}}, {0, 2, []float64{0, 0, 2}},
		{0, 2.5, []float64{0, 0, 0}}, {0, 3, []float64{0, 0, 0}}, {0, 11, []float64{0, 0, 0}},
		{0, 1.5, []float64{0, 0, math.Inf(1)}}, {4, 0.5, []float64{2, 0.25, -0.03125}},
		{-2, 3, []float64{-8, 12, -12}}, {-2, -2, []float64{0.25, 0.25, 0.375}}, {-2, 11, []float64{-2048, 11264, -56320}},
	} {
		assert.Equal(t, c.want, jet(t, c.base, func(_ *model.Model, x model.Expr) model.Expr {
			return x.PowConst(c.exponent)
		}), "%v^%v", c.base, c.exponent)
		assert.Equal(t, c.want, jet(t, c.base, func(m *model.Model, x model.Expr) model.Expr {
			return x.Pow(m.Param("p", c.exponent).Expr)
		}), "%v^p with p = %v", c.base, c.exponent)
	}
	assert.Equal(t, []float64{0, 0, 0}, jet(t, 3, func(_ *model.Model, x model.Expr) model.Expr {
		return model.Const(0).Pow(x)
	}))
}

func TestAProductOfPowersOfOneBaseHasItsLimitsAtZero(t *testing.T) {
	type e = model.Expr
	inf := math.Inf(1)
	for name, c := range map[string]struct {
		build          func(x, p e) e
		atZero, atLeft []float64 // at 0 and at -4
	}{
		"p x² |x|^0.5": {func(x, p e) e { return p.Mul(x.Square()).Mul(model.Abs(x).PowConst(0.5)) }, []float64{0, 0, 0}, []float64{48, -30, 11.25}},
		"|x|^p |x|²":   {func(x, p e) e { return model.Abs(x).Pow(p).Mul(model.Abs(x).Square()) }, []float64{0, 0, 0}, []float64{128, -112, 70}},
		"x sqrt|x|":    {func(x, _ e) e { return x.Mul(model.Sqrt(model.Abs(x))) }, []float64{0, 0, inf}, []float64{-8, 3, -0.375}},
		"x |-4x|^p":    {func(x, p e) e { return x.Mul(model.Abs(x.Scale(-4)).Pow(p)) }, []float64{0, 0, 0}, []float64{-256, 160, -60}},
		"x³ (-x)^p":    {func(x, p e) e { return x.PowConst(3).Mul(x.Neg().Pow(p)) }, []float64{0, 0, 0}, []float64{-512, 576, -504}},
	} {
		build := func(m *model.Model, x e) e { return c.build(x, m.Param("p", 1.5).Expr) }
		assert.Equal(t, c.atZero, jet(t, 0, build), name)
		assert.InEpsilonSlice(t, c.atLeft, jet(t, -4, build), 1e-14, name)
	}
	outside := jet(t, -4, func(_ *model.Model, x e) e { return x.PowConst(0.25).Mul(x).Mul(x.PowConst(0.75)) })
	assert.True(t, math.IsNaN(outside[0]), "the domain stays")
}

func TestAnOperandUsedTwiceCountsTwice(t *testing.T) {
	assert.InDeltaSlice(t, []float64{1, 1, 2}, jet(t, 1, func(_ *model.Model, x model.Expr) model.Expr { return x.Pow(x) }), 1e-15)
	assert.InDeltaSlice(t, []float64{1, 0, 0}, jet(t, 3, func(_ *model.Model, x model.Expr) model.Expr { return x.Div(x) }), 1e-15)
}

func TestExtremeConstantsDoNotOverflow(t *testing.T) {
	got := jet(t, 1e-200, func(_ *model.Model, x model.Expr) model.Expr { return x.Scale(1e200).PowConst(3) })
	assert.InEpsilonSlice(t, []float64{1, 3e200}, got[:2], 1e-14)
}

func TestDivisionByAConstantIsExact(t *testing.T) {
	assert.Equal(t, 1.0, jet(t, 49, func(_ *model.Model, x model.Expr) model.Expr { return model.Floor(x.Div(model.Const(49))) })[0])
}

func TestABranchNotTakenLeavesNoNaN(t *testing.T) {
	for _, depth := range []int{0, 500} { // within one term, and through inner variables
		m := model.New()
		x := m.Vars("x", 2)
		undefined := model.Log(x[0]).Mul(model.Sqrt(x[0].Mul(x[1])))
		for range depth {
			undefined = model.Sin(undefined.Mul(x[1]))
		}
		positive := model.And(model.Greater(x[0], model.Const(0)), model.Less(undefined, model.Const(9)))
		safe := model.If(positive, undefined, x[0].Mul(x[1])).Square()
		m.Minimize(safe)
		m.Equal("row", safe, 0)
		p, point, weights := newProbe(t, m, 1), []float64{-1, 3}, []float64{1, 1}
		assert.Equal(t, []float64{9, 9}, p.values(point))
		assert.Equal(t, []float64{-36, 12}, p.gradient(point, weights))
		assert.Equal(t, []float64{36, -24}, p.hessianTimes(point, weights, []float64{1, 0}))
	}
}

func TestANaNInAConditionIsNotHidden(t *testing.T) {
	got := jet(t, -1, func(_ *model.Model, x model.Expr) model.Expr {
		return model.If(model.Less(model.Log(x), model.Const(0)), x, x.Neg())
	})
	assert.True(t, math.IsNaN(got[0]))
}

func TestAFunctionOfWeightZeroAddsNothingToTheHessian(t *testing.T) {
	m := model.New()
	x := m.Vars("x", 20)
	m.Equal("", model.Sqrt(x[0]), 0)
	m.Equal("", model.Sqrt(x[1]), 0)
	m.Equal("", model.Sqrt(model.Sum(x...)), 0)
	m.Equal("", x[0].Square(), 0)
	m.Minimize(model.Log(x[0]))
	p, want := newProbe(t, m, 1), make([]float64, 20)
	want[0] = 6
	require.Equal(t, want, p.hessianTimes(make([]float64, 20), []float64{0, 0, 0, 3, 0}, wave(20, 1, 0)))
}
