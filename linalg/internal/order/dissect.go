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
	// leastShared is the smallest part that is worth a goroutine.
	leastShared = 2000
	// haloDepth is that of the vertices that come after all that are ordered.
	haloDepth = 1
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

// branch is what a part inherits from those that contain it.
type branch struct {
	depth   uint8 // that its separator will have
	threads int
	misses  int // how many searches in a row have not bettered a level cut
}

// ordered describes a part that has been put in order.
type ordered struct {
	flops float64
	halo  []int32 // its neighbours, all in the separators around it
}

// dissect fills perm with an order for the first len(perm) vertices of g, and returns
// the flops it predicts.
func dissect(ctx context.Context, g *Graph, perm []int32, threads int) (float64, error) {
	coordinates, err := survey(ctx, g)
	if err != nil {
		return 0, err
	}
	whole, err := startDissection(g, coordinates, perm).order(ctx, perm, branch{depth: haloDepth + 1, threads: threads})
	return whole.flops, err
}

// startDissection lists the vertices to order in perm, and returns the first worker.
func startDissection(g *Graph, coordinates []coordinate, perm []int32) *worker {
	for v := range perm {
		perm[v] = int32(v)
	}
	n := g.Len()
	d := &dissection{g: g, coordinates: coordinates, depth: make([]uint8, n), sides: make([]side, n), index: make([]int32, n)}
	for v := len(perm); v < n; v++ {
		d.depth[v], d.index[v] = haloDepth, -1
	}
	return &worker{dissection: d}
}

func (d *dissection) separatorWeight(part []int32) (weight int32) {
	for _, v := range part {
		if d.sides[v] == separator {
			weight += d.g.weight(v)
		}
	}
	return weight
}

// order rearranges the vertices of part into their order of elimination.
func (w *worker) order(ctx context.Context, part []int32, b branch) (ordered, error) {
	if err := ctx.Err(); err != nil {
		return ordered{}, err
	}
	if len(part) <= leafSize || b.depth == maxDepth {
		return w.orderLeaf(ctx, part)
	}
	if err := w.bisect(ctx, part, &b); err != nil {
		return ordered{}, err
	}
	return w.orderBisected(ctx, part, b)
}

// orderBisected is order for a part whose vertices have their sides.
func (w *worker) orderBisected(ctx context.Context, part []int32, b branch) (ordered, error) {
	l, r, middle := w.partition(part)
	if len(l) == 0 || len(r) == 0 { // it does not come apart
		return w.orderLeaf(ctx, part)
	}
	for _, v := range middle {
		w.depth[v], w.index[v] = b.depth, -1
	}
	halves, err := w.orderHalves(ctx, l, r, branch{b.depth + 1, b.threads, b.misses})
	if err != nil {
		return ordered{}, err
	}
	return w.join(halves, middle, b.depth), nil
}

func (w *worker) orderHalves(ctx context.Context, l, r []int32, b branch) (halves [2]ordered, _ error) {
	var errs [2]error
	if b.threads < 2 || min(len(l), len(r)) < leastShared {
		halves[left], errs[left] = w.order(ctx, l, b)
		halves[right], errs[right] = w.order(ctx, r, b)
		return halves, cmp.Or(errs[:]...)
	}
	var wg sync.WaitGroup
	wg.Go(func() {
		helper := worker{dissection: w.dissection}
		halves[left], errs[left] = helper.order(ctx, l, branch{b.depth, b.threads / 2, b.misses})
	})
	halves[right], errs[right] = w.order(ctx, r, branch{b.depth, (b.threads + 1) / 2, b.misses})
	wg.Wait()
	return halves, cmp.Or(errs[:]...)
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
