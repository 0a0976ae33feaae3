package dense_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/dense"
	"github.com/interior/interior/linalg/internal/kkt"
)

func TestSolvesAcrossPanels(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for n := 0; n < 70; n++ {
		m := n * 2 / 3
		s := linalg.Structure{W: linalg.Pattern{Rows: n, Cols: n}, A: linalg.Pattern{Rows: m, Cols: n}}
		var k linalg.Matrix
		for j := range n {
			s.W.Append(j, j)
			k.W = append(k.W, rng.Float64())
			for i := range m {
				s.A.Append(i, j)
				k.A = append(k.A, rng.NormFloat64())
			}
		}
		f, err := dense.Backend{}.Analyze(t.Context(), s, 1)
		require.NoError(t, err)
		inertia, err := f.Factor(t.Context(), k)
		require.NoError(t, err)
		require.Equal(t, linalg.Inertia{Positive: n, Negative: m}, inertia)
		x, b, r := make([]float64, n+m), make([]float64, n+m), make([]float64, n+m)
		for i := range b {
			b[i] = rng.NormFloat64()
		}
		require.NoError(t, f.Solve(t.Context(), x, b))
		kkt.Residual(r, x, b, s, k)
		assert.Less(t, kkt.Largest(r), 1e-11)
	}
}
