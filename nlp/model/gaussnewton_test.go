package model_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

func (p probe) sumOfSquares() bool { return p.e.(nlp.GaussNewtonEvaluator).SumOfSquares() }

// gaussNewtonTimes is like hessianTimes.
func (p probe) gaussNewtonTimes(x, weights, v []float64) []float64 {
	h, m, product := make([]float64, p.d.Hessian.Len()), len(weights)-1, make([]float64, len(x))
	require.NoError(p.t, p.e.(nlp.GaussNewtonEvaluator).GaussNewton(h, x, weights[m], weights[:m]))
	p.d.Hessian.AddMulSym(product, h, v)
	return product
}

// The Gauss-Newton form of r^2 at x is the Hessian of (r - r(x))^2.
func TestSquaresAreRecognizedHoweverTheyAreWritten(t *testing.T) {
	type residual func() model.Expr // builds a fresh copy, as a file does
	for name, c := range map[string]struct {
		square   func(r residual, w float64, p model.Expr) model.Expr
		maximize bool
	}{
		"r^2":       {square: func(r residual, _ float64, _ model.Expr) model.Expr { return r().PowConst(2) }},
		"r r":       {square: func(r residual, _ float64, _ model.Expr) model.Expr { return r().Mul(r()) }},
		"w r^2":     {square: func(r residual, w float64, _ model.Expr) model.Expr { return r().Square().Scale(w) }},
		"(w r) r":   {square: func(r residual, w float64, _ model.Expr) model.Expr { return r().Scale(w).Mul(r()) }},
		"(r/w)^2":   {square: func(r residual, w float64, _ model.Expr) model.Expr { return r().Div(model.Const(w)).Square() }},
		"p r^2":     {square: func(r residual, _ float64, p model.Expr) model.Expr { return p.Mul(r().Square()) }},
		"r r / p^2": {square: func(r residual, _ float64, p model.Expr) model.Expr { return r().Mul(r()).Div(p.Square()) }},
		"-w r^2":    {square: func(r residual, w float64, _ model.Expr) model.Expr { return r().Square().Scale(-w) }, maximize: true},
	} {
		point, v := []float64{0.7, -0.4}, []float64{1, 2}
		build := func(shift float64) probe {
			m := model.New()
			x, p := m.Vars("x", 2), m.Param("p", 3)
			terms := []model.Expr{model.Sin(x[0].Mul(x[1]))}
			for k := range 300 {
				curve := func() model.Expr { return x[0].Mul(model.Exp(x[1].Scale(float64(k) / 100))) }
				datum := 2 + shift*(curve().Value(at(point...))-2)
				terms = append(terms, c.square(func() model.Expr { return curve().AddConst(-datum) }, float64(1+k%3), p.Expr))
			}
			if m.Minimize(model.Sum(terms...).Scale(0.5)); c.maximize {
				m.Maximize(model.Sum(terms...).Scale(0.5))
			}
			return newProbe(t, m, 1)
		}
		p := build(0)
		require.True(t, p.sumOfSquares(), name)
		requireClose(t, build(1).hessianTimes(point, []float64{-3}, v), p.gaussNewtonTimes(point, []float64{-3}, v), 1e-12, name)
	}
}

func TestOnlySquaresWithCurvatureToDropMakeASumOfSquares(t *testing.T) {
	for name, build := range map[string]func(m *model.Model, x []model.Expr){
		"linear residuals": func(m *model.Model, x []model.Expr) {
			m.Minimize(model.Sum(x[0].AddConst(1).Square(), model.Sum(x...).Square(), model.Exp(x[1])))
		},
		"a negative square": func(m *model.Model, x []model.Expr) { m.Minimize(model.Sin(x[0]).Square().Neg()) },
		"a maximized one":   func(m *model.Model, x []model.Expr) { m.Maximize(model.Sin(x[0]).Square()) },
		"one in a row":      func(m *model.Model, x []model.Expr) { m.AtMost("", model.Sin(x[0]).Square(), 1) },
		"one in a function": func(m *model.Model, x []model.Expr) { m.Minimize(model.Exp(model.Sin(x[0]).Square())) },
		"a product":         func(m *model.Model, x []model.Expr) { m.Minimize(model.Sin(x[0]).Mul(model.Sin(x[1]))) },
		"a cube":            func(m *model.Model, x []model.Expr) { m.Minimize(model.Sin(x[0]).PowConst(3)) },
	} {
		m := model.New()
		build(m, m.Vars("x", 20))
		p, x := newProbe(t, m, 1), wave(20, 0, 1)
		assert.False(t, p.sumOfSquares(), name)
		weights := wave(len(p.d.RowLower)+1, 2, 1)
		assert.Equal(t, p.hessianTimes(x, weights, x), p.gaussNewtonTimes(x, weights, x), name)
	}
}

// The residuals are large and shared, and their sum is also in a row and under a
// function, where it keeps all its curvature.
func TestGaussNewtonOfRandomModelsDropsOnlyTheResidualsCurvature(t *testing.T) {
	forRandomModels(t, func(t *testing.T, r *rand.Rand, m randomModel) {
		x, v := randomVector(r, m.n), randomVector(r, m.n)
		var residuals, shifted []model.Expr
		for _, f := range m.functions {
			residuals = append(residuals, model.Sin(f))
			shifted = append(shifted, model.Sin(f).AddConst(-model.Sin(f).Value(at(x...))))
		}
		sum := model.SumSquares(residuals...)
		m.AtMost("", sum, 1)
		other := model.Cos(sum).Sub(residuals[0].AddConst(1).Square())
		weights := randomVector(r, len(m.functions)+1)

		m.Minimize(model.SumSquares(shifted...).Scale(3).Add(other))
		want := newProbe(t, m.Model, 1).hessianTimes(x, weights, v)
		m.Minimize(sum.Scale(3).Add(other))
		p := newProbe(t, m.Model, 1)
		exact := p.hessianTimes(x, weights, v)
		requireClose(t, want, p.gaussNewtonTimes(x, weights, v), 1e-11, "Gauss-Newton matrix")
		require.Equal(t, exact, p.hessianTimes(x, weights, v))
	})
}
