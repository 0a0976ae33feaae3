package shape

import "github.com/interior/interior/nlp/internal/flat"

// pair is a second derivative by two nodes. It is listed under the later one.
type pair struct {
	value       term
	other, next int32
}

// result is an [Output] that has no register yet.
type result struct {
	value term
	stage Stage
	i, j  uint8
}

// differentiate lists root and its derivatives in c.results.
//
// It uses edge pushing: the nodes are eliminated from last to first, each
// passing its first and second derivatives on to its operands by the chain
// rule. Only pairs that really interact ever arise, so the Hessian's pattern is
// tight, and each is computed once for both triangles.
func (c *Compiler) differentiate(root term, inputs int) {
	c.adjoints = flat.Zeroed(c.adjoints, len(c.nodes))
	c.heads = flat.Zeroed(c.heads, len(c.nodes))
	c.pairs, c.results = c.pairs[:0], c.results[:0]

	c.adjoints[root.n] = number(root.k)
	for i := root.n; i >= firstInput+int32(inputs); i-- {
		if c.nodes[i].active {
			c.eliminate(i)
		}
	}

	c.keep(result{value: root, stage: Value})
	for i := range uint8(inputs) {
		if n := firstInput + int32(i); c.nodes[n].active {
			c.keep(result{value: c.adjoints[n], stage: Gradient, i: i})
		}
	}
	for i := range uint8(inputs) {
		for k := c.heads[firstInput+int32(i)]; k != 0; k = c.pairs[k-1].next {
			p := c.pairs[k-1]
			c.keep(result{value: p.value, stage: Hessian, i: i, j: uint8(p.other - firstInput)})
		}
	}
}

func (c *Compiler) keep(r result) {
	if !r.value.isZero() {
		c.results = flat.Push(c.results, r)
	}
}

func (c *Compiler) eliminate(i int32) {
	if c.adjoints[i].isZero() && c.heads[i] == 0 {
		return
	}
	a, b, d := c.nodes[i].a, c.nodes[i].b, c.partials(i)
	if !c.nodes[a].active {
		d.a, d.aa, d.ab = term{}, term{}, term{}
	}
	if !c.nodes[b].active {
		d.b, d.bb, d.ab = term{}, term{}, term{}
	}
	for k := c.heads[i]; k != 0; k = c.pairs[k-1].next {
		p := c.pairs[k-1]
		wa, wb := c.chain(p.value, d.a), c.chain(p.value, d.b)
		if p.other == i {
			c.addPair(a, a, c.chain(wa, d.a))
			c.addPair(b, b, c.chain(wb, d.b))
			c.addCross(a, b, c.chain(wa, d.b))
		} else {
			c.addCross(a, p.other, wa)
			c.addCross(b, p.other, wb)
		}
	}
	w := c.adjoints[i]
	c.addPair(a, a, c.chain(w, d.aa))
	c.addPair(b, b, c.chain(w, d.bb))
	c.addCross(a, b, c.chain(w, d.ab))
	c.adjoints[a] = c.add(c.adjoints[a], c.chain(w, d.a))
	c.adjoints[b] = c.add(c.adjoints[b], c.chain(w, d.b))
}

// chain is a product in the chain rule. A branch that is not taken gets weight
// 0, which must win over whatever the branch computes.
func (c *Compiler) chain(a, b term) term {
	if c.branches {
		return c.mulZero(a, b)
	}
	return c.mul(a, b)
}

// addCross adds value at (i, j) and at (j, i), which may be the same place.
func (c *Compiler) addCross(i, j int32, value term) {
	if i == j {
		value = c.scale(2, value)
	}
	c.addPair(max(i, j), min(i, j), value)
}

func (c *Compiler) addPair(i, j int32, value term) {
	if value.isZero() {
		return
	}
	for k := c.heads[i]; k != 0; k = c.pairs[k-1].next {
		if p := &c.pairs[k-1]; p.other == j {
			p.value = c.add(p.value, value)
			return
		}
	}
	c.pairs = flat.Push(c.pairs, pair{value, j, c.heads[i]})
	c.heads[i] = int32(len(c.pairs))
}
