package model_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/interior/interior/nlp/model"
)

func TestExpressionsPrintAsAlgebra(t *testing.T) {
	m := model.New()
	x, y, v, p := m.Var("x"), m.Var("y"), m.Vars("v", 3), m.Param("p", 1)
	for want, e := range map[string]fmt.Stringer{
		"p":                           p,
		"-2.5":                        model.Const(-2.5),
		"1000000*x - 1e-07":           x.Scale(1e6).AddConst(-1e-7),
		"x - (y - 1)":                 x.Sub(y.AddConst(-1)),
		"x + y":                       x.Sub(y.Neg()),
		"-(x + y)":                    x.Add(y).Neg(),
		"(x + y)*v[1]/(x*y)":          x.Add(y).Mul(v[1]).Div(x.Mul(y)),
		"x*(-y)":                      x.Mul(y.Neg()),
		"x/(-2)":                      x.Div(model.Const(-2)),
		"-v[0] + 2*v[1] - 0.5*v[2]":   model.Dot([]float64{-1, 2, -0.5}, v),
		"pow(x - 1, 2) + pow(y, 1.5)": x.AddConst(-1).Square().Add(y.PowConst(1.5)),
		"p*(1 - exp(-3*x))":           p.Mul(model.Const(1).Sub(model.Exp(x.Scale(-3)))),
		"ifelse(x < y && !(y), x, 0)": model.If(model.And(model.Less(x, y), model.Not(y)), x, model.Const(0)),
		"(x < y) == (y <= 1)":         model.Eq(model.Less(x, y), model.LessEq(y, model.Const(1))),
		"min(x, inf)":                 model.Min(x, model.Const(math.Inf(1))),
		"polar(x, 2*y)[1]":            polar().CallMany(x, y.Scale(2))[1],
		"<MatVec of a nil matrix>":    model.MatVec(nil, v)[0],
		"x[5]*p[1]":                   m.Var("").Mul(m.Param("", 0).Expr),
	} {
		assert.Equal(t, want, e.String())
	}
}

func TestTheTextOfAHugeExpressionBreaksOff(t *testing.T) {
	doubled := model.New().Var("x")
	for range 100_000 {
		doubled = doubled.Add(model.Sin(doubled))
	}
	text := doubled.String()
	assert.True(t, strings.HasPrefix(text, "x + sin(x) + sin(x + sin(x)) + ") && strings.HasSuffix(text, "..."))
	assert.Less(t, len(text), 10_100)
}

func TestAModelPrintsEveryKindOfBound(t *testing.T) {
	m := model.New()
	x := m.Vars("x", 5, model.Upper(1, 1, 2, 2, 2))
	m.SetBounds(x[4], 3, 3)
	m.Maximize(m.Var("y"))
	m.Between("", x[0], -1, 1)
	m.Equal("lost", model.Expr{}, 0)
	assert.Equal(t, `maximize y
subject to
  c[0]: -1 <= x[0] <= 1
  lost: 0 == 0
variables
  x[0:2] <= 1
  x[2:4] <= 2
  x[4] == 3
  y free
mistake
  row lost uses a zero Expr, which was never set; the number 0 is Const(0)`, m.String())
}
