package model_test

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

// randomModel is a smooth model whose expressions are wide, deep and shared in
// all sorts of ways, and whose values stay near 1.
type randomModel struct {
	*model.Model
	n         int
	params    []model.Param
	functions []model.Expr // the rows, then the objective
}

func newRandomModel(r *rand.Rand) randomModel {
	m := randomModel{Model: model.New(), n: 1 + r.IntN(24)}
	pool := m.Vars("x", m.n)
	for range r.IntN(3) {
		m.params = append(m.params, m.Param("p", r.Float64()))
		pool = append(pool, m.params[len(m.params)-1].Expr)
	}
	reach := 1 + r.IntN(40) // the shorter, the deeper the graph
	pick := func() model.Expr {
		switch r.IntN(10) {
		case 0:
			return model.Const(float64(r.IntN(5)-2) / 2)
		case 1, 2:
			return pool[r.IntN(m.n+len(m.params))]
		default:
			return pool[len(pool)-1-r.IntN(min(reach, len(pool)))]
		}
	}
	for range r.IntN(200) {
		pool = append(pool, randomExpr(r, pick))
	}
	for range r.IntN(8) {
		m.functions = append(m.functions, pick())
		m.Equal("", m.functions[len(m.functions)-1], 0)
	}
	m.functions = append(m.functions, pick().Add(pool[len(pool)-1]))
	m.Minimize(m.functions[len(m.functions)-1])
	return m
}

func randomExpr(r *rand.Rand, pick func() model.Expr) model.Expr {
	a, b := pick(), pick()
	positive := func(e model.Expr) model.Expr { return e.Square().AddConst(1) }
	switch r.IntN(15) {
	case 0:
		return a.Add(b).Scale(0.5)
	case 1:
		return a.Sub(b).Div(model.Const(-3))
	case 2:
		return model.Sin(a.Neg())
	case 3:
		return model.Cos(a.Mul(b))
	case 4:
		return a.Div(positive(b))
	case 5:
		return model.Tanh(a).PowConst(float64(r.IntN(5))).Scale(0.5)
	case 6:
		return model.Atan2(a, positive(b))
	case 7:
		return positive(a).Pow(model.Sin(b).Scale(0.3))
	case 8:
		return model.Exp(a.Square().Neg())
	case 9:
		return model.Atan(a).Mul(model.Sin(b))
	case 10: // the branch not taken is NaN
		never := model.Less(positive(a), model.Const(0))
		return model.If(never, model.Sqrt(positive(a).Mul(positive(b)).Neg()), b)
	case 11:
		return model.Max(model.Sin(a).AddConst(-9), model.Sin(b))
	case 12: // powers of one base, which are merged
		base := positive(model.Sin(a)).Scale(-0.5)
		return base.Mul(model.Sin(b)).Mul(model.Abs(base).PowConst(0.85).Mul(base.Square()))
	default:
		terms := make([]model.Expr, 1+r.IntN(14))
		weights := make([]float64, len(terms))
		for k := range terms {
			terms[k], weights[k] = pick(), (2*r.Float64()-1)*2/float64(1+len(terms))
		}
		return model.Dot(weights, terms)
	}
}

func randomVector(r *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for j := range v {
		v[j] = 2*r.Float64() - 1
	}
	return v
}

func forRandomModels(t *testing.T, check func(t *testing.T, r *rand.Rand, m randomModel)) {
	t.Helper()
	for seed := range 600 {
		r := rand.New(rand.NewPCG(uint64(seed), 1))
		m := newRandomModel(r)
		if _, err := m.Describe(); err != nil {
			require.ErrorContains(t, err, "constant that is NaN") // in a branch, from constants alone
			continue
		}
		t.Run(strconv.Itoa(seed), func(t *testing.T) { check(t, r, m) })
	}
}

func TestRandomModelsMatchDirectValuesAndDifferences(t *testing.T) {
	forRandomModels(t, func(t *testing.T, r *rand.Rand, m randomModel) {
		p, x := newProbe(t, m.Model, 1), randomVector(r, m.n)
		requireClose(t, model.Values(m.functions, at(x...)), p.values(x), 1e-11, "values")
		for range 2 {
			p.checkAlong(x, randomVector(r, len(m.functions)), randomVector(r, m.n))
		}
	})
}

func TestRandomModelsHaveNoRepeatedEntries(t *testing.T) {
	forRandomModels(t, func(t *testing.T, _ *rand.Rand, m randomModel) {
		d := newProbe(t, m.Model, 1).d
		for _, p := range []struct{ row, col []int32 }{{d.Jacobian.Row, d.Jacobian.Col}, {d.Hessian.Row, d.Hessian.Col}} {
			places := map[[2]int32]bool{}
			for k := range p.row {
				places[[2]int32{p.row[k], p.col[k]}] = true
			}
			require.Len(t, places, len(p.row))
		}
	})
}

func TestParameterDerivativesOfRandomModelsMatchDifferences(t *testing.T) {
	forRandomModels(t, func(t *testing.T, r *rand.Rand, m randomModel) {
		p, x, w := newProbe(t, m.Model, 1), randomVector(r, m.n), randomVector(r, len(m.functions))
		rows := len(w) - 1
		for _, param := range m.params {
			dgrad, dc := make([]float64, m.n), make([]float64, rows)
			df, err := p.e.(nlp.ParameterEvaluator).ParameterDerivatives(dgrad, dc, x, w[rows], w[:rows], param)
			require.NoError(t, err)
			value := param.Value(nil)
			want := slope(func(t float64) []float64 {
				param.Set(value + t)
				return append(p.values(x), p.gradient(x, w)...)
			})
			param.Set(value)
			requireClose(t, want, slices.Concat(dc, []float64{df}, dgrad), 1e-6, "derivative by a parameter")
		}
	})
}
