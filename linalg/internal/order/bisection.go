package order

import (
	"math"
	"math/bits"
)

// side names a part of a bisection. No edge joins left to right.
type side uint8

const (
	left side = iota
	right
	separator
)

// weights holds the weight of each side.
type weights [3]int32

// leastShare is the part of the weight that each half should have. Near it a
// smaller separator still makes up for unequal halves; below it that is deceptive.
const leastShare = 0.2

// cost is the separator's weight over the product of the halves' weights, raised
// steeply where a half is short of its share, and infinite far below that.
func (w weights) cost() float64 {
	l, r := float64(w[left]), float64(w[right])
	if min(l, r) <= (l+r)*leastShare/4 {
		return math.Inf(1)
	}
	cost := (float64(w[separator]) + 0.5) / (l * r)
	if shortfall := leastShare * (l + r) / min(l, r); shortfall > 1 {
		cost *= shortfall * shortfall
	}
	return cost
}

// bisection is a vertex separator of a graph.
type bisection struct {
	g       *Graph
	sides   []side
	weights weights
}

func newBisection(g *Graph, sides []side) bisection {
	b := bisection{g: g, sides: sides}
	for v, s := range sides {
		b.weights[s] += g.weight(int32(v))
	}
	return b
}

func (b *bisection) put(v int32, s side) {
	w := b.g.weight(v)
	b.weights[b.sides[v]] -= w
	b.weights[s] += w
	b.sides[v] = s
}

// refiner shrinks separators by the method of Fiduccia and Mattheyses: it moves
// the best vertex again and again, even for the worse, and then goes back to the
// best state it met. A vertex that leaves the separator for one side pulls its
// neighbours on the other side into it.
type refiner struct {
	*bisection
	queue   buckets
	loss    []int32 // by how much the separator grows if this member leaves
	shift   int     // losses are scaled by 2^-shift to make keys
	members []int32 // the separator's vertices, and during a pass its former ones too
	moves   []move
}

type move struct {
	vertex int32
	from   side
}

const (
	zeroLossKey = 64
	maxLossKey  = 255

	maxPasses = 12
	// A pass gives up after this many fruitless moves for each vertex of the
	// separator, or maxPatience in all.
	patiencePerMember = 3
	maxPatience       = 600
)

// refine makes passes towards each side in turn until neither gains.
func (r *refiner) refine(b *bisection) {
	n, heaviest := int32(len(b.sides)), int32(1)
	r.bisection, r.members, r.loss = b, r.members[:0], resized(r.loss, int(n))
	for v := range n {
		heaviest = max(heaviest, b.g.weight(v))
		if b.sides[v] == separator {
			r.members = append(r.members, v)
		}
	}
	r.shift = bits.Len32(uint32(heaviest / zeroLossKey))
	r.queue.reset(n, maxLossKey)
	to := left
	if b.weights[right] < b.weights[left] {
		to = right
	}
	for pass, idle := 0, 0; pass < maxPasses && idle < 2; pass, to = pass+1, 1-to {
		idle++
		if r.pass(to) {
			idle = 0
		}
	}
}

// pass moves vertices to one side, and reports whether that lowered the cost.
func (r *refiner) pass(to side) bool {
	for _, v := range r.members {
		r.enqueue(v, 1-to)
	}
	least, kept := r.weights.cost(), 0
	r.moves = r.moves[:0]
	for patience := min(patiencePerMember*len(r.members), maxPatience); len(r.moves)-kept <= patience; {
		v, ok := r.queue.pop()
		if !ok {
			break
		}
		r.release(v, to)
		if cost := r.weights.cost(); cost < least {
			least, kept = cost, len(r.moves)
		}
	}
	for k := len(r.moves) - 1; k >= kept; k-- {
		r.put(r.moves[k].vertex, r.moves[k].from)
	}
	members := r.members[:0]
	for _, v := range r.members {
		r.queue.remove(v)
		if r.sides[v] == separator {
			members = append(members, v)
		}
	}
	r.members = members
	return kept > 0
}

// enqueue offers a member of the separator for a move away from the given side.
func (r *refiner) enqueue(v int32, from side) {
	loss := -r.g.weight(v)
	for _, u := range r.g.neighbours(v) {
		if r.sides[u] == from {
			loss += r.g.weight(u)
		}
	}
	r.setLoss(v, loss)
}

func (r *refiner) setLoss(v, loss int32) {
	r.loss[v] = loss
	r.queue.set(v, zeroLossKey+loss>>r.shift)
}

// release moves v out of the separator.
func (r *refiner) release(v int32, to side) {
	from := 1 - to
	r.moves = append(r.moves, move{v, separator})
	r.put(v, to)
	for _, u := range r.g.neighbours(v) {
		if r.sides[u] != from {
			continue
		}
		for _, t := range r.g.neighbours(u) {
			if r.sides[t] == separator {
				r.setLoss(t, r.loss[t]-r.g.weight(u))
			}
		}
		r.moves, r.members = append(r.moves, move{u, from}), append(r.members, u)
		r.put(u, separator)
		r.enqueue(u, from)
	}
}
