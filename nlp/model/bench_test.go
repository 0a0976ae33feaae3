package model_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/interior/interior/nlp/model"
)

// BenchmarkDerivatives compares the cost of all derivatives with that of the
// values alone, and one thread with two.
func BenchmarkDerivatives(b *testing.B) {
	m := network(30_000)
	for _, threads := range []int{1, 2} {
		w := newWorkspace(newProbe(b, m, threads))
		b.Run(fmt.Sprintf("values/threads=%d", threads), func(b *testing.B) {
			for b.Loop() {
				w.x[0] += 1e-9
				_, err := w.e.Values(w.c, w.x)
				require.NoError(b, err)
			}
		})
		b.Run(fmt.Sprintf("all/threads=%d", threads), func(b *testing.B) {
			for b.Loop() {
				w.evaluate(b)
			}
		})
	}
}

// BenchmarkLeastSquares has a dense Hessian that comes through inner variables.
func BenchmarkLeastSquares(b *testing.B) {
	const n = 300
	m := model.New()
	x, residuals := m.Vars("x", n), make([]model.Expr, n)
	for i := range residuals {
		residuals[i] = model.Tanh(model.Dot(wave(n+i, 0, 0.1)[i:], x))
	}
	m.Minimize(model.SumSquares(residuals...))
	w := newWorkspace(newProbe(b, m, 1))
	for b.Loop() {
		w.evaluate(b)
	}
}

// BenchmarkBuildAndCompile shows that the cost of a row does not grow with the model.
func BenchmarkBuildAndCompile(b *testing.B) {
	for _, n := range []int{3, 10_000, 100_000} {
		b.Run(fmt.Sprintf("rows=%d", n), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				_, err := network(n).NewEvaluator(1)
				require.NoError(b, err)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*n), "ns/row")
		})
	}
}
