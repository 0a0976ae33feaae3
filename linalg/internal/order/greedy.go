package order

import (
	"context"
	"math"
	"math/bits"
)

// greedy orders a graph by always eliminating the vertex that seems cheapest. It
// tracks the approximate degrees of Amestoy, Davis and Duff, and ranks by the mean
// fill that Rothberg and Eisenstat derive from them, which on grids takes a third
// to a half fewer flops than the degree itself.
//
// It keeps its memory from one graph to the next.
type greedy struct {
	quotient
	queue     buckets
	table     []int32 // a hash table of variables, each plus one
	free      int32   // the vertices from here on are the halo
	remaining int32   // the weight not yet eliminated
	widest    int32   // the rows of the largest front so far
}

const (
	// workBetweenChecks is how many degrees are updated between two looks at the context.
	workBetweenChecks = 1 << 12

	keysPerDegree = 4
	// maxRankedDegree is the degree beyond which all variables rank the same.
	maxRankedDegree = 1 << 13
)

// order fills perm with an order for the first len(perm) vertices of g, and
// returns the flops of eliminating them. The other vertices are a halo, to be
// eliminated later: they count in degrees but are never chosen.
func (m *greedy) order(ctx context.Context, g *Graph, perm []int32) (flops float64, err error) {
	m.start(g, int32(len(perm)))
	work := int32(0)
	done := perm[:0]
	for p, ok := m.queue.pop(); ok; p, ok = m.queue.pop() {
		m.eliminate(p)
		done = m.appendMembers(done, p)
		pivot := &m.nodes[p]
		flops += frontFlops(pivot.weight, pivot.degree)
		m.widest = max(m.widest, pivot.weight+pivot.degree)
		if work += 1 + pivot.length; work > workBetweenChecks {
			if work = 0; ctx.Err() != nil {
				return 0, ctx.Err()
			}
		}
	}
	return flops, nil
}

func (m *greedy) start(g *Graph, free int32) {
	m.load(g)
	m.free, m.remaining, m.widest = free, 0, 0
	for v := range m.nodes {
		m.remaining += m.nodes[v].weight
	}
	m.queue.reset(free, keysPerDegree*min(m.remaining, maxRankedDegree))
	for v := free - 1; v >= 0; v-- {
		m.queue.set(v, fillKey(m.nodes[v].degree, 0, m.nodes[v].weight))
	}
}

// eliminate turns variable p into an element and brings its neighbours up to date.
func (m *greedy) eliminate(p int32) {
	m.makeElement(p)
	pivot := &m.nodes[p]
	variables := m.list(pivot)
	m.measureOverlaps(variables)
	for _, v := range variables {
		x := &m.nodes[v]
		beyond := m.relink(x, p)
		x.degree = int32(min(int(x.degree), beyond))
		if beyond == 0 && v < m.free { // it can follow p with no more fill
			pivot.degree -= x.weight
			m.merge(p, v)
			m.queue.remove(v)
		}
	}
	m.remaining -= pivot.weight
	m.mergeIndistinguishable(variables)
	m.requeue(pivot)
}

// mergeIndistinguishable merges variables that have the same neighbours, since
// they are best eliminated together.
func (m *greedy) mergeIndistinguishable(variables []int32) {
	if len(variables) < 2 {
		return
	}
	m.table = resized(m.table, 2<<bits.Len(uint(len(variables))))
	mask := int32(len(m.table) - 1)
	for _, v := range variables {
		x := &m.nodes[v]
		if x.weight == 0 {
			continue
		}
		for slot := x.outside & mask; ; slot = (slot + 1) & mask {
			u := m.table[slot] - 1
			if u < 0 {
				m.table[slot] = v + 1
				break
			}
			if (u < m.free) == (v < m.free) && m.indistinguishable(&m.nodes[u], x) {
				m.merge(u, v)
				if v < m.free {
					m.queue.remove(v)
				}
				break
			}
		}
	}
}

// requeue drops merged variables from the new element, and completes the degrees
// of the others, which so far count only what lies beyond it.
func (m *greedy) requeue(pivot *node) {
	variables := m.list(pivot)
	pivot.length = 0
	for _, v := range variables {
		x := &m.nodes[v]
		if x.weight == 0 {
			continue
		}
		variables[pivot.length] = v
		pivot.length++
		x.degree = min(x.degree+pivot.degree, m.remaining) - x.weight
		if v < m.free {
			m.queue.set(v, fillKey(x.degree, pivot.degree-x.weight, x.weight))
		}
	}
}

// fillKey ranks a variable by the fill its elimination would add for each row it
// removes. Its neighbours weigh degree in all, and those that weigh clique are
// already joined to each other. The square root keeps keys as small as degrees.
func fillKey(degree, clique, weight int32) int32 {
	d, c := float32(degree), float32(clique)
	return int32(keysPerDegree * math.Sqrt(float64((d*(d-1)-c*(c-1))/float32(weight))))
}
