package order

import (
	"context"
	"slices"
)

// orderLeaf orders a part greedily. The separators around it take part
// as a halo, or else its boundary would look cheap to eliminate.
func (w *worker) orderLeaf(ctx context.Context, part []int32) (ordered, error) {
	halo := w.copyLeaf(part)
	w.linkHalo(len(part), halo)
	w.scratch = resized(w.scratch, len(part))
	flops, err := w.greedy.order(ctx, &w.leaf, w.scratch)
	if err != nil {
		return ordered{}, err
	}
	for k, i := range w.scratch {
		w.scratch[k] = part[i]
	}
	copy(part, w.scratch)
	return ordered{flops, halo}, nil
}

// copyLeaf starts w.leaf with the vertices of part, and returns its halo, whose
// vertices are numbered after them.
func (w *worker) copyLeaf(part []int32) (halo []int32) {
	if w.haloIndex == nil {
		w.haloIndex = map[int32]int32{} // other workers number the same separators
	}
	clear(w.haloIndex)
	edges := 0
	for k, v := range part {
		w.index[v] = int32(k)
		edges += int(w.g.degree(v))
	}
	const haloShare = 16 // a guess, which saves growing the slices of a large leaf
	room := len(part) + len(part)/haloShare
	ptr, weight := append(slices.Grow(w.leaf.Ptr[:0], room), 0), slices.Grow(w.leaf.Weight[:0], room)
	adj := slices.Grow(w.leaf.Adj[:0], edges+edges/haloShare)
	for _, v := range part {
		for _, u := range w.g.neighbours(v) {
			i, known := w.index[u], w.depth[u] == 0
			if !known {
				i, known = w.haloIndex[u]
			}
			if !known {
				i, halo = int32(len(part)+len(halo)), append(halo, u)
				w.haloIndex[u] = i
			}
			adj = append(adj, i)
		}
		ptr, weight = append(ptr, int32(len(adj))), append(weight, w.g.weight(v))
	}
	w.leaf = Graph{ptr, adj, weight}
	return halo
}

// linkHalo appends the halo to w.leaf, with the reverse of each edge that leads to it.
func (w *worker) linkHalo(free int, halo []int32) {
	leaf := &w.leaf
	next := resized(w.scratch, len(halo))
	for _, i := range leaf.Adj {
		if h := int(i) - free; h >= 0 {
			next[h]++
		}
	}
	for h, v := range halo {
		start := int32(len(leaf.Adj))
		leaf.Adj = append(leaf.Adj, make([]int32, next[h])...)
		leaf.Ptr, leaf.Weight = append(leaf.Ptr, int32(len(leaf.Adj))), append(leaf.Weight, w.g.weight(v))
		next[h] = start
	}
	for v := range int32(free) {
		for _, i := range leaf.neighbours(v) {
			if h := int(i) - free; h >= 0 {
				leaf.Adj[next[h]] = v
				next[h]++
			}
		}
	}
	w.scratch = next
}
