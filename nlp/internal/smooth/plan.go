package smooth

import (
	"math"
	"slices"

	"github.com/interior/interior/nlp/internal/expr"
)

// Side says in which way an expression may be misstated without making a point
// look better than it is.
type Side uint8

// The sides. An expression that is used in several places may have both.
const (
	// Above is for an expression that is better the smaller it is.
	Above Side = 1 << iota
	// Below is for one that is better the larger it is.
	Below

	// negated marks a product or quotient whose constant part is negative.
	negated
)

// Times returns the side of an expression that has side s once it is multiplied
// by factor.
func (s Side) Times(factor float64) Side {
	switch {
	case factor > 0 && !math.IsInf(factor, 0):
		return s
	case factor < 0 && !math.IsInf(factor, 0):
		return s&Above<<1 | s&Below>>1
	}
	return 0
}

// Source is a problem to be written in smooth form.
type Source struct {
	Graph  *expr.Graph
	Traits Traits
	// Functions holds the rows and then the objective, and Sides the side of each.
	Functions []expr.Ref
	Sides     []Side
	Params    []float64
	Variables int
	// Cones lists the rows that are to be divided by their apex variable.
	Cones []Cone
}

// Plan says which nodes are replaced. Equal plans of one graph give equal forms.
type Plan struct {
	Source
	sides  []Side  // of each node
	owners []int32 // a function that each node with a side is part of
	lifts  int
}

// NewPlan follows the sides of the functions down to the kinks.
func NewPlan(s Source) *Plan {
	p := &Plan{Source: s}
	if !slices.ContainsFunc(s.Functions, s.Traits.Liftable) {
		return p
	}
	p.sides, p.owners = make([]Side, len(s.Traits)), make([]int32, len(s.Traits))
	for f, r := range s.Functions {
		p.mark(r, s.Sides[f], int32(f))
	}
	for i, side := range slices.Backward(p.sides) {
		if side != 0 {
			p.descend(i)
		}
	}
	return p
}

// Empty reports whether the plan changes nothing.
func (p *Plan) Empty() bool { return p.lifts == 0 && len(p.Cones) == 0 }

// Equal reports whether two plans for one graph are the same.
func (p *Plan) Equal(q *Plan) bool {
	return slices.Equal(p.sides, q.sides) && slices.Equal(p.Sides, q.Sides) && slices.Equal(p.Cones, q.Cones)
}

func (p *Plan) mark(r expr.Ref, side Side, owner int32) {
	if side != 0 && p.Traits.Liftable(r) {
		p.sides[r.Index()] |= side
		p.owners[r.Index()] = owner
	}
}

// descend passes the sides of node i on to its operands. A node keeps only the
// side on which it is convex, or concave, in them.
func (p *Plan) descend(i int) {
	g, n, owner := p.Graph, &p.Graph.Nodes[i], p.owners[i]
	operator := p.Traits.operator(g, n)
	switch {
	case operator == Min, operator == "" && (n.Op == expr.Log || n.Op == expr.Sqrt):
		p.sides[i] &= Below
	case operator != "", n.Op == expr.Exp, n.Op == expr.Square:
		p.sides[i] &= Above
	}
	side := p.sides[i]
	if operator != "" && side != 0 {
		p.lifts++
	}
	switch operator {
	case Max, Min:
		for _, piece := range pieces(nil, g, n) {
			p.mark(piece, side, owner)
		}
	case "":
		if p.factor(n) < 0 {
			p.sides[i] |= negated
		}
		var pair [2]expr.Ref
		for k, r := range g.Operands(n, &pair) {
			p.mark(r, side.Times(p.slope(n, k)), owner)
		}
	}
}

// factor returns the present value of the constant part of a product or quotient,
// and 1 for any other node.
func (p *Plan) factor(n *expr.Node) float64 {
	switch {
	case n.Op == expr.Mul && p.Graph.Degree(n.A) == expr.Constant:
		return p.Graph.Value(n.A, nil, p.Params)
	case n.Op == expr.Mul || n.Op == expr.Div:
		return p.Graph.Value(n.B, nil, p.Params)
	}
	return 1
}

// slope has the sign of a monotone node's derivative by operand k.
func (p *Plan) slope(n *expr.Node, k int) float64 {
	switch {
	case n.Op == expr.Sum:
		_, weights := p.Graph.List(n)
		return weights[k]
	case n.Op == expr.Neg, n.Op == expr.Sub && k == 1:
		return -1
	}
	return p.factor(n)
}

// pieces appends the operands of a max or min, with those of its own kind spelled
// out. It recurses at most [expr.MaxSize] deep.
func pieces(list []expr.Ref, g *expr.Graph, n *expr.Node) []expr.Ref {
	for _, r := range [...]expr.Ref{n.A, n.B} {
		if r.Kind() == expr.Operation && g.Nodes[r.Index()].Op == n.Op && !g.Nodes[r.Index()].Cut() {
			list = pieces(list, g, &g.Nodes[r.Index()])
		} else {
			list = append(list, r)
		}
	}
	return list
}
