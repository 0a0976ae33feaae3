package order

import (
	"context"
	"math"
	"slices"
)

const (
	// searchFlops is how many flops per edge of a part its separator must cost
	// before a multilevel search for a better one is likely to repay its time.
	searchFlops = 100
	// leastGain is the share of a separator's cost that a search must save to count.
	leastGain = 0.03
	// maxMisses ends the searches where level cuts are as good, as with a star stencil.
	maxMisses = 3
)

// bisect sets the side of each vertex of part.
func (w *worker) bisect(ctx context.Context, part []int32, b *branch) error {
	w.cutAtBestLevel(part)
	if b.misses == maxMisses {
		return nil
	}
	var edges int32
	for _, v := range part {
		edges += w.g.degree(v)
	}
	if size := w.separatorWeight(part); frontFlops(size, size) < searchFlops*float64(edges) {
		return nil
	}
	return w.searchFurther(ctx, part, b)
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
func (w *worker) searchFurther(ctx context.Context, part []int32, b *branch) error {
	sides := make([]side, len(part))
	for k, v := range part {
		w.index[v], sides[k] = int32(k), w.sides[v]
	}
	finest := layer{Graph: w.g.induced(part, w.index, len(part))}
	best := newBisection(&finest.Graph, sides)
	levelCost := best.weights.cost()
	w.refiner.refine(&best)
	other, err := w.refiner.multilevel(ctx, &finest)
	if err != nil {
		return err
	}
	if other.weights.cost() < best.weights.cost() {
		best = other
	}
	b.misses++
	if best.weights.cost() < (1-leastGain)*levelCost {
		b.misses = 0
	}
	for k, v := range part {
		w.sides[v] = best.sides[k]
	}
	return nil
}
