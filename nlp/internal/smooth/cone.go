package smooth

import (
	"github.com/interior/interior/nlp/internal/expr"
)

// Cone is a row S - w t^2 <= 0, with a sum of squares S, a variable t >= 0 and
// w > 0, or the negative of such a row. It bounds a norm, but is not convex as
// written, and its gradient vanishes at the apex. Divided by t it has neither fault.
type Cone struct{ Row, Apex int32 }

// square is a multiple of the square that is node ref.
type square struct {
	weight float64
	ref    expr.Ref
}

// Apex returns t, if r has the form of a [Cone] on the given side.
func Apex(g *expr.Graph, r expr.Ref, side Side) (variable int, ok bool) {
	if side == 0 || g.Degree(r) != expr.Quadratic {
		return 0, false
	}
	var room [8]square
	terms, ok := squaresOf(room[:0], g, r)
	against := 0
	for _, term := range terms {
		if side.Times(term.weight) == Below {
			base := g.Nodes[term.ref.Index()].A
			against, variable, ok = against+1, base.Index(), ok && base.Kind() == expr.Variable
		}
	}
	return variable, ok && against == 1 && len(terms) > 1
}

// squaresOf appends the terms of r, if all are squares.
func squaresOf(terms []square, g *expr.Graph, r expr.Ref) (_ []square, ok bool) {
	var room [8]square
	for stack := append(room[:0], square{1, r}); len(stack) > 0; {
		top := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; top.ref == 0 || top.weight == 0 {
			continue
		}
		if top.ref.Kind() != expr.Operation {
			return nil, false
		}
		switch n, weight := &g.Nodes[top.ref.Index()], top.weight; {
		case n.Op == expr.Square:
			terms = append(terms, top)
		case n.Cut():
			return nil, false
		case n.Op == expr.Add:
			stack = append(stack, square{weight, n.A}, square{weight, n.B})
		case n.Op == expr.Sub:
			stack = append(stack, square{weight, n.A}, square{-weight, n.B})
		case n.Op == expr.Neg:
			stack = append(stack, square{-weight, n.A})
		case n.Op == expr.Mul && n.A.IsConst():
			stack = append(stack, square{weight * g.ConstValue(n.A), n.B})
		case n.Op == expr.Sum:
			operands, weights := g.List(n)
			for k, operand := range operands {
				stack = append(stack, square{weight * weights[k], operand})
			}
		default:
			return nil, false
		}
	}
	return terms, true
}

// divide puts S/t - w t in the place of a cone.
func (w *writer) divide(cone Cone) {
	g, t, side := &w.form.Graph, expr.Var(int(cone.Apex)), w.Sides[cone.Row]
	terms, _ := squaresOf(nil, w.Graph, w.Functions[cone.Row])
	start, slope := g.BeginSum(), 0.0
	for _, term := range terms {
		if side.Times(term.weight) == Below {
			slope = term.weight
		} else {
			g.AddTerm(term.weight, term.ref)
		}
	}
	quotient := g.Binary(expr.Div, g.EndSum(start), t)
	row := g.Binary(expr.Add, quotient, g.Binary(expr.Mul, g.Const(slope), t))
	g.Keep(row)
	w.form.Rows[cone.Row] = row
	w.form.Lifts = append(w.form.Lifts, Lift{SquaredNorm, cone.Row, cone.Apex, cone.Row, cone.Row + 1})
}
