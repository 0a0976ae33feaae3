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
	index, sparse, halo := setDenseAside(&g, perm)
	if index == nil {
		return perm, orderSparse(ctx, &g, perm, threads)
	}
	vertices := slices.Concat(perm[:sparse], halo)
	sub := g.induced(vertices, index, sparse)
	if err := orderSparse(ctx, &sub, perm[:sparse], threads); err != nil {
		return nil, err
	}
	for k, v := range perm[:sparse] {
		perm[k] = vertices[v]
	}
	return perm, nil
}

// setDenseAside lists in perm the sparse vertices and then the dense ones, by
// rising degree, and returns the number of the first. If none is dense it does
// nothing and returns a nil index.
//
// The halo is the dense vertices that have few sparse neighbours, such as those of a
// dense block. Unless the order of the others counts them, it may gather them all
// into its fronts early on. The index gives each vertex's place among the sparse
// ones and the halo, or -1.
func setDenseAside(g *Graph, perm []int32) (index []int32, sparse int, halo []int32) {
	var dense []int32
	limit := denseDegree(len(perm))
	for v := range int32(len(perm)) {
		if g.degree(v) > limit {
			dense = append(dense, v)
		}
	}
	if dense == nil {
		return nil, len(perm), nil
	}
	index = make([]int32, len(perm))
	for v := range int32(len(perm)) {
		index[v] = -1
		if g.degree(v) <= limit {
			index[v], perm[sparse] = int32(sparse), v
			sparse++
		}
	}
	for _, v := range dense {
		var count int32
		for _, u := range g.neighbours(v) {
			if g.degree(u) <= limit {
				count++
			}
		}
		if count > 0 && count <= limit {
			index[v], halo = int32(sparse+len(halo)), append(halo, v)
		}
	}
	// A lower triangle mostly comes row by row. In reverse, its rows are the columns
	// of a front, which then reads them in order.
	slices.Reverse(dense)
	slices.SortStableFunc(dense, g.compareDegrees)
	copy(perm[sparse:], dense)
	return index, sparse, halo
}

// dissectionFlops is how many flops per edge the greedy order must cost before
// nested dissection is likely to repay its time over some ten factorizations.
const dissectionFlops = 4000

// tangled is the share of the greedy order's flops in one dense block that marks a
// graph without separators, such as a random one. Meshes stay below a half.
const tangled = 0.9

// orderSparse orders the first len(perm) vertices of g greedily, and by nested
// dissection if that takes fewer flops. The others are a halo.
func orderSparse(ctx context.Context, g *Graph, perm []int32, threads int) error {
	flops, widest, err := orderGreedily(ctx, g, perm, threads)
	if err != nil || len(perm) <= leafSize || flops < dissectionFlops*float64(len(g.Adj)+len(perm)) {
		return err
	}
	if frontFlops(widest, 0) > tangled*flops {
		return nil
	}
	other := make([]int32, len(perm))
	otherFlops, err := dissect(ctx, g, other, threads)
	if err == nil && otherFlops < flops {
		copy(perm, other)
	}
	return err
}
