// Package smooth finds the kinks in a graph of expressions, and writes a problem
// without those that have an exact smooth form.
//
// Where smaller is better, a new variable t can stand for an expression that it
// is held above:
//
//	abs(a)       a - t <= 0,  -a - t <= 0
//	max(a, b)    a - t <= 0,   b - t <= 0
//
// and where larger is better, for min(a, b) that it is held below. The norm
// sqrt(S) of a sum of squares S needs no row, since it is the least value of
//
//	(S/t + t) / 2,   t >= 0
//
// That is convex where the norm is. At the apex, t rests on its bound.
package smooth

import (
	"slices"

	"github.com/interior/interior/nlp/internal/expr"
)

// trait is a set of facts about an expression.
type trait uint8

const (
	// kinked: it holds an operation that has no derivative somewhere.
	kinked trait = 1 << iota
	// liftable: it is monotone in an abs, max, min or norm, or is one itself.
	liftable
	// squares: it is a sum of squares with positive weights and no constant.
	squares
	nonnegative
)

// Traits holds the facts about each node of a graph. It is nil for a graph with
// no operation that could make a kink.
type Traits []trait

// Survey finds the traits of g.
func Survey(g *expr.Graph) Traits {
	if !slices.ContainsFunc(g.Nodes, func(n expr.Node) bool { return nonsmooth(n.Op) || isRoot(g, &n) }) {
		return nil
	}
	t := make(Traits, len(g.Nodes))
	var pair [2]expr.Ref
	for i := range g.Nodes {
		n := &g.Nodes[i]
		if n.Degree() == expr.Constant {
			continue
		}
		var some trait
		for _, r := range g.Operands(n, &pair) {
			some |= t.of(r)
		}
		t[i] = some&kinked | t.signs(g, n)
		if nonsmooth(n.Op) && n.Degree() == expr.General || t.isNorm(g, n) {
			t[i] |= kinked
		}
		if t.operator(g, n) != "" || some&liftable != 0 && t.monotone(g, n) {
			t[i] |= liftable
		}
	}
	return t
}

// Kinked reports whether r holds an operation that has no derivative somewhere.
func (t Traits) Kinked(r expr.Ref) bool { return t.of(r)&kinked != 0 }

// Liftable reports whether r has a smooth form, for some bounds or sense.
func (t Traits) Liftable(r expr.Ref) bool { return t.of(r)&liftable != 0 }

func (t Traits) of(r expr.Ref) trait {
	switch {
	case r == 0:
		return squares | nonnegative
	case r.Kind() == expr.Operation && t != nil:
		return t[r.Index()]
	}
	return 0
}

func nonsmooth(op expr.Op) bool {
	return op == expr.Abs || op == expr.Min || op == expr.Max || op == expr.Mod || op == expr.If || op.Stepwise()
}

func isRoot(g *expr.Graph, n *expr.Node) bool {
	return n.Op == expr.Sqrt || n.Op == expr.Pow && n.B.Kind() == expr.Real && g.ConstValue(n.B) == 0.5
}

func (t Traits) isNorm(g *expr.Graph, n *expr.Node) bool {
	return isRoot(g, n) && t.of(n.A)&squares != 0
}

// operator says which of the operations with a smooth form n is, if any.
func (t Traits) operator(g *expr.Graph, n *expr.Node) string {
	switch {
	case n.Op == expr.Abs:
		return Abs
	case n.Op == expr.Max:
		return Max
	case n.Op == expr.Min:
		return Min
	case t.isNorm(g, n):
		return Norm
	}
	return ""
}

// signs returns those of squares and nonnegative that hold of n.
func (t Traits) signs(g *expr.Graph, n *expr.Node) trait {
	const both = squares | nonnegative
	scaled := func(factor, r expr.Ref) trait {
		if factor.IsConst() && g.ConstValue(factor) > 0 {
			return t.of(r) & both
		}
		return 0
	}
	switch n.Op {
	case expr.Square:
		return both
	case expr.Abs, expr.Sqrt:
		return nonnegative
	case expr.Max:
		return (t.of(n.A) | t.of(n.B)) & nonnegative
	case expr.Add:
		return t.of(n.A) & t.of(n.B) & both
	case expr.Mul:
		return scaled(n.A, n.B)
	case expr.Div:
		return scaled(n.B, n.A)
	case expr.Sum:
		all := both
		operands, weights := g.List(n)
		for k, r := range operands {
			if all &= t.of(r); weights[k] < 0 {
				return 0
			}
		}
		return all
	default:
		return 0
	}
}

// monotone reports whether n rises or falls with each operand that has variables.
func (t Traits) monotone(g *expr.Graph, n *expr.Node) bool {
	switch n.Op {
	case expr.Add, expr.Sub, expr.Neg, expr.Sum, expr.Exp, expr.Log, expr.Sqrt:
		return true
	case expr.Mul:
		return g.Degree(n.A) == expr.Constant || g.Degree(n.B) == expr.Constant
	case expr.Div:
		return g.Degree(n.B) == expr.Constant
	case expr.Square:
		return t.of(n.A)&nonnegative != 0 && !kinkIsAtZero(g, &g.Nodes[n.A.Index()])
	default:
		return false
	}
}

// kinkIsAtZero reports whether squaring n gives it a derivative.
func kinkIsAtZero(g *expr.Graph, n *expr.Node) bool {
	for n.Op == expr.Mul && n.B.Kind() == expr.Operation {
		n = &g.Nodes[n.B.Index()]
	}
	return n.Op == expr.Abs || n.Op == expr.Sqrt || n.Op == expr.Max && (n.A == 0 || n.B == 0)
}
