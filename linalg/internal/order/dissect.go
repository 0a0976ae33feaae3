package order

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"
)

const (
	// leafSize is the number of vertices up to which a part is ordered greedily.
	leafSize = 500
	// searchFlops is how many flops per edge of a part its separator must cost
	// before a multilevel search for a better one is likely to repay its time.
	searchFlops = 100
	// leastShared is the smallest part that is worth a goroutine.
	leastShared = 2000
	// maxDepth is the depth at which a part is a leaf whatever its size.
	maxDepth = math.MaxUint8
)

// dissection orders a graph by George's nested dissection: first the two halves
// that a small separator leaves, each in the same way, and then the separator.
//
// Its slices have an entry for each vertex. A part touches only its own entries
// and reads those of the separators around it, so parts can run side by side.
type dissection struct {
	g           *Graph
	coordinates []coordinate
	depth       []uint8 // of the separator that holds the vertex, from 1; or 0
	sides       []side  // in the latest bisection of the vertex's part
	index       []int32 // in the latest copy of the vertex's part; -1 in a separator
}

// worker is one goroutine's memory.
type worker struct {
	*dissection
	greedy    greedy
	refiner   refiner
	leaf      Graph
	haloIndex map[int32]int32
	scratch   []int32
}

// ordered describes a part that has been put in order.
type ordered struct {
	flops float64
	halo  []int32 // its neighbours, all in the separators around it
}

// dissect fills perm with an order for g, and returns the flops it predicts.
func dissect(ctx context.Context, g *Graph, perm []int32, threads int) (float64, error) {
	coordinates, err := survey(ctx, g)
	if err != nil {
		return 0, err
	}
	whole, err := startDissection(g, coordinates, perm).order(ctx, perm, 1, threads)
	return whole.flops, err
}

// startDissection lists all vertices in perm, and returns the first worker.
func startDissection(g *Graph, coordinates []coordinate, perm []int32) *worker {
	for v := range perm {
		perm[v] = int32(v)
	}
	n := len(perm)
	return &worker{dissection: &dissection{g, coordinates, make([]uint8, n), make([]side, n), make([]int32, n)}}
}

// order rearranges the vertices of part into their order of elimination.
func (w *worker) order(ctx context.Context, part []int32, depth uint8, threads int) (ordered, error) {
	if err := ctx.Err(); err != nil {
		return ordered{}, err
	}
	if len(part) <= leafSize || depth == maxDepth {
		return w.orderLeaf(ctx, part)
	}
	if err := w.bisect(ctx, part); err != nil {
		return ordered{}, err
	}
	return w.orderBisected(ctx, part, depth, threads)
}

// orderBisected is order for a part whose vertices have their sides.
func (w *worker) orderBisected(ctx context.Context, part []int32, depth uint8, threads int) (ordered, error) {
	l, r, middle := w.partition(part)
	if len(l) == 0 || len(r) == 0 { // it does not come apart
		return w.orderLeaf(ctx, part)
	}
	for _, v := range middle {
		w.depth[v], w.index[v] = depth, -1
	}
	halves, err := w.orderHalves(ctx, l, r, depth+1, threads)
	if err != nil {
		return ordered{}, err
	}
	return w.join(halves, middle, depth), nil
}

func (w *worker) orderHalves(ctx context.Context, l, r []int32, depth uint8, threads int) (halves [2]ordered, _ error) {
	var errs [2]error
	if threads < 2 || min(len(l), len(r)) < leastShared {
		halves[left], errs[left] = w.order(ctx, l, depth, threads)
		halves[right], errs[right] = w.order(ctx, r, depth, threads)
		return halves, cmp.Or(errs[:]...)
	}
	var wg sync.WaitGroup
	wg.Go(func() {
		helper := worker{dissection: w.dissection}
		halves[left], errs[left] = helper.order(ctx, l, depth, threads/2)
	})
	halves[right], errs[right] = w.order(ctx, r, depth, threads-threads/2)
	wg.Wait()
	return halves, cmp.Or(errs[:]...)
}

// bisect sets the side of each vertex of part.
func (w *worker) bisect(ctx context.Context, part []int32) error {
	w.cutAtBestLevel(part)
	var edges, size int32
	for _, v := range part {
		edges += w.g.degree(v)
		if w.sides[v] == separator {
			size += w.g.weight(v)
		}
	}
	if frontFlops(size, size) < searchFlops*float64(edges) {
		return nil
	}
	return w.searchFurther(ctx, part)
}

// cutAtBestLevel bisects part at the best value of the best coordinate.
func (w *worker) cutAtBestLevel(part []int32) {
	best, level, least := w.coordinates[0], int32(0), math.Inf(1)
	for _, c := range w.coordinates {
		if l, weights := c.bestLevel(w.g, part, &w.scratch); weights.cost() < least {
			best, level, least = c, l, weights.cost()
		}
	}
	w.cutAt(part, best, level)
}

func (w *worker) cutAt(part []int32, c coordinate, level int32) {
	isRight := func(u int32) bool { return c[u] > level && w.depth[u] == 0 }
	for _, v := range part {
		s := c.side(v, level)
		if s == separator && !slices.ContainsFunc(w.g.neighbours(v), isRight) {
			s = left // it has nothing to hold apart
		}
		w.sides[v] = s
	}
}

// searchFurther refines the bisection of part, and replaces it if a multilevel
// search finds a better one.
func (w *worker) searchFurther(ctx context.Context, part []int32) error {
	sides := make([]side, len(part))
	for k, v := range part {
		w.index[v], sides[k] = int32(k), w.sides[v]
	}
	finest := layer{Graph: w.g.induced(part, w.index)}
	best := newBisection(&finest.Graph, sides)
	w.refiner.refine(&best)
	other, err := w.refiner.multilevel(ctx, &finest)
	if err != nil {
		return err
	}
	if other.weights.cost() < best.weights.cost() {
		best = other
	}
	for k, v := range part {
		w.sides[v] = best.sides[k]
	}
	return nil
}

// partition sorts part by side, keeping the order within each.
func (w *worker) partition(part []int32) (l, r, middle []int32) {
	l, rest := part[:0], slices.Grow(w.scratch[:0], len(part))
	for _, v := range part {
		if w.sides[v] == left {
			l = append(l, v)
		} else {
			rest = append(rest, v)
		}
	}
	w.scratch, r, middle = rest, part[len(l):len(l)], rest[:0]
	for _, v := range rest {
		if w.sides[v] == right {
			r = append(r, v)
		} else {
			middle = append(middle, v)
		}
	}
	return l, r, append(r[len(r):], middle...)
}

// join adds the separator at the given depth to its halves. It counts as one dense front.
func (w *worker) join(halves [2]ordered, middle []int32, depth uint8) ordered {
	halo := slices.Concat(halves[left].halo, halves[right].halo)
	var pivots, border int32
	for _, v := range middle {
		pivots += w.g.weight(v)
		halo = append(halo, w.g.neighbours(v)...)
	}
	halo = slices.DeleteFunc(halo, func(v int32) bool { return w.depth[v] == 0 || w.depth[v] >= depth })
	slices.Sort(halo)
	halo = slices.Compact(halo)
	for _, v := range halo {
		border += w.g.weight(v)
	}
	return ordered{halves[left].flops + halves[right].flops + frontFlops(pivots, border), halo}
}
