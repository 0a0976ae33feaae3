package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestVectorOperationsGiveKnownValues(t *testing.T) {
	x := []float64{1, -2, 3, -4, 5}
	y := make([]float64, 5)
	Scale(y, 2, x)
	assert.Equal(t, []float64{2, -4, 6, -8, 10}, y)
	Axpy(y, -3, x)
	assert.Equal(t, []float64{-1, 2, -3, 4, -5}, y)
	assert.InDelta(t, -55, Dot(x, y), 0)
	assert.InDelta(t, 5, MaxAbs(y), 0)

	largest, scaled := MaxAbsAndProduct(x, []float64{1, 8, 1, 1, 0.25})
	assert.Equal(t, [2]float64{5, 16}, [2]float64{largest, scaled})
	largest, scaled = MaxAbsAndQuotient(x, []float64{1, 8, 1, 1, 0.25})
	assert.Equal(t, [2]float64{5, 20}, [2]float64{largest, scaled})
	largest, scaled = MaxAbsAndProduct([]float64{1, math.NaN(), 1, 1, 1}, []float64{1, 1, 1, 1, 1})
	assert.True(t, math.IsNaN(largest) && math.IsNaN(scaled))

	a := Block{[]float64{1, 2, 3, 4, 5, 6, 7, 8, 9, 10}, 2}
	z := make([]float64, 2)
	SubMulVec(z, a, 5, x, 1)
	assert.Equal(t, []float64{-27, -30}, z)
	SubMulTransVec(y, a, x[:2])
	assert.Equal(t, []float64{2, 7, 4, 13, 6}, y)
}

func TestVectorKernelsMatchThePlainOnes(t *testing.T) {
	forEachISA(t, func(t *testing.T, s isa) {
		rng := rand.New(rand.NewPCG(4, 4))
		for n := 1; n < 70; n++ {
			k := 1 + n%11
			a, x, v := randomBlock(rng, n, k), randomVector(rng, n), randomVector(rng, 3*k)
			scale := make([]float64, n)
			for i := range scale {
				scale[i] = math.Ldexp(1, rng.IntN(9)-4)
			}
			for name, op := range map[string]func(s isa, y []float64){
				"axpy":           func(s isa, y []float64) { s.axpy(y[:n], 0.3, x) },
				"scale":          func(s isa, y []float64) { s.scale(y[:n], 0.3, x) },
				"dot":            func(s isa, y []float64) { y[0] = s.dot(x, y[:n]) },
				"maxAbs":         func(s isa, y []float64) { y[0] = s.maxAbs(y[:n]) },
				"product":        func(s isa, y []float64) { y[0], y[1] = s.maxAbsScaled(y[:n], scale, false) },
				"quotient":       func(s isa, y []float64) { y[0], y[1] = s.maxAbsScaled(y[:n], scale, true) },
				"subMulVec":      func(s isa, y []float64) { s.subMulVec(y[:n], a, k, v, 3) },
				"subMulTransVec": func(s isa, y []float64) { s.subMulTransVec(y[:k], a, x) },
			} {
				want := randomVector(rng, n+k+8) // the excess must stay as it is
				got := slices.Clone(want)
				op(plain, want)
				op(s, got)
				require.Less(t, largestDifference(want, got), 1e-13, "%s of length %d", name, n)
			}
		}
	})
}

func TestMaxAbsSeesEveryEntry(t *testing.T) {
	forEachISA(t, func(t *testing.T, s isa) {
		assert.Zero(t, s.maxAbs(nil))
		for n := 1; n < 20; n++ {
			for i := range n {
				x := slices.Repeat([]float64{1}, n)
				x[i] = math.Inf(-1)
				require.True(t, math.IsInf(s.maxAbs(x), 1), "entry %d of %d", i, n)
				x[i] = math.NaN()
				require.True(t, math.IsNaN(s.maxAbs(x)), "entry %d of %d", i, n)
			}
		}
	})
}
