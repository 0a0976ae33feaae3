package order

import (
	"context"
	"math/bits"
)

// minDegree orders a graph greedily, by the approximate degrees of Amestoy,
// Davis and Duff. It keeps its memory from one graph to the next.
type minDegree struct {
	quotient
	queue     buckets
	table     []int32 // a hash table of variables, each plus one
	free      int32   // the vertices from here on are the halo
	remaining int32   // the weight not yet eliminated
}

// workBetweenChecks is how many list entries may be visited, roughly, between
// two looks at the context.
const workBetweenChecks = 1 << 14

// order fills perm with an order for the first len(perm) vertices of g, and
// returns the flops of eliminating them. The other vertices are a halo, to be
// eliminated later: they count in degrees but are never chosen.
func (m *minDegree) order(ctx context.Context, g *Graph, perm []int32) (flops float64, err error) {
	m.start(g, int32(len(perm)))
	work := int32(0)
	for done := perm[:0]; len(done) < len(perm); {
		p := m.queue.pop()
		m.eliminate(p)
		done = m.appendMembers(done, p)
		pivot := &m.nodes[p]
		flops += frontFlops(pivot.weight, pivot.degree)
		if work += 1 + pivot.length; work > workBetweenChecks {
			if work = 0; ctx.Err() != nil {
				return 0, ctx.Err()
			}
		}
	}
	return flops, nil
}

func (m *minDegree) start(g *Graph, free int32) {
	m.load(g)
	m.free, m.remaining = free, 0
	m.queue.reset(free, int32(g.Len()))
	for v := int32(g.Len()) - 1; v >= 0; v-- {
		m.remaining += m.nodes[v].weight
		if v < free {
			m.queue.set(v, m.nodes[v].degree)
		}
	}
}

// eliminate turns variable p into an element and brings its neighbours up to date.
func (m *minDegree) eliminate(p int32) {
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
func (m *minDegree) mergeIndistinguishable(variables []int32) {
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
func (m *minDegree) requeue(pivot *node) {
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
			m.queue.set(v, x.degree)
		}
	}
}
