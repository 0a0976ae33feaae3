package smooth

import (
	"slices"

	"github.com/interior/interior/nlp/internal/expr"
)

// The operators of a [Lift].
const (
	Abs  = "abs"
	Max  = "max"
	Min  = "min"
	Norm = "norm"
	// SquaredNorm is a [Cone]. It has no variable or row but the problem's own.
	SquaredNorm = "squared norm"
)

// Lift says what was added for one operation: a variable, and the rows from Row to
// before End, which may not exceed 0. A norm's row is no constraint, but only
// reports S. It is a type without a name so that a solver, which may not import this
// package, can spell it.
type Lift = struct {
	Operator string
	// Owner is a row that holds the operation, or the number of rows for the objective.
	Owner    int32
	Variable int32
	Row, End int32
}

// Form is a problem in smooth form. Its own variables and rows follow the source's.
type Form struct {
	Graph     expr.Graph
	Objective expr.Ref
	Rows      []expr.Ref
	Variables int
	// Lifts has those that others depend on first.
	Lifts []Lift
}

type writer struct {
	*Plan
	form Form
	// replaced holds what stands for each node, Above and Below. It is 0 where the
	// node stands for itself.
	replaced [][2]expr.Ref
}

// Form carries the plan out.
func (p *Plan) Form() Form {
	m := len(p.Functions) - 1
	w := writer{Plan: p, replaced: make([][2]expr.Ref, len(p.sides))}
	w.form = Form{Graph: p.Graph.Clone(), Rows: slices.Clone(p.Functions[:m]), Variables: p.Variables}
	for i, sides := range p.sides {
		for _, side := range [...]Side{Above, Below} {
			if sides&side != 0 {
				w.replaced[i][side-Above] = w.rewrite(i, side)
			}
		}
	}
	for i, r := range p.Functions[:m] {
		w.form.Rows[i] = w.function(r, p.Sides[i])
	}
	w.form.Objective = w.function(p.Functions[m], p.Sides[m])
	for _, cone := range p.Cones {
		w.divide(cone)
	}
	return w.form
}

func (w *writer) function(r expr.Ref, side Side) expr.Ref {
	smooth := w.on(r, side)
	if smooth != r {
		w.form.Graph.Keep(smooth)
	}
	return smooth
}

// on returns what stands for r on one side.
func (w *writer) on(r expr.Ref, side Side) expr.Ref {
	if side != 0 && w.Traits.Liftable(r) && w.replaced[r.Index()][side-Above] != 0 {
		return w.replaced[r.Index()][side-Above]
	}
	return r
}

func (w *writer) rewrite(i int, side Side) expr.Ref {
	g, n := &w.form.Graph, &w.Graph.Nodes[i]
	if operator := w.Traits.operator(w.Graph, n); operator != "" {
		return w.lift(n, Lift{Operator: operator, Owner: w.owners[i]})
	}
	var pair [2]expr.Ref
	own := w.Graph.Operands(n, &pair)
	operands := slices.Clone(own)
	for k, r := range own {
		operands[k] = w.on(r, side.Times(w.slope(n, k)))
	}
	switch {
	case slices.Equal(operands, own):
		return 0
	case n.Op.Unary():
		return g.Unary(n.Op, operands[0])
	case n.Op != expr.Sum:
		return g.Binary(n.Op, operands[0], operands[1])
	}
	start := g.BeginSum()
	for k, r := range operands {
		g.AddTerm(w.slope(n, k), r)
	}
	return g.EndSum(start)
}

// lift adds a variable and rows for n, and returns what stands for it.
func (w *writer) lift(n *expr.Node, l Lift) expr.Ref {
	g, t := &w.form.Graph, expr.Var(w.form.Variables)
	l.Variable, l.Row = int32(w.form.Variables), int32(len(w.form.Rows))
	w.form.Variables++
	smooth := t
	switch l.Operator {
	case Abs:
		w.hold(n.A, t)
		w.hold(g.Unary(expr.Neg, n.A), t)
	case Norm:
		w.hold(n.A, 0)
		smooth = g.Binary(expr.Mul, g.Const(0.5), g.Binary(expr.Add, g.Binary(expr.Div, n.A, t), t))
	case Max:
		for _, piece := range pieces(nil, w.Graph, n) {
			w.hold(w.on(piece, Above), t)
		}
	case Min:
		for _, piece := range pieces(nil, w.Graph, n) {
			w.hold(t, w.on(piece, Below))
		}
	}
	l.End = int32(len(w.form.Rows))
	w.form.Lifts = append(w.form.Lifts, l)
	return smooth
}

// hold adds the row small - large <= 0.
func (w *writer) hold(small, large expr.Ref) {
	row := w.form.Graph.Binary(expr.Sub, small, large)
	w.form.Graph.Keep(row)
	w.form.Rows = append(w.form.Rows, row)
}
