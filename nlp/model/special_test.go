package model_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/interior/interior/nlp/model"
)

// assertDigits holds each number to 13 digits, however small it is.
func assertDigits(t *testing.T, want, got []float64, context ...any) {
	t.Helper()
	for k, w := range want {
		if got[k] != w {
			assert.InEpsilon(t, w, got[k], 1e-13, "element %d at %v", k, context)
		}
	}
}

// Each row is an argument, the value and two derivatives, from mpmath at 60 digits.
func TestSpecialFunctionsAreRightAtTheirExtremes(t *testing.T) {
	inf := math.Inf(1)
	for name, c := range map[string]struct {
		f    func(model.Expr) model.Expr
		rows [][4]float64
	}{
		"Log1p": {model.Log1p, [][4]float64{
			{1e-300, 1e-300, 1, -1},
			{-1e-10, -1.00000000005e-10, 1.0000000001, -1.0000000002},
			{-0.9999999999999991, -34.657359027997266, 1125899906842624, -1.2676506002282294e30},
			{1e150, 345.38776394910684, 1e-150, -1e-300},
			{-1, -inf, inf, -inf},
		}},
		"Expm1": {model.Expm1, [][4]float64{
			{1e-300, 1e-300, 1, 1},
			{-1e-10, -9.999999999500001e-11, 0.9999999999, 0.9999999999},
			{-700, -1, 9.85967654375977e-305, 9.85967654375977e-305},
			{700, 1.0142320547350045e304, 1.0142320547350045e304, 1.0142320547350045e304},
		}},
		"Softplus": {model.Softplus, [][4]float64{
			{-800, 0, 0, 0},
			{-700, 9.85967654375977e-305, 9.85967654375977e-305, 9.85967654375977e-305},
			{-40, 4.248354255291589e-18, 4.248354255291589e-18, 4.248354255291589e-18},
			{0, math.Ln2, 0.5, 0.25},
			{40, 40, 1, 4.248354255291589e-18},
			{700, 700, 1, 9.85967654375977e-305},
			{1e300, 1e300, 1, 0},
		}},
		"XLogX": {model.XLogX, [][4]float64{
			{0, 0, -inf, inf},
			{1e-300, -6.9077552789821376e-298, -689.7755278982137, 1e300},
			{1.0000000000009095, 9.094947017733418e-13, 1.0000000000009095, 0.9999999999990905},
			{1e300, 6.907755278982137e302, 691.7755278982137, 1e-300},
		}},
		"Erf": {model.Erf, [][4]float64{
			{1e-300, 1.1283791670955126e-300, 1.1283791670955126, -2.2567583341910252e-300},
			{-0.5, -0.5204998778130465, 0.8787825789354448, 0.8787825789354448},
			{6, 1, 2.617301239249265e-16, -3.1407614870991178e-15},
			{-26, -1, 2.9470349932662697e-294, 1.53245819649846e-292},
			{1e300, 1, 0, 0},
		}},
		"Lgamma": {model.Lgamma, [][4]float64{
			{1e-150, 345.38776394910684, -1e150, 1e300},
			{0.5, 0.5723649429247001, -1.9635100260214235, 4.934802200544679},
			{1, 0, -0.5772156649015329, 1.6449340668482264},
			{3.25, 0.9358019311087253, 1.016990911068179, 0.3597982903095799},
			{15.5, 26.536914491115613, 2.7082352425903653, 0.06664201358327597},
			{16, 27.89927138384089, 2.7410133283274605, 0.06449378340323936},
			{1e8, 1742068066.1038346, 18.420680738952367, 1.000000005e-08},
			{1e300, 6.897755278982137e302, 690.7755278982137, 1e-300},
			{-1e-09, 20.723265837523627, 999999999.4227843, 1e18},
			{-0.25, 1.589575312551186, 2.9141391202135276, 18.541879647671607},
			{-2.9999999990686774, 19.002655948740156, -1073741822.7438823, 1.152921504606847e18},
			{-100.75, -365.7084850179313, 1.476004116748551, 19.72933233925096},
			{0, inf, -inf, inf},
		}},
	} {
		t.Run(name, func(t *testing.T) {
			for _, row := range c.rows {
				assertDigits(t, row[1:], jet(t, row[0], func(_ *model.Model, x model.Expr) model.Expr { return c.f(x) }), row[0])
			}
			m := model.New() // in a batch, and within the chain rule
			x := m.Vars("x", 9)
			for k := range 8 {
				m.Equal("", c.f(x[k].Mul(x[k+1]).Scale(0.5)).Mul(x[k]), 0)
			}
			newProbe(t, m, 1).checkAll(wave(9, 1, 0.5), wave(9, 0, 1))
		})
	}
}

func TestLogSumExpIsRightAtItsExtremes(t *testing.T) {
	const tail = 4.248354255291589e-18 // exp(-40)
	for _, c := range []struct {
		x, gradient, hessianColumn []float64
		value                      float64
	}{
		{[]float64{1e3, 1e3, 1e3}, []float64{1. / 3, 1. / 3, 1. / 3}, []float64{2. / 9, -1. / 9, -1. / 9}, 1e3 + math.Log(3)},
		{[]float64{-1e3, -1e3, -1e300}, []float64{0.5, 0.5, 0}, []float64{0.25, -0.25, 0}, math.Ln2 - 1e3},
		{[]float64{0, -40, -40}, []float64{1, tail, tail}, []float64{2 * tail, -tail, -tail}, 2 * tail},
		{[]float64{2, math.Inf(-1), math.Inf(-1)}, []float64{1, 0, 0}, []float64{0, 0, 0}, 2},
	} {
		m := model.New()
		m.Minimize(model.LogSumExp(m.Vars("x", 3)...))
		p, one := newProbe(t, m, 1), []float64{1}
		assertDigits(t, []float64{c.value}, p.values(c.x), c.x)
		assertDigits(t, c.gradient, p.gradient(c.x, one), c.x)
		assertDigits(t, c.hessianColumn, p.hessianTimes(c.x, one, []float64{1, 0, 0}), c.x)
	}

	m := model.New()
	m.Minimize(model.LogSumExp(m.Vars("x", 200)...))
	newProbe(t, m, 1).checkAlong(wave(200, 0, 3), []float64{1}, wave(200, 0, 1))
	none, _ := model.LogSumExp().Constant()
	assert.Equal(t, math.Inf(-1), none)
}
