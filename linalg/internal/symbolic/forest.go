package symbolic

import "github.com/interior/interior/linalg/internal/order"

// forest is the elimination tree of a graph, numbered in postorder. Sizes count
// rows of the matrix, not vertices.
type forest struct {
	vertex []int32 // the vertex of the graph at each node
	parent []int32
	weight []int32
	border []int32 // the rows of L below each node
}

// eliminate returns the tree of g when its vertices are eliminated in the order perm.
func eliminate(g *order.Graph, perm []int32) forest {
	n := len(perm)
	nodeOf := make([]int32, n)
	for k, v := range perm {
		nodeOf[v] = int32(k)
	}
	parent := eliminationTree(g, perm, nodeOf)
	rank := postorder(parent)

	f := forest{make([]int32, n), make([]int32, n), make([]int32, n), make([]int32, n)}
	for k, v := range perm {
		j := rank[k]
		nodeOf[v], f.vertex[j], f.weight[j], f.parent[j] = j, v, g.Weight[v], None
		if p := parent[k]; p != None {
			f.parent[j] = rank[p]
		}
	}
	f.countBorders(g, nodeOf)
	return f
}

// eliminationTree is Liu's algorithm, with path compression.
func eliminationTree(g *order.Graph, perm, nodeOf []int32) []int32 {
	parent, ancestor := make([]int32, len(perm)), make([]int32, len(perm))
	for k, v := range perm {
		k := int32(k)
		parent[k], ancestor[k] = None, k
		for _, u := range g.Adj[g.Ptr[v]:g.Ptr[v+1]] {
			for j := nodeOf[u]; j < k; {
				next := ancestor[j]
				ancestor[j] = k
				if next == j {
					parent[j] = k
					break
				}
				j = next
			}
		}
	}
	return parent
}

// postorder returns each node's rank in a postorder of a forest in which parents
// follow their children. Siblings keep their order.
func postorder(parent []int32) []int32 {
	size := filled(len(parent), 1)
	for j, p := range parent {
		if p != None {
			size[p] += size[j]
		}
	}
	// Subtrees are laid out from the right. Once a node has its rank, its size
	// gives way to the end of the room that is left for its children.
	rank, room := make([]int32, len(parent)), size
	rootRoom := int32(len(parent))
	for j := len(parent) - 1; j >= 0; j-- {
		end := &rootRoom
		if p := parent[j]; p != None {
			end = &room[p]
		}
		rank[j] = *end - 1
		*end -= size[j]
		room[j] = rank[j]
	}
	return rank
}

// countBorders finds the column counts of L in almost linear time (Gilbert, Ng
// and Peyton, 1994). Row i of L is the union of the paths from its neighbours up
// to i. So its weight is added at each neighbour, and taken off where the paths
// of successive ones meet and at i; the sums over subtrees are the counts.
func (f *forest) countBorders(g *order.Graph, nodeOf []int32) {
	last := filled(len(f.vertex), None) // the latest neighbour of each row
	ancestor := make([]int32, len(f.vertex))
	for j := range ancestor {
		ancestor[j] = int32(j)
	}
	for j, v := range f.vertex {
		j := int32(j)
		for _, u := range g.Adj[g.Ptr[v]:g.Ptr[v+1]] {
			i := nodeOf[u]
			if i < j {
				continue
			}
			meet := i
			if last[i] != None {
				meet = root(ancestor, last[i])
			}
			f.border[j] += f.weight[i]
			f.border[meet] -= f.weight[i]
			last[i] = j
		}
		if p := f.parent[j]; p != None {
			ancestor[j] = p
			f.border[p] += f.border[j]
		}
	}
}

// root returns the representative of j's set, and halves the path to it.
func root(ancestor []int32, j int32) int32 {
	for ancestor[j] != j {
		ancestor[j] = ancestor[ancestor[j]]
		j = ancestor[j]
	}
	return j
}
