package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var isaNames = map[isa]string{plain: "plain", avx2: "avx2", avx512: "avx512", neon: "neon"}

// available lists the instruction sets that this processor runs.
func available() []isa {
	if best == avx512 {
		return []isa{plain, avx2, avx512}
	}
	return slices.Compact([]isa{plain, best})
}

func forEachISA(t *testing.T, test func(t *testing.T, s isa)) {
	for _, s := range available() {
		t.Run(isaNames[s], func(t *testing.T) { test(t, s) })
	}
}

func randomVector(rng *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = 2*rng.Float64() - 1
	}
	return x
}

// randomBlock has gaps between its columns, and ends with its last entry.
func randomBlock(rng *rand.Rand, rows, cols int) Block {
	stride := rows + rng.IntN(4)
	return Block{randomVector(rng, max(0, (cols-1)*stride+rows)), stride}
}

func (b Block) clone() Block { return Block{slices.Clone(b.Data), b.Stride} }

func largestDifference(x, y []float64) (most float64) {
	for i := range x {
		most = max(most, math.Abs(x[i]-y[i]))
	}
	return most
}

type shape struct{ m, n, k int }

// shapes has every ragged end of a tile, and crosses each block's limit.
func shapes() []shape {
	all := []shape{{0, 3, 2}, {3, 0, 2}, {3, 2, 0}, {390, 70, 260}, {90, 130, 200}, {131, 127, 70}}
	for m := 1; m <= 50; m++ {
		for n := 1; n <= 17; n++ {
			all = append(all, shape{m, n, 1 + (m+n)%7}, shape{m, n, 33})
		}
	}
	return all
}

func (sh shape) regions() []region {
	return []region{{sh.m, sh.n, sh.n}, {sh.m, min(sh.m, sh.n), 0}}
}

// updateByDefinition rounds once for each term, as the vector kernels do.
func updateByDefinition(r region, k int, c, a, b Block) {
	for j := range r.cols {
		for p := range k {
			for i := r.top(j); i < r.rows; i++ {
				at := &c.Data[i+j*c.Stride]
				*at = math.FMA(-a.Data[i+p*a.Stride], b.Data[j+p*b.Stride], *at)
			}
		}
	}
}

func TestUpdateMatchesItsDefinitionAndThePlainKernel(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var w Workspace
	for _, sh := range shapes() {
		c, a, b := randomBlock(rng, sh.m, sh.n), randomBlock(rng, sh.m, sh.k), randomBlock(rng, sh.n, sh.k)
		for _, r := range sh.regions() {
			exact, byPlain := c.clone(), c.clone()
			updateByDefinition(r, sh.k, exact, a, b)
			w.update(plain, r, sh.k, byPlain, a, b)
			for _, s := range available()[1:] {
				got := c.clone()
				w.update(s, r, sh.k, got, a, b)
				require.Zero(t, largestDifference(exact.Data, got.Data), "%s on %v", isaNames[s], r)
				require.Less(t, largestDifference(byPlain.Data, got.Data), 1e-12, "%s on %v", isaNames[s], r)
			}
			require.Less(t, largestDifference(exact.Data, byPlain.Data), 1e-12, "plain on %v", r)
		}
	}
}

func TestPackedUpdateCrossesItsBlocks(t *testing.T) {
	const m, n, k = blockCols + 30, blockCols + 9, 3
	rng := rand.New(rand.NewPCG(5, 5))
	var w Workspace
	c, a, b := randomBlock(rng, m, n), randomBlock(rng, m, k), randomBlock(rng, n, k)
	for _, r := range (shape{m, n, k}).regions() {
		exact := c.clone()
		updateByDefinition(r, k, exact, a, b)
		for _, s := range available()[1:] {
			got := c.clone()
			w.updatePacked(s, r, k, got, a, b)
			assert.Zero(t, largestDifference(exact.Data, got.Data), "%s on %v", isaNames[s], r)
		}
	}
}

func TestSplittingAnUpdateChangesNoBit(t *testing.T) {
	forEachISA(t, func(t *testing.T, s isa) {
		const m, n, k = 410, 71, 250
		rng := rand.New(rand.NewPCG(2, 2))
		var w Workspace
		c, a, b := randomBlock(rng, m, n), randomBlock(rng, m, k), randomBlock(rng, n, k)
		whole := c.clone()
		w.update(s, region{m, n, n}, k, whole, a, b)
		for _, piece := range []shape{{m, 37, k}, {5, n, k}, {m, n, 3}, {61, 3, 40}} {
			got := c.clone()
			for p := 0; p < k; p += piece.k {
				for j := 0; j < n; j += piece.n {
					for i := 0; i < m; i += piece.m {
						r := region{min(piece.m, m-i), min(piece.n, n-j), n}
						w.update(s, r, min(piece.k, k-p), got.From(i, j), a.From(i, p), b.From(j, p))
					}
				}
			}
			assert.Zero(t, largestDifference(whole.Data, got.Data), "pieces of %v", piece)
		}
	})
}

func TestUpdateLowerLeavesTheUpperTriangle(t *testing.T) {
	var w Workspace
	a := Block{[]float64{1, 2, 3, 4}, 2}
	c := Block{make([]float64, 4), 2}
	w.UpdateLower(2, 2, 2, c, a, a)
	assert.Equal(t, []float64{-10, -14, 0, -20}, c.Data)
	w.Update(2, 2, 2, c, a, a)
	assert.Equal(t, []float64{-20, -28, -14, -40}, c.Data)
}

func TestShortOperandsPanicBeforeAssemblyRuns(t *testing.T) {
	var w Workspace
	full, short := Block{make([]float64, 900), 30}, Block{make([]float64, 899), 30}
	assert.Panics(t, func() { w.Update(30, 30, 30, short, full, full) })
	assert.Panics(t, func() { w.Update(30, 30, 30, full.clone(), short, full) })
	assert.Panics(t, func() { w.Update(30, 30, 30, full.clone(), full, short) })
	assert.Panics(t, func() { SubMulVec(make([]float64, 30), short, 30, full.Data, 1) })
	assert.Panics(t, func() { SubMulTransVec(make([]float64, 30), short, full.Data[:30]) })
}

func TestAGrownWorkspaceAllocatesNothing(t *testing.T) {
	forEachISA(t, func(t *testing.T, s isa) {
		const n = 320
		rng := rand.New(rand.NewPCG(3, 3))
		var w Workspace
		c, a := randomBlock(rng, n, n), randomBlock(rng, n, n)
		assert.Zero(t, testing.AllocsPerRun(2, func() { w.update(s, region{n, n, 0}, n, c, a, a) }))
	})
}

func TestUpdatePaddedGivesTheBitsOfUpdateLower(t *testing.T) {
	forEachISA(t, func(t *testing.T, s isa) {
		rng := rand.New(rand.NewPCG(9, 9))
		var w Workspace
		all := []shape{{390, 300, 260}, {1100, 1090, 5}, {131, 127, 70}}
		for m := 1; m <= 40; m++ {
			all = append(all, shape{m, rng.IntN(m + 1), 1 + m%7}, shape{m + 60, m + 30, 67})
		}
		for _, size := range all {
			padded, from := (size.m+lanes-1)&^(lanes-1), rng.IntN(size.m-size.n+1)
			to := from + size.n
			a, b, got := randomBlock(rng, padded, size.k), randomBlock(rng, size.m, size.k), randomBlock(rng, padded, size.m)
			want := got.clone()
			w.update(s, region{size.m - from, size.n, 0}, size.k, want.From(from, min(from, size.m-1)), a.From(from, 0), b.From(from, 0))
			w.updatePadded(s, from, to, size.m, size.k, got, a, b)
			for j := range size.m {
				top, bottom := 0, padded
				if from <= j && j < to {
					top, bottom = j, size.m
				}
				require.True(t, slices.Equal(want.Col(j, top, bottom), got.Col(j, top, bottom)), "column %d of %v", j, size)
			}
		}
	})
}
