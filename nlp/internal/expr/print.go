package expr

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// The precedences of Go's operators, from the loosest.
const (
	loosest = iota
	disjunction
	conjunction
	relational
	additive
	multiplicative
	primary
)

// syntax is how an operation is written: between its operands, or else, if its
// precedence is primary, as a function.
type syntax struct {
	name       string
	precedence int
}

func (op Op) syntax() syntax {
	switch op {
	case Neg, Add, Sub, Sum:
		return syntax{precedence: additive}
	case Mul:
		return syntax{"*", multiplicative}
	case Div:
		return syntax{"/", multiplicative}
	case Less, LessEq, Eq, NotEq:
		return syntax{[...]string{" < ", " <= ", " == ", " != "}[op-Less], relational}
	case And:
		return syntax{" && ", conjunction}
	case Or:
		return syntax{" || ", disjunction}
	}
	return syntax{[OpCount]string{
		Square: "pow", Pow: "pow", Sqrt: "sqrt", Abs: "abs", Exp: "exp", Log: "log", Log10: "log10",
		Sin: "sin", Cos: "cos", Tan: "tan", Asin: "asin", Acos: "acos", Atan: "atan", Atan2: "atan2",
		Sinh: "sinh", Cosh: "cosh", Tanh: "tanh", Asinh: "asinh", Acosh: "acosh", Atanh: "atanh",
		Log1p: "log1p", Expm1: "expm1", Softplus: "softplus", XLogX: "xlogx", Erf: "erf", Lgamma: "lgamma",
		LogAddExp: "logsumexp", Floor: "floor", Ceil: "ceil", Trunc: "trunc", Round: "round",
		Mod: "mod", Min: "min", Max: "max", Not: "!", If: "ifelse",
	}[op], primary}
}

// Number spells v in full, as a formula does.
func Number(v float64) string {
	if math.IsInf(v, 0) {
		return strings.TrimPrefix(strings.ToLower(strconv.FormatFloat(v, 'g', -1, 64)), "+")
	}
	if size := math.Abs(v); size >= 1e-4 && size < 1e15 {
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}

// Format writes an expression in Go's syntax, given the names of variables and
// parameters. Shared parts are written out at each use, which may be without end,
// so it breaks off with "..." once it has written limit bytes.
func (g *Graph) Format(root Ref, name func(Ref) string, limit int) string {
	p := printer{graph: g, name: name, limit: limit, stack: []piece{{ref: root}}}
	for len(p.stack) > 0 {
		if p.out.Len() >= limit {
			return p.out.String() + "..."
		}
		top := len(p.stack) - 1
		next := p.stack[top]
		p.stack = p.stack[:top]
		switch {
		case next.text != "":
			p.out.WriteString(next.text)
		case next.summand:
			p.summand(next)
		default:
			p.operand(next.ref, next.precedence)
		}
		slices.Reverse(p.stack[top:])
	}
	return p.out.String()
}

// printer works through a stack, where each piece leaves its parts.
type printer struct {
	graph *Graph
	name  func(Ref) string
	limit int
	stack []piece
	out   strings.Builder
}

// piece is text, or an operand that must bind at least so tightly, or a summand.
type piece struct {
	text       string
	ref        Ref
	precedence int

	summand, first bool
	weight         float64
}

func (p *printer) push(pieces ...piece) { p.stack = append(p.stack, pieces...) }

func summand(weight float64, r Ref, first bool) piece {
	return piece{ref: r, summand: true, weight: weight, first: first}
}

// precedence counts whatever starts with a minus sign as a sum.
func (p *printer) precedence(r Ref) int {
	negative := func(r Ref) bool { return r.IsConst() && math.Signbit(p.graph.ConstValue(r)) }
	switch {
	case negative(r):
		return additive
	case r.Kind() != Operation:
		return primary
	}
	n := &p.graph.Nodes[r.Index()]
	if n.Op == Mul && negative(n.A) {
		return additive
	}
	return n.Op.syntax().precedence
}

func (p *printer) operand(r Ref, least int) {
	switch precedence := p.precedence(r); {
	case precedence < least:
		p.push(piece{text: "("}, piece{ref: r}, piece{text: ")"})
	case r.IsConst():
		p.out.WriteString(Number(p.graph.ConstValue(r)))
	case r.Kind() != Operation:
		p.out.WriteString(p.name(r))
	case precedence == additive:
		p.push(summand(1, r, true))
	case precedence == primary:
		p.function(r)
	default:
		n := &p.graph.Nodes[r.Index()]
		left, right := precedence, precedence
		if precedence == relational {
			left++
		}
		if precedence == relational || n.Op == Div {
			right++
		}
		p.push(piece{ref: n.A, precedence: left}, piece{text: n.Op.syntax().name}, piece{ref: n.B, precedence: right})
	}
}

func (p *printer) function(r Ref) {
	n := &p.graph.Nodes[r.Index()]
	name, end := n.Op.syntax().name, ")"
	switch n.Op {
	case Square:
		end = ", 2)"
	case Call:
		f, result := p.graph.Callee(r)
		if name = f.Traits().Name; f.Traits().Results > 1 {
			end = ")[" + strconv.Itoa(result) + "]"
		}
	}
	var pair [2]Ref
	before := name + "("
	for _, operand := range p.graph.Operands(n, &pair) {
		p.push(piece{text: before}, piece{ref: operand})
		before = ", "
	}
	p.push(piece{text: end})
}

// summand writes a multiple of an expression, with its sign as the operator.
func (p *printer) summand(s piece) {
	if s.ref.Kind() == Operation && p.split(s, &p.graph.Nodes[s.ref.Index()]) {
		return
	}
	if s.ref.IsConst() {
		s.weight *= p.graph.ConstValue(s.ref)
	}
	switch negative := math.Signbit(s.weight); {
	case negative && s.first:
		p.out.WriteString("-")
	case negative:
		p.out.WriteString(" - ")
	case !s.first:
		p.out.WriteString(" + ")
	}
	size := math.Abs(s.weight)
	if s.ref.IsConst() {
		p.out.WriteString(Number(size))
		return
	}
	if size != 1 {
		p.out.WriteString(Number(size) + "*")
	}
	p.push(piece{ref: s.ref, precedence: multiplicative})
}

// split replaces a summand by those it is made of, if that needs no parentheses.
func (p *printer) split(s piece, n *Node) bool {
	switch {
	case n.Op == Neg:
		p.push(summand(-s.weight, n.A, s.first))
	case n.Op == Mul && n.A.IsConst() && math.Abs(s.weight) == 1:
		p.push(summand(s.weight*p.graph.ConstValue(n.A), n.B, s.first))
	case s.weight != 1:
		return false
	case n.Op == Add:
		p.push(summand(1, n.A, s.first), summand(1, n.B, false))
	case n.Op == Sub:
		p.push(summand(1, n.A, s.first), summand(-1, n.B, false))
	case n.Op == Sum:
		operands, weights := p.graph.List(n)
		for k, r := range operands[:min(len(operands), p.limit)] {
			p.push(summand(weights[k], r, s.first && k == 0))
		}
	default:
		return false
	}
	return true
}
