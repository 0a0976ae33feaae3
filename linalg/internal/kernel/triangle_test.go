package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestTriangularSolvesUndoTheProductsWithL(t *testing.T) {
	forEachISA(t, func(t *testing.T, s isa) {
		rng := rand.New(rand.NewPCG(8, 8))
		for rows := 2; rows < 45; rows++ {
			columns := max(1, rows-rows%3*rows/3)
			l, x := randomVector(rng, packedLen(rows, columns)), randomVector(rng, rows)
			lower, upper, at := slices.Clone(x), slices.Clone(x), 0
			for j := range columns {
				for i := j + 1; i < rows; i, at = i+1, at+1 {
					l[at] /= 4
					lower[i] += l[at] * x[j]
					upper[j] += l[at] * x[i]
				}
			}
			s.solveLower(lower, l, columns)
			s.solveUpper(upper, l, columns)
			require.Less(t, largestDifference(x, lower), 1e-13)
			require.Less(t, largestDifference(x, upper), 1e-13)
		}
	})
}
