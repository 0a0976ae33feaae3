package order

import (
	"context"
	"slices"
)

const (
	// leastHalved is the smallest graph that is worth a look for a waist.
	leastHalved = 4 * leastShared
	// slenderness is how many times longer than wide a graph with a waist is. A
	// stouter one branches by itself, and a cut would add fill.
	slenderness = 8
)

// waist is a narrow cut across the middle of a long graph, such as a band: the
// vertices at one distance from an end.
//
// Left to itself, the greedy order runs along a band from end to end, so that each
// pivot waits for the one before. Cut at its waist, the band is eliminated from
// both ends with no more fill, and two threads can order and factor it.
type waist struct {
	distance coordinate
	level    int32
}

// findWaist reports whether g has a waist, and no halo. It searches in the memory of
// queue, which has a place for each vertex that is to be ordered.
func findWaist(g *Graph, queue []int32) (waist, bool) {
	n := g.Len()
	if n < leastHalved || n > len(queue) {
		return waist{}, false
	}
	distance := unreached(n)
	reached := g.search(int32(n/2), 0, distance, queue)
	end := reached[len(reached)-1]
	if radius := float64(distance[end]); len(reached) < n-n/8 || 4*radius*radius < slenderness*float64(n) {
		return waist{}, false
	}
	for _, v := range reached {
		distance[v] = -1
	}
	reached = g.search(end, 0, distance, queue)
	middle := len(reached) / 2
	level := distance[reached[middle]]
	byDistance := func(v, d int32) int { return int(distance[v] - d) }
	first, _ := slices.BinarySearchFunc(reached, level, byDistance)
	last, _ := slices.BinarySearchFunc(reached, level+1, byDistance)
	width := float64(last - first)
	return waist{distance, level}, slenderness*width*width <= float64(n)
}

// orderGreedily fills perm with a greedy order, and returns its flops and the rows of
// its largest front. For a graph with a waist, those are 0.
func orderGreedily(ctx context.Context, g *Graph, perm []int32, threads int) (flops float64, widest int32, err error) {
	cut, ok := findWaist(g, perm)
	if !ok {
		var m greedy
		flops, err = m.order(ctx, g, perm)
		return flops, m.widest, err
	}
	w := startDissection(g, nil, perm)
	w.cutAt(perm, cut.distance, cut.level)
	whole, err := w.orderBisected(ctx, perm, branch{depth: maxDepth - 1, threads: threads}) // the halves are leaves
	return whole.flops, 0, err
}
