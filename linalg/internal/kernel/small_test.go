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

func stepsFor(pivots, size int) Steps {
	room := StepsRoom(pivots, size)
	return Steps{make([]Step, pivots), make([]float64, room), make([]uint8, room)}
}

// randomSmall returns a matrix with at least two candidates and any share of zeros.
// Its diagonal dominates and has both signs.
func randomSmall(rng *rand.Rand, size int) *Small {
	s, diagonal, density := new(Small), make([]float64, 2+rng.IntN(size-1)), rng.Float64()
	for j := range diagonal {
		diagonal[j] = math.Copysign(30+rng.Float64(), rng.NormFloat64())
	}
	s.Reset(diagonal, size, stepsFor(len(diagonal), size))
	for j := range size {
		s.Subtracted[j] = rng.Float64()
		for i := j + 1; i < size; i++ {
			if rng.Float64() < density*density {
				s.AddEntry(i, j, rng.NormFloat64())
			}
		}
	}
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

// eliminateAny takes one or two candidates at random, and returns them with the
// inverse of their pivot.
func eliminateAny(set isa, s *Small, rng *rand.Rand) (pivots []int, inverse [][]float64) {
	left := members(s.Candidates())
	j, k := left[rng.IntN(len(left))], left[rng.IntN(len(left))]
	nonzeros := (set.scanSmall(s, j).Nonzeros | set.scanSmall(s, k).Nonzeros) &^ bit(j) &^ bit(k)
	a, b, c := s.At(j, j), s.At(k, j), s.At(k, k)
	if j == k {
		set.eliminateSmall(s, j, a, nonzeros)
		return []int{j}, [][]float64{{1 / a}}
	}
	det := a*c - b*b
	set.eliminateSmallPair(s, j, k, c/det, -b/det, a/det, nonzeros)
	return []int{j, k}, [][]float64{{c / det, -b / det}, {-b / det, a / det}}
}

func TestScanDescribesTheRowsThatAreLeft(t *testing.T) {
	forEachSmall(t, func(t *testing.T, set isa, s *Small, rng *rand.Rand) {
		for ; s.Candidates() != 0; eliminateAny(set, s, rng) {
			j := 63 - bits.LeadingZeros64(s.Candidates())
			want, strongest := Column{}, -1
			for _, i := range members(s.live &^ bit(j)) {
				if v := math.Abs(s.At(i, j)); v > 0 {
					want.Nonzeros |= bit(i)
					if v > want.Largest {
						want.Largest, strongest = v, i
					}
				}
			}
			require.Equal(t, want, set.scanSmall(s, j))
			require.Equal(t, strongest, s.Strongest(j, want.Nonzeros))
		}
	})
}

// requireEliminated holds a kernel's last step against the definition.
func requireEliminated(t *testing.T, before, after *Small, pivots []int, inverse [][]float64) {
	var rows []uint8
	var want, got []float64
	columns := make([][]float64, len(pivots))
	for _, i := range members(after.live) {
		multipliers, subtracted, nonzero := make([]float64, len(pivots)), before.Subtracted[i], false
		for p, row := range inverse {
			for q, v := range row {
				multipliers[p] += v * before.At(i, pivots[q])
			}
			subtracted += math.Abs(multipliers[p] * before.At(i, pivots[p]))
			nonzero = nonzero || before.At(i, pivots[p]) != 0
		}
		want, got = append(want, subtracted), append(got, after.Subtracted[i])
		for _, j := range members(after.live & (after.candidates | (bit(i)<<1 - 1))) {
			entry := before.At(i, j)
			for p, v := range multipliers {
				entry -= v * before.At(j, pivots[p])
			}
			want, got = append(want, entry), append(got, after.At(i, j))
		}
		if nonzero {
			rows = append(rows, uint8(i))
			for p, v := range multipliers {
				columns[p] = append(columns[p], v)
			}
		}
	}
	step := Step{uint8(pivots[0]), uint8(pivots[len(pivots)-1]), uint8(len(rows))}
	require.Equal(t, []Step{step}, after.Steps.List[len(before.Steps.List):])
	require.Equal(t, rows, append([]uint8(nil), after.Steps.Rows[len(before.Steps.Rows):]...))
	for p, row := range inverse {
		want = append(want, row[p:]...)
	}
	want, got = append(want, slices.Concat(columns...)...), append(got, after.Steps.Values[len(before.Steps.Values):]...)
	require.Len(t, got, len(want))
	require.Less(t, largestDifference(want, got), 1e-12)
}

func TestAPivotLeavesTheSchurComplementAndTheNonzerosOfL(t *testing.T) {
	forEachSmall(t, func(t *testing.T, set isa, s *Small, rng *rand.Rand) {
		for s.Candidates() != 0 {
			before := *s
			pivots, inverse := eliminateAny(set, s, rng)
			requireEliminated(t, &before, s, pivots, inverse)
		}
	})
}

func TestTakeEasyStopsAtTheFirstPivotThatFailsATest(t *testing.T) {
	for name, spoil := range map[string]func(s *Small, easy *Easy){
		"growth":       func(s *Small, _ *Easy) { s.AddEntry(4, 2, 100) },
		"cancellation": func(s *Small, _ *Easy) { s.Subtracted[2] = 1e4 },
		"sign":         func(_ *Small, easy *Easy) { easy.Definite = true },
		"not a number": func(s *Small, _ *Easy) { s.AddEntry(2, 2, math.NaN()) },
	} {
		forEachISA(t, func(t *testing.T, set isa) {
			fresh := func() (*Small, *Easy) {
				s := new(Small)
				s.Reset([]float64{2, 3, -4, 5}, 5, stepsFor(4, 5))
				s.AddEntry(4, 0, 1)
				s.AddEntry(4, 2, 1)
				return s, &Easy{Clear: 1e-3, Floor: 1, Growth: 10}
			}
			s, easy := fresh()
			left, _ := set.takeEasy(s, 0b1111, easy)
			assert.Zero(t, left)
			assert.Equal(t, []float64{0.5, 0.5, 1. / 3, -0.25, -0.25, 0.2}, s.Steps.Values)
			assert.Equal(t, 1, s.Negatives)

			s, easy = fresh()
			spoil(s, easy)
			left, column := set.takeEasy(s, 0b1101, easy)
			assert.EqualValues(t, 0b1100, left, name)
			assert.EqualValues(t, 0b1110, s.Candidates(), name)
			assert.Equal(t, Column{s.At(4, 2), 0b10000}, column, name)
		})
	}
}

func TestStepsSolveTheSystemOfTheCandidates(t *testing.T) {
	forEachSmall(t, func(t *testing.T, set isa, s *Small, rng *rand.Rand) {
		var x Local
		rows := members(s.Candidates())
		want := randomVector(rng, len(rows))
		for _, j := range rows {
			for _, i := range rows {
				x[i] += s.At(i, j) * want[j]
			}
		}
		for s.Candidates() != 0 {
			eliminateAny(set, s, rng)
		}
		set.forward(&s.Steps, &x, AheadOf(1<<20))
		clear(x[len(rows):])
		set.backward(&s.Steps, &x, AheadOf(1<<20))
		require.Less(t, largestDifference(want, x[:len(rows)]), 1e-12)
	})
}

func TestAddUndoesPack(t *testing.T) {
	forEachSmall(t, func(t *testing.T, set isa, s *Small, rng *rand.Rand) {
		size := bits.Len64(s.live)
		if size%2 == 0 {
			eliminateAny(set, s, rng)
		}
		var rows []int32
		for _, i := range members(s.live) {
			rows = append(rows, int32(i))
		}
		packed := make([]float64, len(rows)*(len(rows)+3)/2)
		s.Pack(packed)

		sum := new(Small)
		sum.Reset(make([]float64, size), size, stepsFor(size, size))
		sum.Add(packed, rows)
		sum.Add(packed, rows)
		var want, got []float64
		for p, j := range members(s.live) {
			want, got = append(want, 2*s.Subtracted[j]), append(got, sum.Subtracted[j])
			for _, i := range members(s.live)[p:] {
				want, got = append(want, 2*s.At(i, j), 2*s.At(i, j)), append(got, sum.At(i, j), sum.At(j, i))
			}
		}
		require.Equal(t, want, got)
	})
}

func TestAddAbsProductsReachesEveryEntry(t *testing.T) {
	sum := []float64{1, 1, 1, 1, 1, 1}
	AddAbsProducts(sum, []float64{1, -2, 3, -4, 5, -6}, []float64{2, 2, -2, -2, 2, 2})
	assert.Equal(t, []float64{3, 5, 7, 9, 11, 13}, sum)
}
