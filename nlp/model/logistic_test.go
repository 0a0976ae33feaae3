package model_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

// labelled returns random features, and labels of ±1 that depend on them.
func labelled(samples, features int) (a *mat.Dense, labels []float64) {
	r := rand.New(rand.NewPCG(1, 2))
	a, labels, truth := mat.NewDense(samples, features, nil), make([]float64, samples), wave(features, 0, 0.5)
	for i := range labels {
		row := a.RawRowView(i)
		for j := range row {
			row[j] = r.NormFloat64()
		}
		labels[i] = math.Copysign(1, 1/(1+math.Exp(-dot(row, truth)))-r.Float64())
	}
	return a, labels
}

// BenchmarkLogisticRegression builds, compiles and solves a model of 100,000
// samples and 50 features, whose data take 40 MB.
func BenchmarkLogisticRegression(b *testing.B) {
	a, labels := labelled(100_000, 50)
	for name, losses := range map[string]func(w []model.Expr) []model.Expr{
		"Dot": func(w []model.Expr) (losses []model.Expr) {
			for i, label := range labels {
				losses = append(losses, model.Log(model.Exp(model.Dot(a.RawRowView(i), w).Scale(-label)).AddConst(1)))
			}
			return losses
		},
		"MatVec": func(w []model.Expr) []model.Expr {
			losses := model.MatVec(a, w)
			for i, label := range labels {
				losses[i] = model.Softplus(losses[i].Scale(-label))
			}
			return losses
		},
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				m := model.New()
				m.Minimize(model.Sum(losses(m.Vars("w", 50))...))
				result, err := barrier.Solve(b.Context(), m, nil)
				require.NoError(b, err)
				require.Equal(b, nlp.Optimal, result.Status)
				b.ReportMetric(float64(result.Iterations), "steps")
			}
		})
	}
}

// regression has rows of features with zeros among them, the first two of which are
// never there together.
func regression(samples, features int) (m *model.Model, w, scores []model.Expr) {
	a, _ := labelled(samples, features)
	for i := range samples {
		a.Set(i, i%2, 0)
		a.Set(i, 2+i%(features-2), 0)
	}
	a.Scale(1/math.Sqrt(float64(features)), a)
	m = model.New()
	w = m.Vars("w", features)
	return m, w, model.MatVec(a, w)
}

func each(list []model.Expr, f func(model.Expr) model.Expr) []model.Expr {
	mapped := make([]model.Expr, len(list))
	for k, e := range list {
		mapped[k] = f(e)
	}
	return mapped
}

func TestFunctionsOfManyDenseSamplesHaveTheirDerivatives(t *testing.T) {
	const samples, n = 1000, 70
	for name, c := range map[string]struct {
		hessian int
		build   func(w, scores []model.Expr) model.Expr
	}{
		"sum": {n*(n+1)/2 - 1, func(_, s []model.Expr) model.Expr { return model.Sum(each(s, model.Softplus)...) }},
		"with a scale": {n * (n + 1) / 2, func(w, s []model.Expr) model.Expr {
			return model.Sum(each(s, func(e model.Expr) model.Expr { return model.Sin(e.Mul(w[0])) })...)
		}},
		"curved samples": {n * (n + 1) / 2, func(w, _ []model.Expr) model.Expr {
			sums := make([]model.Expr, 40)
			for k := range sums {
				sums[k] = model.Dot(wave(n+k, 0, 0.2)[k:], each(w, model.Sin))
			}
			return model.SumSquares(sums...)
		}},
		"norm":        {n * (n + 1) / 2, func(_, s []model.Expr) model.Expr { return model.Norm(s...) }},
		"log-sum-exp": {n * (n + 1) / 2, func(_, s []model.Expr) model.Expr { return model.LogSumExp(s...) }},
	} {
		t.Run(name, func(t *testing.T) {
			m, w, scores := regression(samples, n)
			e := c.build(w, scores)
			m.Equal("", e, 0)
			m.Minimize(e)
			p := newProbe(t, m, 1)
			require.Equal(t, c.hessian, p.d.Hessian.Len())
			p.checkAlong(wave(n, 0, 1), []float64{2, -0.5}, wave(n, 0.1, 0.5))
		})
	}
}

func TestTheNormOfManyResidualsNeedsNoMatrixOfTheirNumber(t *testing.T) {
	m, _, scores := regression(20_000, 12)
	m.Minimize(model.Norm(scores...))
	m.SetMaxEntries(1_000_000) // against 200 million pairs
	newProbe(t, m, 1).checkAlong(wave(12, 0, 1), []float64{1}, wave(12, 0.1, 0.5))
}

func TestASampleOfWeightZeroAddsNothingToADenseHessian(t *testing.T) {
	m := model.New()
	x := m.Vars("x", 10, model.Lower(0))
	for k := range 20 {
		m.Equal("", model.Sum(x...).AddConst(float64(k)).Square(), 0)
		m.Equal("", model.Sum(each(x, model.Sqrt)...).AddConst(float64(k)).Square(), 0)
	}
	weights := make([]float64, 41)
	weights[4] = 3
	require.Equal(t, wave(55, 6, 0), newProbe(t, m, 1).hessian(make([]float64, 10), weights))
}
