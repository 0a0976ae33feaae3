package order

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func requirePermutation(t *testing.T, n int, perm []int32) {
	t.Helper()
	require.Len(t, perm, n)
	for k, v := range slices.Sorted(slices.Values(perm)) {
		if int(v) != k {
			require.Failf(t, "not a permutation", "vertex %d is missing or repeated", min(k, int(v)))
		}
	}
}

func find(t *testing.T, g Graph) []int32 {
	t.Helper()
	perm, err := Find(t.Context(), g, 2)
	require.NoError(t, err)
	requirePermutation(t, g.Len(), perm)
	return perm
}

// randomWeighted draws a graph that may be disconnected, sparse or nearly complete.
func randomWeighted(rng *rand.Rand, maxVertices int) Graph {
	n := 1 + rng.IntN(maxVertices)
	g := randomGraph(rng, n, rng.IntN(n<<rng.IntN(5)))
	if rng.IntN(2) == 0 {
		for range n {
			g.Weight = append(g.Weight, 1+rng.Int32N(3))
		}
	}
	return g
}

func TestAnEmptyGraphHasAnEmptyOrder(t *testing.T) {
	assert.Empty(t, find(t, Graph{}))
	assert.Empty(t, find(t, Graph{Ptr: []int32{0}}))
}

func TestATreeIsOrderedWithoutFill(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	const n = 5000
	var edges [][2]int
	for v := 1; v < n; v++ {
		edges = append(edges, [2]int{v, rng.IntN(v)})
	}
	g := fromEdges(n, edges)
	fill, _ := factorCost(g, find(t, g))
	assert.Equal(t, n-1, fill)
}

func TestGreedyPredictsItsFlops(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	var m greedy
	for range 400 {
		g := randomWeighted(rng, 200)
		perm := make([]int32, g.Len())
		predicted, err := m.order(t.Context(), &g, perm)
		require.NoError(t, err)
		requirePermutation(t, g.Len(), perm)
		// Variables that follow a pivot are counted as if they had all its neighbours.
		_, flops := factorCost(g, perm)
		require.GreaterOrEqual(t, predicted*(1+1e-12), flops)
		require.Less(t, predicted, 1.25*flops)
	}
}

func TestABandIsEliminatedFromBothEndsWithNoMoreFill(t *testing.T) {
	const width, length = 3, 4001
	g := grid(width, length, 1, box)
	perm := find(t, g)
	assert.InDelta(t, length/2, perm[len(perm)-1]/width, 1, "the last pivot is in the middle")

	var m greedy
	oneWay := make([]int32, g.Len())
	_, err := m.order(t.Context(), &g, oneWay)
	require.NoError(t, err)
	fill, _ := factorCost(g, perm)
	least, _ := factorCost(g, oneWay)
	assert.InDelta(t, least, fill, width*width)
}

func TestVerticesApartFromABandAreOrderedToo(t *testing.T) {
	const length = 9000
	g := fromEdges(length+500, gridEdges(length, 1, 1, star))
	fill, _ := factorCost(g, find(t, g))
	assert.Equal(t, length-1, fill)
}

func TestDenseVerticesComeLast(t *testing.T) {
	const n = 3000
	edges := gridEdges(n, 1, 1, star)
	for v := range n {
		edges = append(edges, [2]int{7, v}, [2]int{1500, v / 2})
	}
	assert.Equal(t, []int32{1500, 7}, find(t, fromEdges(n, edges))[n-2:])
}

func TestACompleteGraphIsOrdered(t *testing.T) {
	g := randomGraph(rand.New(rand.NewPCG(3, 3)), 150, 200000)
	fill, _ := factorCost(g, find(t, g))
	assert.Equal(t, 150*149/2, fill)
}

func TestAChainBesideADenseBlockDoesNotGatherItEarly(t *testing.T) {
	const block, spacing = 600, 4
	edges := gridEdges(block*spacing, 1, 1, star)
	for i := range block {
		edges = append(edges, [2]int{i * spacing, block*spacing + i})
		for j := range i {
			edges = append(edges, [2]int{block*spacing + i, block*spacing + j})
		}
	}
	g := fromEdges(block*(spacing+1), edges)
	_, flops := factorCost(g, find(t, g))
	assert.Less(t, flops, 1.1*frontFlops(block, 0))
}
