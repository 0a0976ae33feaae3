package shape

import (
	"math"

	"github.com/interior/interior/nlp/internal/expr"
	"github.com/interior/interior/nlp/internal/flat"
)

// The operations that code has beyond those of an expression.
const (
	opInput    = expr.OpCount + iota // input number index
	opColumn                         // column number index
	opAffine                         // p*a + q
	opCombine                        // p*a + q*b
	opFill                           // q
	opInverse                        // 1/a
	opMulZero                        // a*b, but 0 if either is 0
	opSign                           // -1 if a < 0, else 1
	opPowLower                       // b^c, given a = b^(c+1)
	opShare                          // exp a/(exp a + exp b)
	opLogistic                       // 1/(1 + exp(-a))
	opDigamma                        // the derivative of Lgamma
	opTrigamma                       // and of that
	opSave                           // keep a for later stages, as number index
	opLoad                           // what was kept as number index
)

// node is one operation of a shape's code. An operand of 0 is absent.
type node struct {
	p, q    float64
	a, b, c int32
	index   int32
	op      expr.Op
	active  bool // whether it has a derivative by some input
}

// Node 0 is the number 1, and the inputs follow it.
const (
	unit       = 0
	firstInput = 1
)

// term is a multiple of a node. Carrying the factor outside makes signs and
// constant factors free, and lets expressions that differ by one share a node.
type term struct {
	k float64
	n int32
}

func number(v float64) term { return term{v, unit} }

func (t term) isZero() bool   { return t.k == 0 }
func (t term) isNumber() bool { return t.n == unit }
func (t term) neg() term      { return term{-t.k, t.n} }

// algebra builds code, simplifying as it goes and never making a node twice.
type algebra struct {
	nodes []node
	table []int32 // open addressing over nodes
	// branches says that the shape chooses between expressions, so that the
	// one not chosen may be NaN.
	branches bool
	// realPowers says that it has a power or a root.
	realPowers bool
}

func (s *algebra) reset(inputs int) {
	s.table = s.table[:2*smallShape]
	clear(s.table)
	s.nodes = append(flat.Grow(s.nodes[:0], firstInput+inputs), node{op: opFill, q: 1})
	for i := range inputs {
		s.nodes = append(s.nodes, node{op: opInput, index: int32(i)})
	}
	s.branches, s.realPowers = false, false
}

// intern returns the node that equals n, adding it if there is none.
func (s *algebra) intern(n node) term {
	n.active = s.nodes[n.a].active || s.nodes[n.b].active || s.nodes[n.c].active
	if n.op == expr.If {
		n.active = s.nodes[n.a].active || s.nodes[n.b].active
	} else if n.op.Stepwise() || n.op == opSign {
		n.active = false
	}
	s.realPowers = s.realPowers || n.op == expr.Pow || n.op == expr.Sqrt
	for 2*len(s.nodes) > len(s.table) {
		s.table = flat.Zeroed(s.table, 2*len(s.table))
		for i := firstInput; i < len(s.nodes); i++ {
			*s.find(&s.nodes[i]) = int32(i)
		}
	}
	slot := s.find(&n)
	if *slot == 0 {
		*slot = int32(len(s.nodes))
		s.nodes = flat.Push(s.nodes, n)
	}
	return term{1, *slot}
}

// find returns the slot of the table that has n, or else the one that should.
func (s *algebra) find(n *node) *int32 {
	const golden = 0x9e3779b97f4a7c15
	h := uint64(n.op) + uint64(n.a)<<8 + uint64(n.b)<<24 + uint64(n.c+n.index)<<40
	h = (h*golden ^ math.Float64bits(n.p)>>20 ^ math.Float64bits(n.q)>>28) * golden
	for i := int(h >> 40); ; i++ {
		slot := &s.table[i&(len(s.table)-1)]
		if *slot == 0 || s.nodes[*slot] == *n {
			return slot
		}
	}
}

// whole returns a node, never the absent one, whose value is t.
func (s *algebra) whole(t term) int32 {
	switch {
	case t.isNumber() || t.isZero():
		return s.intern(node{op: opFill, q: t.k}).n
	case t.k == 1:
		return t.n
	default:
		return s.intern(node{op: opAffine, a: t.n, p: t.k}).n
	}
}

// operand undoes whole for numbers, so that they fold again.
func (s *algebra) operand(n int32) term {
	if s.nodes[n].op == opFill {
		return number(s.nodes[n].q)
	}
	return term{1, n}
}

// tame moves t's factor into its node if products of such factors could
// overflow or underflow where the values themselves do not.
func (s *algebra) tame(t term) term {
	if k := math.Abs(t.k); k > 1e-50 && k < 1e50 {
		return t
	}
	return term{1, s.whole(t)}
}

func (s *algebra) add(a, b term) term {
	if a.n < b.n {
		a, b = b, a
	}
	switch {
	case a.isZero():
		return b
	case b.isZero():
		return a
	case a.n == b.n:
		return term{a.k + b.k, a.n}
	}
	k := math.Copysign(1, a.k)
	if math.Abs(a.k) == math.Abs(b.k) {
		k = a.k
	}
	n := node{op: opCombine, a: a.n, b: b.n, p: a.k / k, q: b.k / k}
	if b.isNumber() {
		n.op = opAffine
	}
	return term{k, s.intern(n).n}
}

func (s *algebra) mul(a, b term) term { return s.product(expr.Mul, a, b) }

// mulZero is a product that is 0 if one factor is, whatever the other.
func (s *algebra) mulZero(a, b term) term { return s.product(opMulZero, a, b) }

func (s *algebra) product(op expr.Op, a, b term) term {
	switch {
	case a.isZero() || b.isZero():
		return term{}
	case a.isNumber() && b.isNumber():
		return number(a.k * b.k)
	}
	a, b = s.tame(a), s.tame(b)
	if a.n < b.n {
		a, b = b, a
	}
	switch {
	case b.isNumber():
		return term{a.k * b.k, a.n}
	case a.n == b.n:
		return term{a.k * b.k, s.intern(node{op: expr.Square, a: a.n}).n}
	default:
		return term{a.k * b.k, s.intern(node{op: op, a: a.n, b: b.n}).n}
	}
}

func (s *algebra) scale(k float64, a term) term { return s.mul(number(k), a) }

func (s *algebra) square(a term) term { return s.mul(a, a) }

func (s *algebra) inverse(a term) term {
	if a.isNumber() || a.isZero() {
		return number(1 / a.k)
	}
	a = s.tame(a)
	return term{1 / a.k, s.intern(node{op: opInverse, a: a.n}).n}
}

// div keeps a division by a number as it is: 49 * (1/49) is less than 1.
func (s *algebra) div(a, b term) term {
	if a.isNumber() {
		return s.mul(a, s.inverse(b))
	}
	return s.intern(node{op: expr.Div, a: s.whole(a), b: s.whole(b)})
}

// integerPower multiplies out a^n by repeated squaring.
func (s *algebra) integerPower(a term, n int) term {
	if n < 0 {
		a, n = s.inverse(a), -n
	}
	power := number(1)
	for ; n > 0; n /= 2 {
		if n%2 == 1 {
			power = s.mul(power, a)
		}
		if n > 1 {
			a = s.square(a)
		}
	}
	return power
}

func (s *algebra) unary(op expr.Op, a term) term {
	switch {
	case op == expr.Neg:
		return a.neg()
	case op == expr.Square:
		return s.square(a)
	case a.isNumber():
		return number(op.Apply1(a.k))
	case op == expr.Sin && a.k < 0:
		return s.unary(op, a.neg()).neg()
	case op == expr.Cos && a.k < 0:
		return s.unary(op, a.neg())
	default:
		return s.intern(node{op: op, a: s.whole(a)})
	}
}

func (s *algebra) binary(op expr.Op, a, b term) term {
	switch {
	case a.isNumber() && b.isNumber():
		return number(op.Apply2(a.k, b.k))
	case op == expr.Add:
		return s.add(a, b)
	case op == expr.Sub:
		return s.add(a, b.neg())
	case op == expr.Mul:
		return s.writtenProduct(a, b)
	case op == expr.Div:
		return s.div(a, b)
	case op == expr.Pow && b == number(0.5):
		return s.unary(expr.Sqrt, a)
	}
	s.branches = s.branches || op == expr.Min || op == expr.Max
	return s.intern(node{op: op, a: s.whole(a), b: s.whole(b)})
}

// choose keeps the condition last, as the operand that has no derivative.
func (s *algebra) choose(condition, then, otherwise term) term {
	s.branches = true
	return s.intern(node{op: expr.If, a: s.whole(then), b: s.whole(otherwise), c: s.whole(condition)})
}
