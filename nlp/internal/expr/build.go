package expr

import (
	"math"

	"github.com/interior/interior/nlp/internal/flat"
)

// Where the graph is cut.
const (
	// maxOperandSize is the largest operand that a nonlinear operation takes
	// in whole. It bounds the cost of differentiating a term.
	maxOperandSize = 80
	// maxOperandWidth is the longest sum that a nonlinear operation takes in
	// whole. Past it, g(a'x) is cheaper as a function of one inner variable.
	maxOperandWidth = 8
	// maxSharedSize is the largest expression that is computed again at each
	// of its uses.
	maxSharedSize = 32

	// MaxSize bounds the symbols of a term.
	MaxSize = 3*maxOperandSize + 1
)

// extent is what a node adds to the expression that uses it.
type extent struct {
	size, width int
	degree      Degree
}

// use notes one more use of r, cutting it if it is too large to take in whole.
func (g *Graph) use(r Ref, linearly bool) extent {
	if r.Kind() != Operation {
		if r.Kind() == Variable {
			return extent{1, 1, Linear}
		}
		return extent{size: 1}
	}
	n := &g.Nodes[r.Index()]
	shared := n.flags&usedFlag != 0 && n.size > maxSharedSize
	if shared || !linearly && (n.size > maxOperandSize || n.width > maxOperandWidth) {
		g.cut(n)
	}
	n.flags |= usedFlag
	return extent{int(n.size), int(n.width), n.Degree()}
}

func (g *Graph) cut(n *Node) {
	n.flags |= cutFlag
	n.size, n.width = 1, 1
	g.Cuts++
}

// Keep notes that r is an objective or a row.
func (g *Graph) Keep(r Ref) { g.use(r, true) }

func (g *Graph) add(op Op, a, b Ref, e extent) Ref {
	g.Nodes = flat.Push(g.Nodes, Node{
		A: a, B: b, Op: op,
		size:  uint8(min(e.size, math.MaxUint8)),
		width: uint8(min(e.width, math.MaxUint8)),
		flags: uint8(min(e.degree, General)),
	})
	return NodeAt(len(g.Nodes) - 1)
}

// general returns the degree of a function that is no polynomial, given that
// of its operands.
func general(operands Degree) Degree {
	if operands == Constant {
		return Constant
	}
	return General
}

// Unary applies an operation with one operand.
func (g *Graph) Unary(op Op, a Ref) Ref {
	if a.IsConst() {
		return g.Const(op.Apply1(g.ConstValue(a)))
	}
	e := g.use(a, op == Neg)
	switch op {
	case Neg:
	case Square:
		e.width, e.degree = 1, 2*e.degree
	default:
		e.width, e.degree = 1, general(e.degree)
	}
	e.size++
	return g.add(op, a, 0, e)
}

// Binary applies an operation with two operands. In a product with a constant,
// the constant comes first.
func (g *Graph) Binary(op Op, a, b Ref) Ref {
	if b.IsConst() {
		v := g.ConstValue(b)
		switch {
		case a.IsConst():
			return g.Const(op.Apply2(g.ConstValue(a), v))
		case op == Mul:
			a, b = b, a
		case op == Pow && v == 0:
			return g.Const(1)
		case op == Pow && v == 1, v == 0 && (op == Add || op == Sub):
			return a
		case op == Pow && v == 2:
			return g.Unary(Square, a)
		}
	}
	if op == Mul && a == b {
		return g.Unary(Square, a)
	}
	if op == Add && a == 0 {
		return b
	}
	linear := isLinear(op, a, b)
	ea, eb := g.use(a, linear), g.use(b, linear)
	e := extent{size: 1 + ea.size + eb.size, width: 1, degree: max(ea.degree, eb.degree)}
	switch {
	case linear:
		e.width = ea.width + eb.width
	case op == Mul:
		e.degree = ea.degree + eb.degree
	case op != Div || eb.degree != Constant:
		e.degree = general(e.degree)
	}
	return g.add(op, a, b, e)
}

func isLinear(op Op, a, b Ref) bool {
	return op == Add || op == Sub || op == Mul && a.IsConst() || op == Div && b.IsConst()
}

// If is then where the condition is true, and otherwise where it is not.
func (g *Graph) If(condition, then, otherwise Ref) Ref {
	if condition.IsConst() {
		switch v := g.ConstValue(condition); {
		case v == 0:
			return otherwise
		case math.IsNaN(v):
			return condition
		default:
			return then
		}
	}
	start := g.BeginSum()
	e := extent{size: 1, width: 1}
	for k, r := range [...]Ref{condition, then, otherwise} {
		operand := g.use(r, false)
		if k == 0 {
			operand.degree = general(operand.degree)
		}
		e.size += operand.size
		e.degree = max(e.degree, operand.degree)
		g.AddTerm(1, r)
	}
	return g.add(If, Ref(start), Ref(len(g.operands)), e)
}

// BeginSum starts a sum. Only calls of [Graph.AddTerm] and [Graph.Const] may
// come between it and [Graph.EndSum].
func (g *Graph) BeginSum() (start int) { return len(g.operands) }

// AddTerm adds weight times r to the sum that was begun.
func (g *Graph) AddTerm(weight float64, r Ref) {
	g.operands = flat.Push(g.operands, r)
	g.weights = flat.Push(g.weights, weight)
}

// EndSum returns the sum of the terms added since start.
func (g *Graph) EndSum(start int) Ref {
	e, constant, value := extent{size: 1}, true, 0.0
	for k, r := range g.operands[start:] {
		if r.Kind() == Variable { // as most are
			e.size, e.width, e.degree, constant = e.size+1, e.width+1, max(e.degree, Linear), false
			continue
		}
		operand := g.use(r, true)
		e.size += operand.size
		e.width += operand.width
		e.degree = max(e.degree, operand.degree)
		if constant = constant && r.IsConst(); constant {
			value += g.weights[start+k] * g.ConstValue(r)
		}
	}
	if constant {
		g.operands, g.weights = g.operands[:start], g.weights[:start]
		return g.Const(value)
	}
	return g.add(Sum, Ref(start), Ref(len(g.operands)), e)
}

// Reduce combines one or more operands with an associative operation,
// overwriting the list. It pairs neighbours, so that the depth of the result is
// logarithmic and the gradients of its inner variables are short.
func (g *Graph) Reduce(op Op, list []Ref) Ref {
	for len(list) > 1 {
		half := (len(list) + 1) / 2
		for k := range len(list) / 2 {
			list[k] = g.Binary(op, list[2*k], list[2*k+1])
		}
		if len(list)%2 == 1 {
			list[half-1] = list[len(list)-1]
		}
		list = list[:half]
	}
	return list[0]
}
