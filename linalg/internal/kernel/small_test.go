package kernel

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// randomSmall returns a symmetric matrix in which half the entries are zero and a
// quarter of the rows, but not the first two, are eliminated.
func randomSmall(rng *rand.Rand, size int) *Small {
	s := new(Small)
	s.Reset(size)
	for j := range size {
		s.Label[j], s.Subtracted[j] = int32(100+j), rng.Float64()
		for i := range j + 1 {
			if rng.IntN(2) == 0 {
				v := rng.NormFloat64()
				s.column(j)[i], s.column(i)[j] = v, v
			}
		}
	}
	s.live &= rng.Uint64() | rng.Uint64() | 3
	return s
}

func members(rows uint64) (list []int) {
	for ; rows != 0; rows &= rows - 1 {
		list = append(list, bits.TrailingZeros64(rows))
	}
	return list
}

func forEachSmall(t *testing.T, test func(t *testing.T, set isa, s *Small, rng *rand.Rand)) {
	forEachISA(t, func(t *testing.T, set isa) {
		rng := rand.New(rand.NewPCG(3, 4))
		for size := 2; size <= SmallSize; size++ {
			test(t, set, randomSmall(rng, size), rng)
		}
	})
}

func TestScanFindsTheLargestEntriesOffTheDiagonal(t *testing.T) {
	forEachSmall(t, func(t *testing.T, set isa, s *Small, rng *rand.Rand) {
		for _, j := range members(s.live) {
			among, want, wantRow, best := rng.Uint64(), 0.0, -1, 0.0
			for _, i := range members(s.live &^ (1 << j)) {
				v := math.Abs(s.At(i, j))
				want = max(want, v)
				if among>>i&1 == 1 && v > best {
					wantRow, best = i, v
				}
			}
			largest, row := set.scanSmall(s, j, among)
			require.InDelta(t, want, largest, 1e-13)
			require.Equal(t, wantRow, row)
		}
	})
}

// requireEliminated holds a kernel's work against the definition, for the pivot
// in the first columns of before whose inverse is given.
func requireEliminated(t *testing.T, before, after *Small, inverse [][]float64, l Column, count int) {
	var labels []int32
	var want, got []float64
	columns := make([][]float64, len(inverse))
	for _, i := range members(before.live) {
		multipliers, subtracted, nonzero := make([]float64, len(inverse)), before.Subtracted[i], false
		for p, row := range inverse {
			for q, v := range row {
				multipliers[p] += v * before.At(i, q)
			}
			subtracted += math.Abs(multipliers[p] * before.At(i, p))
			nonzero = nonzero || before.At(i, p) != 0
		}
		want, got = append(want, subtracted), append(got, after.Subtracted[i])
		for _, j := range members(before.live) {
			entry := before.At(i, j)
			for p, v := range multipliers {
				entry -= v * before.At(j, p)
			}
			want, got = append(want, entry), append(got, after.At(i, j))
		}
		if nonzero {
			labels = append(labels, before.Label[i])
			for p, v := range multipliers {
				columns[p] = append(columns[p], v)
			}
		}
	}
	require.Equal(t, labels, append([]int32(nil), l.Labels[:count]...))
	want, got = append(want, slices.Concat(columns...)...), append(got, l.Values[:count*len(inverse)]...)
	require.Less(t, largestDifference(want, got), 1e-13)
}

func TestEliminateLeavesTheSchurComplementAndTheNonzerosOfL(t *testing.T) {
	forEachSmall(t, func(t *testing.T, set isa, s *Small, _ *rand.Rand) {
		s.live &^= 1
		before, l := *s, Column{new(ColumnValues), new(ColumnLabels)}
		count := set.eliminateSmall(s, 0, 0.7, l)
		requireEliminated(t, &before, s, [][]float64{{0.7}}, l, count)
	})
}

func TestEliminatePairLeavesTheSchurComplementAndTheNonzerosOfL(t *testing.T) {
	forEachSmall(t, func(t *testing.T, set isa, s *Small, _ *rand.Rand) {
		s.live &^= 3
		before, l := *s, Column{new(ColumnValues), new(ColumnLabels)}
		count := set.eliminateSmallPair(s, 0, 1, 0.7, -1.3, 0.2, l)
		requireEliminated(t, &before, s, [][]float64{{0.7, -1.3}, {-1.3, 0.2}}, l, count)
	})
}

func TestAddUndoesPack(t *testing.T) {
	forEachSmall(t, func(t *testing.T, set isa, s *Small, _ *rand.Rand) {
		rows := members(s.live)
		n := len(rows)
		packed := make([]float64, n*(n+1)+1)
		set.packSmall(s, packed[:n*(n+1)])
		require.Zero(t, packed[n*(n+1)], "wrote past the end")

		want, got := *s, *s
		for q, j := range rows {
			require.Equal(t, s.Subtracted[j], packed[q])
			want.Subtracted[j] *= 2
			for _, i := range rows {
				want.column(j)[i] *= 2
			}
		}
		set.addSmall(&got, packed, s.live)
		require.Zero(t, largestDifference(want.Data[:], got.Data[:]))
		require.Equal(t, want.Subtracted, got.Subtracted)
	})
}

func TestAddAbsProductsReachesEveryEntry(t *testing.T) {
	sum := []float64{1, 1, 1, 1, 1, 1}
	AddAbsProducts(sum, []float64{1, -2, 3, -4, 5, -6}, []float64{2, 2, -2, -2, 2, 2})
	assert.Equal(t, []float64{3, 5, 7, 9, 11, 13}, sum)
}
