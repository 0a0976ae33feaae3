package order

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func dissected(t *testing.T, g Graph, threads int) (perm []int32, predicted float64) {
	t.Helper()
	perm = make([]int32, g.Len())
	predicted, err := dissect(t.Context(), &g, perm, threads)
	require.NoError(t, err)
	requirePermutation(t, g.Len(), perm)
	return perm, predicted
}

func requireSeparated(t *testing.T, b bisection) {
	t.Helper()
	require.Equal(t, newBisection(b.g, b.sides).weights, b.weights)
	for v, s := range b.sides {
		if s == left && slices.ContainsFunc(b.g.neighbours(int32(v)), func(u int32) bool { return b.sides[u] == right }) {
			require.Failf(t, "not a separator", "vertex %d has a neighbour on the other side", v)
		}
	}
}

// The reference flops are those of the order from METIS 5 with default options.
func TestFindRivalsMETISOnGrids(t *testing.T) {
	for _, c := range []struct {
		name        string
		g           Graph
		metis, most float64
	}{
		{"5-point", grid(299, 299, 1, star), 328e6, 0.8},
		{"9-point", grid(299, 299, 1, box), 517e6, 1.15},
		{"7-point", grid(25, 25, 25, star), 845e6, 0.6},
		{"27-point", grid(25, 25, 25, box), 1513e6, 1.05},
	} {
		_, flops := factorCost(c.g, find(t, c.g))
		assert.Less(t, flops/c.metis, c.most, c.name)
	}
}

func TestAFivePointGridIsCutAlongItsDiagonals(t *testing.T) {
	const n = 41
	g := grid(n, n, 1, star)
	coordinates, err := survey(t.Context(), &g)
	require.NoError(t, err)
	require.Len(t, coordinates, 2)
	corners := []int32{0, n - 1, n * (n - 1), n*n - 1}
	first, second := int32(slices.Index(coordinates[0], 0)), int32(slices.Index(coordinates[1], 0))
	assert.Subset(t, corners, []int32{first, second})
	assert.EqualValues(t, n-1, coordinates[0][second], "the landmarks share a side")
}

func TestMultilevelFindsTheWaistOfABar(t *testing.T) {
	g := grid(90, 12, 1, box)
	g.Weight = slices.Repeat([]int32{1}, g.Len())
	var r refiner
	b, err := r.multilevel(t.Context(), &layer{Graph: g})
	require.NoError(t, err)
	requireSeparated(t, b)
	assert.EqualValues(t, 12, b.weights[separator])
	assert.InDelta(t, b.weights[left], b.weights[right], 24)
}

func TestRefinementKeepsASeparatorAndNeverRaisesItsCost(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	var r refiner
	for range 200 {
		g := randomWeighted(rng, 300)
		b := halfAround(&g, 0)
		before := b.weights.cost()
		r.refine(&b)
		requireSeparated(t, b)
		require.LessOrEqual(t, b.weights.cost(), before)
	}
}

func TestDissectionBoundsItsFlopsOnAnyGraph(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for range 40 {
		g := randomWeighted(rng, 2500)
		perm, predicted := dissected(t, g, 2)
		_, flops := factorCost(g, perm)
		require.GreaterOrEqual(t, predicted*(1+1e-12), flops)
	}
}

func TestDissectionPredictsItsFlopsOnAMesh(t *testing.T) {
	g := grid(18, 20, 22, star)
	perm, predicted := dissected(t, g, 1)
	_, flops := factorCost(g, perm)
	assert.InEpsilon(t, flops, predicted, 0.05)
}

func TestComponentsCostNoMoreThanApart(t *testing.T) {
	const side, size = 14, 14 * 14 * 14
	edges := gridEdges(side, side, side, star)
	one := fromEdges(size, edges)
	for _, e := range edges {
		edges = append(edges, [2]int{e[0] + size, e[1] + size})
	}
	two := fromEdges(2*size+100, edges)
	_, apart := dissected(t, one, 1)
	_, together := dissected(t, two, 1)
	assert.InEpsilon(t, 2*apart, together, 0.05)
}

func TestTheOrderDoesNotDependOnThreads(t *testing.T) {
	g := grid(24, 22, 20, box)
	want, _ := dissected(t, g, 1)
	for _, threads := range []int{2, 3, 16} {
		got, _ := dissected(t, g, threads)
		assert.True(t, slices.Equal(want, got), "%d threads", threads)
	}
}

// endsAfter is a context that ends once it has been asked a number of times.
type endsAfter struct {
	context.Context
	left int
}

func (c *endsAfter) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestFindStopsWheneverItsContextEnds(t *testing.T) {
	g := grid(17, 17, 17, box)
	for looks := 0; ; looks++ {
		ctx := &endsAfter{t.Context(), looks}
		_, err := Find(ctx, g, 1)
		if ctx.left >= 0 {
			require.NoError(t, err)
			require.Greater(t, looks, 8)
			return
		}
		require.ErrorIs(t, err, context.Canceled)
	}
}
