package order

import (
	"math/rand/v2"
	"slices"
)

// fromEdges builds a graph of n vertices, dropping loops and repeated edges.
func fromEdges(n int, edges [][2]int) Graph {
	lists := make([][]int32, n)
	for _, e := range edges {
		if u, v := e[0], e[1]; u != v {
			lists[u], lists[v] = append(lists[u], int32(v)), append(lists[v], int32(u))
		}
	}
	g := Graph{Ptr: make([]int32, 1, n+1)}
	for _, list := range lists {
		slices.Sort(list)
		g.Adj = append(g.Adj, slices.Compact(list)...)
		g.Ptr = append(g.Ptr, int32(len(g.Adj)))
	}
	return g
}

type offset [3]int

// A stencil lists half of a grid point's neighbours; the others mirror them.
var (
	star = []offset{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}
	box  = append([]offset{
		{1, 1, 0}, {1, -1, 0}, {1, 0, 1}, {1, 0, -1}, {0, 1, 1}, {0, 1, -1},
		{1, 1, 1}, {1, 1, -1}, {1, -1, 1}, {1, -1, -1},
	}, star...)
)

func gridEdges(nx, ny, nz int, stencil []offset) (edges [][2]int) {
	for v := range nx * ny * nz {
		for _, o := range stencil {
			x, y, z := v%nx+o[0], v/nx%ny+o[1], v/nx/ny+o[2]
			if min(x, y, z) >= 0 && x < nx && y < ny && z < nz {
				edges = append(edges, [2]int{v, x + nx*(y+ny*z)})
			}
		}
	}
	return edges
}

func grid(nx, ny, nz int, stencil []offset) Graph {
	return fromEdges(nx*ny*nz, gridEdges(nx, ny, nz, stencil))
}

func randomGraph(rng *rand.Rand, n, edges int) Graph {
	list := make([][2]int, edges)
	for k := range list {
		list[k] = [2]int{rng.IntN(n), rng.IntN(n)}
	}
	return fromEdges(n, list)
}

// factorCost counts the entries below the diagonal blocks and the flops of the
// factor, by walking each row's subtree of the elimination tree.
func factorCost(g Graph, perm []int32) (fill int, flops float64) {
	n := len(perm)
	place, parent, seen, below := make([]int, n), make([]int, n), make([]int, n), make([]int32, n)
	for k, v := range perm {
		place[v] = k
	}
	for k, v := range perm {
		seen[k] = k
		for _, u := range g.neighbours(v) {
			for j := place[u]; j < k && seen[j] != k; j = parent[j] {
				if parent[j] == 0 {
					parent[j] = k
				}
				seen[j] = k
				below[j] += g.weight(v)
			}
		}
	}
	for k, v := range perm {
		fill += int(g.weight(v) * below[k])
		flops += frontFlops(g.weight(v), below[k])
	}
	return fill, flops
}
