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
