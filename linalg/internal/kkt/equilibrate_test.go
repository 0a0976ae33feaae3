package kkt_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/interior/interior/linalg/internal/kkt"
	"github.com/interior/interior/linalg/internal/sample"
	"github.com/interior/interior/linalg/internal/team"
)

func TestEquilibrationBringsEachRowOfANearOneWithOrWithoutATeam(t *testing.T) {
	const n, m = 40, 30
	rng := rand.New(rand.NewPCG(1, 2))
	s := sample.New(n+1, m+1) // the last variable and row hold only a zero
	s.AddA(m, n, 0)
	for j := range n {
		s.AddW(j, j, math.Pow(10, 40*rng.Float64()-20))
		s.AddA(j%m, j, math.Pow(10, 12*rng.Float64()-6))
		s.AddA(rng.IntN(m), j, -1)
	}
	var alone, shared kkt.Equilibrator
	pair, diagonal, scale := team.New(2), make([]float64, n+1), make([]float64, s.Len())
	defer pair.Dismiss()
	alone.Equilibrate(diagonal, s.Structure, s.Matrix, nil)
	shared.Equilibrate(diagonal, s.Structure, s.Matrix, pair)
	assert.Equal(t, alone.Powers, shared.Powers)

	alone.Scales(scale)
	largest := make([]float64, m+1)
	for e, i := range s.Structure.A.Row {
		largest[i] = max(largest[i], math.Abs(s.Matrix.A[e])*scale[n+1+int(i)]*scale[s.Structure.A.Col[e]])
	}
	for i := range m {
		assert.True(t, largest[i] >= 1 && largest[i] < 2, "row %d has %g", i, largest[i])
	}
	for j := range n {
		assert.Less(t, diagonal[j]*scale[j]*scale[j], 4.0)
	}
	assert.Equal(t, [2]float64{1, 1}, [2]float64{scale[n], scale[n+1+m]})
}
