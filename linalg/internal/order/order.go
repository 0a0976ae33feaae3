// Package order finds elimination orders that keep the factor of a sparse
// symmetric matrix sparse.
//
// It has two methods, and chooses by the flops that each predicts. A greedy one,
// of the minimum degree family, suits networks, bands and most small problems.
// Nested dissection suits large meshes, above all in three dimensions.
package order

import (
	"context"
	"slices"
)

// Find returns the vertices of g in the order to eliminate them. The order does
// not depend on threads. The only error is that of ctx.
func Find(ctx context.Context, g Graph, threads int) ([]int32, error) {
	perm := make([]int32, g.Len())
	if len(perm) == 0 {
		return perm, nil
	}
	index, sparse := setDenseAside(&g, perm)
	if index == nil {
		return perm, orderSparse(ctx, &g, perm, threads)
	}
	vertices := slices.Clone(perm[:sparse])
	sub := g.induced(vertices, index)
	if err := orderSparse(ctx, &sub, perm[:sparse], threads); err != nil {
		return nil, err
	}
	for k, v := range perm[:sparse] {
		perm[k] = vertices[v]
	}
	return perm, nil
}

// setDenseAside lists in perm the sparse vertices and then the dense ones, by
// rising degree. It returns each vertex's place among the sparse ones, or -1, and
// their number. If none is dense it does nothing and returns nil.
func setDenseAside(g *Graph, perm []int32) (index []int32, sparse int) {
	var dense []int32
	limit := denseDegree(len(perm))
	for v := range int32(len(perm)) {
		if g.degree(v) > limit {
			dense = append(dense, v)
		}
	}
	if dense == nil {
		return nil, len(perm)
	}
	index = make([]int32, len(perm))
	for v := range int32(len(perm)) {
		index[v] = -1
		if g.degree(v) <= limit {
			index[v], perm[sparse] = int32(sparse), v
			sparse++
		}
	}
	slices.SortStableFunc(dense, g.compareDegrees)
	copy(perm[sparse:], dense)
	return index, sparse
}

// dissectionFlops is how many flops per edge the greedy order must cost before
// nested dissection is likely to repay its time over some ten factorizations.
const dissectionFlops = 4000

// orderSparse orders g greedily, and by nested dissection if that takes fewer flops.
func orderSparse(ctx context.Context, g *Graph, perm []int32, threads int) error {
	flops, err := orderGreedily(ctx, g, perm, threads)
	if err != nil || len(perm) <= leafSize || flops < dissectionFlops*float64(len(g.Adj)+len(perm)) {
		return err
	}
	other := make([]int32, len(perm))
	otherFlops, err := dissect(ctx, g, other, threads)
	if err == nil && otherFlops < flops {
		copy(perm, other)
	}
	return err
}
