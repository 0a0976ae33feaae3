package order

import (
	"context"
	"slices"
)

// layer is a graph whose vertices and edges each stand for several finer ones.
type layer struct {
	Graph
	strength []int32 // how many edges each entry of Adj stands for; nil means one
}

const (
	// coarsestSize is the number of vertices at which coarsening stops.
	coarsestSize = 100
	// seedTrials is the number of separators grown on the coarsest graph.
	seedTrials = 6
)

// multilevel finds a separator as Karypis and Kumar do: on a much coarser graph,
// and then refined on each finer one.
func (r *refiner) multilevel(ctx context.Context, fine *layer) (bisection, error) {
	if err := ctx.Err(); err != nil {
		return bisection{}, err
	}
	n := fine.Len()
	if n <= coarsestSize {
		return r.grow(&fine.Graph), nil
	}
	mate := fine.match()
	coarse, image := fine.contract(mate)
	if coarse.Len() > n-n/10 { // stars and isolated vertices cannot be matched
		return r.grow(&fine.Graph), nil
	}
	b, err := r.multilevel(ctx, coarse)
	if err != nil {
		return bisection{}, err
	}
	sides := make([]side, n)
	for v := range sides {
		sides[v] = b.sides[image[v]]
	}
	b.g, b.sides = &fine.Graph, sides
	r.refine(&b)
	return b, nil
}

// grow returns the best of a few separators, each grown from another vertex.
func (r *refiner) grow(g *Graph) (best bisection) {
	for trial := range seedTrials {
		b := halfAround(g, trial*g.Len()/seedTrials)
		r.refine(&b)
		if trial == 0 || b.weights.cost() < best.weights.cost() {
			best = b
		}
	}
	return best
}

// halfAround separates the half of the vertices nearest to root from the others.
func halfAround(g *Graph, root int) bisection {
	n := g.Len()
	sides := slices.Repeat([]side{right}, n)
	distance, queue := unreached(n), make([]int32, n)
	for missing := n / 2; missing > 0; root = (root + 1) % n {
		if distance[root] < 0 {
			reached := g.search(int32(root), 0, distance, queue)
			for _, v := range reached[:min(len(reached), missing)] {
				sides[v] = left
			}
			missing -= len(reached)
		}
	}
	isRight := func(u int32) bool { return sides[u] == right }
	for v, s := range sides {
		if s == left && slices.ContainsFunc(g.neighbours(int32(v)), isRight) {
			sides[v] = separator
		}
	}
	return newBisection(g, sides)
}

func (l *layer) edgeStrength(e int32) int32 {
	if l.strength == nil {
		return 1
	}
	return l.strength[e]
}

// match pairs each vertex with the free neighbour it is most strongly tied to for
// that neighbour's weight, or with itself if there is none.
func (l *layer) match() (mate []int32) {
	mate = unreached(l.Len())
	for v := range int32(len(mate)) {
		if mate[v] >= 0 {
			continue
		}
		best, strongest := v, float32(0)
		for e := l.Ptr[v]; e < l.Ptr[v+1]; e++ {
			if u := l.Adj[e]; mate[u] < 0 {
				s := float32(l.edgeStrength(e))
				if tie := s * s / float32(l.Weight[u]); tie > strongest {
					best, strongest = u, tie
				}
			}
		}
		mate[v], mate[best] = best, v
	}
	return mate
}

// contract merges each vertex with its mate, and returns where each vertex went.
func (l *layer) contract(mate []int32) (coarse *layer, image []int32) {
	image = make([]int32, len(mate))
	var n int32
	for v, u := range mate {
		if int32(v) <= u {
			image[v], image[u] = n, n
			n++
		}
	}
	edges := len(l.Adj) - 2*(len(mate)-int(n))
	adj, strength := make([]int32, 0, edges), make([]int32, 0, edges)
	ptr, weight := make([]int32, n+1), make([]int32, n)
	slot := unreached(int(n)) // where each coarse vertex was last listed
	for v, u := range mate {
		if int32(v) > u {
			continue
		}
		c := image[v]
		for _, member := range slices.Compact([]int32{int32(v), u}) {
			weight[c] += l.Weight[member]
			for e := l.Ptr[member]; e < l.Ptr[member+1]; e++ {
				switch t := image[l.Adj[e]]; {
				case t == c:
				case slot[t] >= ptr[c]:
					strength[slot[t]] += l.edgeStrength(e)
				default:
					slot[t] = int32(len(adj))
					adj, strength = append(adj, t), append(strength, l.edgeStrength(e))
				}
			}
		}
		ptr[c+1] = int32(len(adj))
	}
	return &layer{Graph{ptr, adj, weight}, strength}, image
}
