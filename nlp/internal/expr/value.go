package expr

import (
	"math"
	"slices"
)

// Value computes one expression directly, with no compiling. A variable beyond
// the end of x is NaN, and so are the results of a [Func] that fails.
func (g *Graph) Value(root Ref, x, params []float64) float64 {
	w := walk{graph: g, x: x, params: params}
	if root.Kind() != Operation {
		return w.value(root)
	}
	w.known = make(map[Ref]float64)
	var pair [2]Ref
	for stack := []Ref{root}; len(stack) > 0; {
		top := len(stack) - 1
		r := stack[top]
		if !w.isKnown(r) {
			n := &g.Nodes[r.Index()]
			for _, operand := range g.Operands(n, &pair) {
				if !w.isKnown(operand) {
					stack = append(stack, operand)
				}
			}
			if len(stack) > top+1 {
				continue
			}
			if n.Op == Call {
				w.call(r, n)
			} else {
				w.known[r] = w.apply(n)
			}
		}
		stack = stack[:top]
	}
	return w.known[root]
}

type walk struct {
	graph     *Graph
	x, params []float64
	known     map[Ref]float64
}

func (w *walk) isKnown(r Ref) bool {
	_, ok := w.known[r]
	return ok || r.Kind() != Operation
}

func (w *walk) value(r Ref) float64 {
	switch r.Kind() {
	case Operation:
		return w.known[r]
	case Parameter:
		return w.params[r.Index()]
	case Variable:
		if r.Index() >= len(w.x) {
			return math.NaN()
		}
		return w.x[r.Index()]
	default:
		return w.graph.ConstValue(r)
	}
}

// call makes all the results of a call known.
func (w *walk) call(r Ref, n *Node) {
	f, result := w.graph.Callee(r)
	args, _ := w.graph.List(n)
	x, y := make([]float64, len(args)), make([]float64, f.Traits().Results)
	for k, arg := range args {
		x[k] = w.value(arg)
	}
	failed := slices.ContainsFunc(x, math.IsNaN) || f.Evaluate(y, x) != nil
	for k, v := range y {
		if failed {
			v = math.NaN()
		}
		w.known[NodeAt(r.Index()-result+k)] = v
	}
}

func (w *walk) apply(n *Node) float64 {
	switch {
	case n.Op.Unary():
		return n.Op.Apply1(w.value(n.A))
	case n.Op < If:
		return n.Op.Apply2(w.value(n.A), w.value(n.B))
	}
	operands, weights := w.graph.List(n)
	if n.Op == If {
		return Choose(w.value(operands[0]), w.value(operands[1]), w.value(operands[2]))
	}
	sum := 0.0
	for k, r := range operands {
		sum += weights[k] * w.value(r)
	}
	return sum
}
