package symbolic

import (
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/internal/order"
)

// vertices says which indices each vertex of the graph to be ordered stands for:
// a variable, a row of A, or one of each that are to form a 2 by 2 pivot.
type vertices struct {
	of            []int32 // the vertex of each index; None for a singleton
	first, second []int32 // the indices of each vertex; second may be None
	singletons    int
}

func groupVertices(s linalg.Structure, a []float64) *vertices {
	n, m := s.Size()
	v := &vertices{of: make([]int32, n+m)}
	v.markSingletons(s)
	partner := pairUp(s, a, v.of)
	v.first = make([]int32, 0, n+m-v.singletons)
	v.second = make([]int32, 0, n+m-v.singletons)
	for i, mark := range v.of {
		other := int32(None)
		if partner != nil {
			other = partner[i]
		}
		switch {
		case mark == None:
		case other != None && int(other) < i:
			v.of[i] = v.of[other]
		default:
			v.of[i] = int32(len(v.first))
			v.first, v.second = append(v.first, int32(i)), append(v.second, other)
		}
	}
	return v
}

func (v *vertices) markSingletons(s linalg.Structure) {
	entries := v.of[:s.W.Rows]
	for _, j := range s.A.Col {
		entries[j]++
	}
	for e, i := range s.W.Row {
		if j := s.W.Col[e]; i != j {
			entries[i], entries[j] = 0, 0
		}
	}
	for j, count := range entries {
		if count == 1 {
			entries[j] = None
			v.singletons++
		}
	}
}

// graph returns the graph of the KKT matrix on these vertices.
func (v *vertices) graph(s linalg.Structure) order.Graph {
	size := len(v.first)
	vars, rows := v.of[:s.W.Rows], v.of[s.W.Rows:]
	pairs := len(v.of) - v.singletons - size // room for their entries lets the tree take over Adj
	// Two places of offset let the counts turn into the starts in place.
	ptr := make([]int32, size+2)
	countEdges(ptr[2:], s.W, vars, vars)
	countEdges(ptr[2:], s.A, rows, vars)
	for i := range size {
		ptr[i+2] += ptr[i+1]
	}
	g := order.Graph{Ptr: ptr[:size+1], Adj: make([]int32, ptr[size+1], int(ptr[size+1])+2*pairs), Weight: filled(size, 1)}
	listEdges(g.Adj, ptr[1:], s.W, vars, vars)
	listEdges(g.Adj, ptr[1:], s.A, rows, vars)
	dropRepeats(&g)
	for i, second := range v.second {
		if second != None {
			g.Weight[i] = 2
		}
	}
	return g
}

func countEdges(degree []int32, p linalg.Pattern, rowVertex, colVertex []int32) {
	for e, row := range p.Row {
		if i, j := rowVertex[row], colVertex[p.Col[e]]; i != j && j != None {
			degree[i]++
			degree[j]++
		}
	}
}

func listEdges(adj, next []int32, p linalg.Pattern, rowVertex, colVertex []int32) {
	for e, row := range p.Row {
		if i, j := rowVertex[row], colVertex[p.Col[e]]; i != j && j != None {
			adj[next[i]], adj[next[j]] = j, i
			next[i]++
			next[j]++
		}
	}
}

func dropRepeats(g *order.Graph) {
	seenFrom := filled(g.Len(), None)
	var start, kept int32
	for i := range int32(g.Len()) {
		for _, j := range g.Adj[start:g.Ptr[i+1]] {
			if seenFrom[j] != i {
				seenFrom[j], g.Adj[kept] = i, j
				kept++
			}
		}
		start, g.Ptr[i+1] = g.Ptr[i+1], kept
	}
	g.Adj = g.Adj[:kept]
}
