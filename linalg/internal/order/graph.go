package order

import "math"

// Graph is the pattern of a symmetric matrix without its diagonal. Every edge is
// listed once from each end, in any order.
type Graph struct {
	Ptr, Adj []int32 // the neighbours of v are Adj[Ptr[v]:Ptr[v+1]]
	Weight   []int32 // how many rows of the matrix each vertex stands for; nil means one
}

// Len returns the number of vertices.
func (g *Graph) Len() int { return max(0, len(g.Ptr)-1) }

func (g *Graph) neighbours(v int32) []int32 { return g.Adj[g.Ptr[v]:g.Ptr[v+1]] }

func (g *Graph) degree(v int32) int32 { return g.Ptr[v+1] - g.Ptr[v] }

func (g *Graph) compareDegrees(u, v int32) int { return int(g.degree(u) - g.degree(v)) }

func (g *Graph) weight(v int32) int32 {
	if g.Weight == nil {
		return 1
	}
	return g.Weight[v]
}

// induced returns the graph on the given vertices, renumbered in their order.
// index[v] is the new number of v, or negative if v is left out. Those from
// number free on are a halo, and lose the edges between them.
func (g *Graph) induced(vertices, index []int32, free int) Graph {
	var edges int32
	for _, v := range vertices[:free] {
		edges += g.degree(v)
	}
	sub := Graph{make([]int32, len(vertices)+1), make([]int32, 0, edges), make([]int32, len(vertices))}
	for k, v := range vertices {
		for _, u := range g.neighbours(v) {
			if i := index[u]; i >= 0 && min(int(i), k) < free {
				sub.Adj = append(sub.Adj, i)
			}
		}
		sub.Ptr[k+1], sub.Weight[k] = int32(len(sub.Adj)), g.weight(v)
	}
	return sub
}

// denseDegree is the degree above which a vertex is ordered last without a look.
// Such a vertex would end there anyway, after making the search quadratic.
func denseDegree(n int) int32 { return int32(10 * math.Sqrt(float64(n))) }

// frontFlops counts the operations that eliminate the first pivots rows of a
// dense symmetric matrix with border more rows.
func frontFlops(pivots, border int32) float64 {
	p, b := float64(pivots), float64(border)
	return p * (p*p/3 + p*b + b*b)
}

// resized returns a slice of n zeros, in the memory of s if that is enough.
func resized[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n)
	}
	s = s[:n]
	clear(s)
	return s
}
