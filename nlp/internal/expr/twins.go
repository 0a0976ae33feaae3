package expr

import (
	"math"
	"math/bits"
	"slices"
)

// Twins returns, for each root, the first that is written in the same way, which
// may be itself. It returns nil if there are no two such. Constants are left alone.
func (g *Graph) Twins(roots []Ref) (first []int32) {
	c := comparison{Graph: g, hashes: make([]uint32, len(g.Nodes)), budget: 2 * (len(g.Nodes) + len(g.operands))}
	for i := range g.Nodes {
		c.hashes[i] = c.hashNode(i)
	}
	table := make([]int32, 2<<bits.Len(uint(len(roots)))) // open addressing over roots, counted from 1
	for i, r := range roots {
		if r.IsConst() {
			continue
		}
		h := c.hash(r)
		slot := int(h) & (len(table) - 1)
		for table[slot] != 0 && c.hash(roots[table[slot]-1]) != h {
			slot = (slot + 1) & (len(table) - 1)
		}
		if table[slot] == 0 {
			table[slot] = int32(i + 1)
		} else if c.equal(roots[table[slot]-1], r) {
			if first == nil {
				first = identity(len(roots))
			}
			first[i] = table[slot] - 1
		}
	}
	return first
}

func identity(n int) []int32 {
	s := make([]int32, n)
	for i := range s {
		s[i] = int32(i)
	}
	return s
}

type comparison struct {
	*Graph
	hashes []uint32
	stack  [][2]Ref
	// budget is how many more pairs may be compared. Written out as trees, shared
	// expressions can be exponentially long.
	budget int
}

func mix(h, v uint64) uint64 {
	h = (h ^ v) * 0x9e3779b97f4a7c15
	return h ^ h>>32
}

func (c *comparison) hash(r Ref) uint32 {
	switch r.Kind() {
	case Operation:
		return c.hashes[r.Index()]
	case Real:
		return uint32(mix(1, math.Float64bits(c.reals[r.Index()])))
	default:
		return uint32(mix(2, uint64(r)))
	}
}

// opaque reports whether more than its operands decides what n computes.
func opaque(n *Node) bool { return n.Op > Sum }

func (c *comparison) hashNode(i int) uint32 {
	n := &c.Nodes[i]
	h := mix(3, uint64(n.Op))
	switch {
	case n.Op < If:
		h = mix(h, uint64(c.hash(n.A))<<32|uint64(c.hash(n.B)))
	case opaque(n):
		h = mix(h, uint64(i))
	default:
		operands, weights := c.List(n)
		for k, r := range operands {
			h = mix(h+uint64(c.hash(r)), math.Float64bits(weights[k]))
		}
	}
	return uint32(h)
}

func (c *comparison) equal(a, b Ref) bool {
	for c.stack = append(c.stack[:0], [2]Ref{a, b}); len(c.stack) > 0; c.budget-- {
		top := c.stack[len(c.stack)-1]
		c.stack = c.stack[:len(c.stack)-1]
		if top[0] != top[1] && (c.budget < 0 || !c.alike(top[0], top[1])) {
			return false
		}
	}
	return true
}

// alike compares a and b but for their operands, which it leaves on the stack.
func (c *comparison) alike(a, b Ref) bool {
	if a.Kind() == Real && b.Kind() == Real {
		return c.ConstValue(a) == c.ConstValue(b)
	}
	if a.Kind() != Operation || b.Kind() != Operation {
		return false
	}
	m, n := &c.Nodes[a.Index()], &c.Nodes[b.Index()]
	if m.Op != n.Op || opaque(m) {
		return false
	}
	if m.Op >= If && !slices.Equal(c.weights[m.A:m.B], c.weights[n.A:n.B]) {
		return false
	}
	var left, right [2]Ref
	others := c.Operands(n, &right)
	for k, r := range c.Operands(m, &left) {
		if r != others[k] {
			c.stack = append(c.stack, [2]Ref{r, others[k]})
		}
	}
	return true
}
