package order

// node is a vertex of the quotient graph: a variable until it is eliminated, and
// from then on an element, the clique that its elimination made.
type node struct {
	// Its list is pool[start:start+length]. A variable lists its elements and
	// then its variables. An element lists its variables.
	start, length, elements int32

	weight int32 // the rows it stands for; 0 once it is merged into another node
	degree int32 // of a variable, a bound on its neighbours' weight; of an element, its variables' weight
	stamp  int32 // equals quotient.stamp while it is marked
	// outside is, for a marked element, the weight of its variables outside the
	// newest element. For a variable in the newest element it is a hash of its list.
	outside int32
}

// quotient represents a partly eliminated graph in no more space than the
// original (George and Liu), by keeping each clique as a list of its members.
type quotient struct {
	nodes []node
	pool  []int32 // the lists, with gaps; new ones are appended
	ring  []int32 // links the vertices that have merged into one variable, in a circle
	stamp int32
}

// load makes every vertex of g a variable of its own.
func (q *quotient) load(g *Graph) {
	n := g.Len()
	q.nodes, q.ring, q.stamp = resized(q.nodes, n), resized(q.ring, n), 0
	// The lists never outgrow the edges, so this leaves room for any new element.
	edges := g.Adj[:g.Ptr[n]]
	if room := len(edges) + len(edges)/4 + 2*n; cap(q.pool) < room {
		q.pool = make([]int32, 0, room)
	}
	q.pool = append(q.pool[:0], edges...)
	for v := range int32(n) {
		degree := g.degree(v)
		if g.Weight != nil {
			degree = 0
			for _, u := range g.neighbours(v) {
				degree += g.Weight[u]
			}
		}
		q.nodes[v] = node{start: g.Ptr[v], length: g.degree(v), weight: g.weight(v), degree: degree}
		q.ring[v] = v
	}
}

func (q *quotient) list(x *node) []int32 { return q.pool[x.start : x.start+x.length] }

// merge makes variable v a part of u.
func (q *quotient) merge(u, v int32) {
	q.nodes[u].weight += q.nodes[v].weight
	q.nodes[v].weight = 0
	q.ring[u], q.ring[v] = q.ring[v], q.ring[u]
}

// appendMembers appends the vertices that v stands for, v first.
func (q *quotient) appendMembers(dst []int32, v int32) []int32 {
	dst = append(dst, v)
	for u := q.ring[v]; u != v; u = q.ring[u] {
		dst = append(dst, u)
	}
	return dst
}

// makeElement eliminates variable p. Its list becomes the variables it reaches,
// which are left marked, and it absorbs the elements through which it reaches them.
func (q *quotient) makeElement(p int32) {
	pivot := &q.nodes[p]
	if cap(q.pool)-len(q.pool) < min(int(pivot.degree), len(q.nodes)) {
		q.compact()
	}
	q.stamp++
	pivot.stamp, pivot.degree = q.stamp, 0
	old := q.list(pivot)
	if pivot.elements == 0 {
		pivot.length = int32(len(q.gather(old[:0], old, pivot)))
		return
	}
	start := len(q.pool)
	for _, e := range old[:pivot.elements] {
		if element := &q.nodes[e]; element.weight > 0 {
			q.pool = q.gather(q.pool, q.list(element), pivot)
			element.weight = 0
		}
	}
	q.pool = q.gather(q.pool, old[pivot.elements:], pivot)
	pivot.start, pivot.length = int32(start), int32(len(q.pool)-start)
}

// gather marks the unmarked variables, appends them to dst and adds them to the
// pivot's degree.
func (q *quotient) gather(dst, variables []int32, pivot *node) []int32 {
	for _, v := range variables {
		if x := &q.nodes[v]; x.weight > 0 && x.stamp != q.stamp {
			x.stamp = q.stamp
			pivot.degree += x.weight
			dst = append(dst, v)
		}
	}
	return dst
}

// measureOverlaps sets outside for each element that shares a variable with the
// newest one, whose variables are given.
func (q *quotient) measureOverlaps(variables []int32) {
	nodes, stamp := q.nodes, q.stamp
	for _, v := range variables {
		x := &nodes[v]
		for _, e := range q.pool[x.start : x.start+x.elements] {
			element := &nodes[e]
			outside := element.outside
			if element.stamp != stamp {
				outside = element.degree
			}
			element.stamp, element.outside = stamp, outside-x.weight
		}
	}
}

// relink gives variable x the new element p in place of all that p covers. It
// returns a bound on the weight of x's neighbours outside p, which counts a
// neighbour once for each element that leads to it.
func (q *quotient) relink(x *node, p int32) (beyond int) {
	nodes, list := q.nodes, q.list(x)
	kept, hash := 0, int32(0)
	for _, e := range list[:x.elements] {
		switch element := &nodes[e]; {
		case element.weight == 0:
		case element.outside == 0: // it lies within p
			element.weight = 0
		default:
			beyond += int(element.outside)
			list[kept], kept, hash = e, kept+1, hash+scramble(e)
		}
	}
	elements := kept
	for _, v := range list[x.elements:] {
		if y := &nodes[v]; y.weight > 0 && y.stamp != q.stamp {
			beyond += int(y.weight)
			list[kept], kept, hash = v, kept+1, hash+scramble(v)
		}
	}
	// There is room for p, since x has lost the entry that led to it.
	list[kept] = list[elements]
	list[elements] = list[0]
	list[0] = p
	x.elements, x.length, x.outside = int32(elements+1), int32(kept+1), hash
	return beyond
}

// scramble spreads a number over 32 bits, so that sums of few rarely agree.
func scramble(v int32) int32 {
	h := uint32(v+1) * 0x9e3779b1
	return int32(h ^ h>>15)
}

// indistinguishable reports whether two relinked variables have the same list.
func (q *quotient) indistinguishable(x, y *node) bool {
	if x.outside != y.outside || x.length != y.length {
		return false
	}
	q.stamp++
	for _, v := range q.list(x) {
		q.nodes[v].stamp = q.stamp
	}
	for _, v := range q.list(y) {
		if q.nodes[v].stamp != q.stamp {
			return false
		}
	}
	return true
}

// compact closes the gaps in the pool. To find the lists in the order they lie
// in, it swaps the first entry of each for the complement of its owner.
func (q *quotient) compact() {
	for v := range q.nodes {
		if x := &q.nodes[v]; x.weight > 0 && x.length > 0 {
			x.start, q.pool[x.start] = q.pool[x.start], ^int32(v)
		}
	}
	var to int32
	for from := int32(0); int(from) < len(q.pool); {
		if q.pool[from] >= 0 {
			from++
			continue
		}
		x := &q.nodes[^q.pool[from]]
		q.pool[from], x.start = x.start, to
		copy(q.pool[to:], q.pool[from:from+x.length])
		from, to = from+x.length, to+x.length
	}
	q.pool = q.pool[:to]
}
