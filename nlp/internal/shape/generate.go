package shape

import (
	"math"
	"math/bits"
	"slices"

	"github.com/interior/interior/nlp/internal/expr"
	"github.com/interior/interior/nlp/internal/flat"
)

// step is a node whose operands and result are registers.
type step struct {
	p, q         float64
	dst, a, b, c int32
	index        int32
	op           expr.Op
}

// mark is what generating code needs to know of a node.
type mark struct {
	lastUse  int32 // in the stage at hand
	register int32 // likewise
	saved    int32 // its place among the saved values
	needed   uint8 // a bit for each stage that needs it
}

// costly reports whether a result is better kept for later stages than
// computed again.
func costly(op expr.Op) bool {
	return op >= expr.Exp && op <= expr.Lgamma || op >= expr.Pow && op <= expr.Mod || op >= opPowLower && op <= opTrigamma
}

// computedIn returns the stages that compute node i. Any others that need it
// load it.
func (c *Compiler) computedIn(i int) uint8 {
	needed := c.marks[i].needed
	if costly(c.nodes[i].op) {
		return needed & -needed
	}
	return needed
}

// generate turns the nodes that c.results depend on into code.
func (c *Compiler) generate() Shape {
	c.marks = flat.Zeroed(c.marks, len(c.nodes))
	for _, r := range c.results {
		c.marks[r.value.n].needed |= 1 << r.stage
	}
	count := 0
	for i := len(c.nodes) - 1; i >= 0; i-- {
		computed := c.computedIn(i)
		for _, operand := range c.nodes[i].operands() {
			if operand != 0 {
				c.marks[operand].needed |= computed
			}
		}
		count += bits.OnesCount8(c.marks[i].needed)
		if computed != c.marks[i].needed {
			count++
		}
	}

	var s Shape
	c.steps = c.allSteps.Take(count)[:0]
	outputs := c.allOutputs.Take(len(c.results))[:0]
	for stage := range stages {
		c.findLastUses(stage)
		c.emit(&s, stage)
		for _, r := range c.results {
			if r.stage == stage {
				outputs = append(outputs, Output{r.value.k, c.marks[r.value.n].register, r.i, r.j})
			}
		}
		s.Stages[stage] = Code{Outputs: slices.Clip(outputs), steps: slices.Clip(c.steps)}
		outputs, c.steps = outputs[len(outputs):], c.steps[len(c.steps):]
	}
	return s
}

func (n *node) operands() [3]int32 { return [3]int32{n.a, n.b, n.c} }

func (c *Compiler) findLastUses(stage Stage) {
	for i := range c.nodes {
		if c.computedIn(i)&(1<<stage) != 0 {
			for _, operand := range c.nodes[i].operands() {
				c.marks[operand].lastUse = int32(i)
			}
		}
	}
	c.marks[unit].lastUse = math.MaxInt32
	for _, r := range c.results {
		if r.stage == stage {
			c.marks[r.value.n].lastUse = math.MaxInt32
		}
	}
}

// emit appends a stage's steps. It reuses registers as soon as it can, so that
// a batch stays in the cache.
func (c *Compiler) emit(s *Shape, stage Stage) {
	c.free = c.free[:0]
	registers := int32(0)
	for i := range c.nodes {
		n, m := &c.nodes[i], &c.marks[i]
		if m.needed&(1<<stage) == 0 {
			continue
		}
		computed := c.computedIn(i)
		next := step{op: opLoad, index: m.saved}
		if computed&(1<<stage) != 0 {
			next = step{op: n.op, p: n.p, q: n.q, index: n.index}
			next.a, next.b, next.c = c.read(n.a, i), c.read(n.b, i), c.read(n.c, i)
		}
		if last := len(c.free) - 1; last >= 0 {
			next.dst, c.free = c.free[last], c.free[:last]
		} else {
			next.dst = registers
			registers++
		}
		m.register = next.dst
		c.steps = append(c.steps, next)
		if next.op != opLoad && computed != m.needed {
			m.saved = int32(s.Saved)
			s.Saved++
			c.steps = append(c.steps, step{op: opSave, a: next.dst, index: m.saved})
		}
	}
	s.Registers = max(s.Registers, int(registers))
}

// read returns the register of an operand of node i, and frees it if no later
// node needs it.
func (c *Compiler) read(operand int32, i int) (register int32) {
	if operand == 0 {
		return 0
	}
	m := &c.marks[operand]
	if m.lastUse == int32(i) {
		m.lastUse = 0
		c.free = flat.Push(c.free, m.register)
	}
	return m.register
}
