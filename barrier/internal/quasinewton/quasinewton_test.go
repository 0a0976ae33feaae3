package quasinewton

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/dense"
)

func bothKinds(t *testing.T, n int, test func(*testing.T, Approximation)) {
	t.Helper()
	t.Run("bfgs", func(t *testing.T) { test(t, NewBFGS(n)) })
	t.Run("lbfgs", func(t *testing.T) { test(t, NewLBFGS(n)) })
}

func normals(random *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = random.NormFloat64()
	}
	return v
}

// matrixOf forms B.
func matrixOf(a Approximation) *mat.SymDense {
	p := a.Pattern()
	h := make([]float64, p.Len())
	a.Values(h)
	b := mat.NewSymDense(p.Rows, nil)
	for k, v := range h {
		b.SetSym(int(p.Row[k]), int(p.Col[k]), v)
	}
	if limited, ok := a.(*LBFGS); ok {
		for k := range limited.rank() {
			z, sign := limited.column(k)
			b.SymRankOne(b, sign, mat.NewVecDense(len(z), z))
		}
	}
	return b
}

func times(b mat.Matrix, x []float64) []float64 {
	var y mat.VecDense
	y.MulVec(b, mat.NewVecDense(len(x), x))
	return y.RawVector().Data
}

func TestUpdateMeetsTheSecantEquation(t *testing.T) {
	hessian := mat.NewSymDense(3, []float64{4, 1, 0, 1, 3, -1, 0, -1, 5})
	bothKinds(t, 3, func(t *testing.T, a Approximation) {
		random := rand.New(rand.NewPCG(1, 1))
		for range 3 * memory {
			s := normals(random, 3)
			a.Update(s, times(hessian, s))
			require.InDeltaSlice(t, times(hessian, s), times(matrixOf(a), s), 1e-10)
		}
	})
}

func TestDampingKeepsTheMatrixDefinite(t *testing.T) {
	bothKinds(t, 4, func(t *testing.T, a Approximation) {
		random := rand.New(rand.NewPCG(2, 2))
		for range 8 {
			s := normals(random, 4)
			a.Update(s, floats.ScaleTo(make([]float64, 4), -3, s))
			var factor mat.Cholesky
			require.True(t, factor.Factorize(matrixOf(a)))
		}
	})
}

func TestUselessPairsAreIgnoredAndResetForgets(t *testing.T) {
	bothKinds(t, 2, func(t *testing.T, a Approximation) {
		a.Update([]float64{1, 2}, []float64{3, 1})
		learned := matrixOf(a)
		a.Update([]float64{0, 0}, []float64{1, 1})
		a.Update([]float64{1, 0}, []float64{math.NaN(), 1})
		a.Update([]float64{math.Inf(1), 0}, []float64{1, 1})
		assert.Equal(t, learned, matrixOf(a))
		a.Reset()
		assert.Equal(t, mat.NewSymDense(2, []float64{1, 0, 0, 1}), matrixOf(a))
	})
}

func TestBFGSLowersAllOfAMatrixThatProvesTooLarge(t *testing.T) {
	a := NewBFGS(2)
	a.Update([]float64{1, 0}, []float64{8, 0})
	a.Update([]float64{1, 0}, []float64{6, 0})
	assert.Equal(t, mat.NewSymDense(2, []float64{6, 0, 0, 6}), matrixOf(a))
}

func TestTheDiagonalOfLBFGSLearnsEachVariablesScale(t *testing.T) {
	curvatures := []float64{1e-3, 1, 1e3}
	a, random := NewLBFGS(3), rand.New(rand.NewPCG(4, 4))
	for range 100 {
		s := normals(random, 3)
		floats.Div(s, []float64{0.03, 1, 30})
		a.Update(s, floats.MulTo(make([]float64, 3), curvatures, s))
	}
	assert.InEpsilonSlice(t, curvatures, a.d, 0.1)
}

func TestNewStoresOnlySmallMatricesWhole(t *testing.T) {
	assert.Equal(t, 55, New(10).Pattern().Len())
	assert.Equal(t, 5000, New(5000).Pattern().Len())
}

// slackSystem is a KKT system of n variables, a slack with a diagonal entry of
// its own, and two rows.
func slackSystem(random *rand.Rand, a Approximation, n int) (linalg.Structure, linalg.Matrix, *mat.SymDense) {
	s := linalg.Structure{W: linalg.Pattern{Rows: n + 1, Cols: n + 1}, A: linalg.Pattern{Rows: 2, Cols: n + 1}}
	k := linalg.Matrix{W: make([]float64, a.Pattern().Len()), A: normals(random, 2*(n+1)), Shift: 0.01, DualShift: 0.02}
	a.Values(k.W)
	for e, i := range a.Pattern().Row {
		s.W.Append(int(i), int(a.Pattern().Col[e]))
	}
	s.W.Append(n, n)
	k.W = append(k.W, 7)

	whole := matrixOf(a).GrowSym(3).(*mat.SymDense)
	whole.SetSym(n, n, 7)
	for j := range n + 1 {
		whole.SetSym(j, j, whole.At(j, j)+k.Shift)
		for i := range 2 {
			whole.SetSym(n+1+i, j, k.A[s.A.Len()])
			whole.SetSym(n+1+i, n+1+i, -k.DualShift)
			s.A.Append(i, j)
		}
	}
	return s, k, whole
}

func TestWrappedBackendSolvesWithTheWholeMatrix(t *testing.T) {
	const n = 6
	bothKinds(t, n, func(t *testing.T, a Approximation) {
		random := rand.New(rand.NewPCG(3, 3))
		for range memory + 3 {
			structure, k, whole := slackSystem(random, a, n)
			factorizer, err := a.Wrap(dense.Backend{}).Analyze(t.Context(), structure, 1)
			require.NoError(t, err)
			inertia, err := factorizer.Factor(t.Context(), k)
			require.NoError(t, err)
			require.True(t, inertia.Right(n+1, 2))

			rhs, x := normals(random, n+3), make([]float64, n+3)
			require.NoError(t, factorizer.Solve(t.Context(), x, rhs))
			require.InDeltaSlice(t, rhs, times(whole, x), 1e-10)
			a.Update(normals(random, n), normals(random, n))
		}
	})
}

func TestWrappedBackendReportsAnIndefiniteSum(t *testing.T) {
	a := NewLBFGS(2)
	a.Update([]float64{1, 0}, []float64{1, 5})
	structure := linalg.Structure{W: a.Pattern(), A: linalg.Pattern{Cols: 2}}
	factorizer, err := a.Wrap(dense.Backend{}).Analyze(t.Context(), structure, 1)
	require.NoError(t, err)
	inertia, err := factorizer.Factor(t.Context(), linalg.Matrix{W: []float64{0.1, 0.1}}) // far less than D
	require.NoError(t, err)
	assert.Positive(t, inertia.Negative)
}

func TestUpdateAllocatesNothing(t *testing.T) {
	bothKinds(t, 2, func(t *testing.T, a Approximation) {
		s, r := []float64{1, 2}, []float64{3, 1}
		assert.Zero(t, testing.AllocsPerRun(2*memory, func() { a.Update(s, r) }))
	})
}
