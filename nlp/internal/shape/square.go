package shape

import (
	"slices"

	"github.com/interior/interior/nlp/internal/expr"
)

// Square is what it takes to compile, later, a shape of the form c r^2, where c
// has no derivative.
type Square struct {
	key       []byte
	constants []Constant
	inputs    int
}

// GaussNewton is the code for such a shape less the curvature of r. Its Value
// stage yields c. Its Hessian stage yields 2 c r' r'^T, in the outputs' order of
// the exact shape. It runs on the same batches, with saved values of its own.
type GaussNewton struct {
	Shape
	// Curved says that r is not linear in the inputs.
	Curved bool
	// Parametric says that c depends on an input, and not on constants alone.
	Parametric bool
}

// square returns nil unless root, which the arguments spell, has the form.
func (c *Compiler) square(root term, key []byte, inputs int, constants []Constant) *Square {
	if _, _, ok := c.asSquare(root); !ok {
		return nil
	}
	return &Square{slices.Clone(key), slices.Clone(constants), inputs}
}

// factors is a product, sorted into coefficient * base^2 * the unpaired factors.
type factors struct {
	coefficient, base term
	unpaired          [4]int32
	count             int
}

// asSquare writes t as coefficient * base^2, in whatever order it was multiplied.
func (s *algebra) asSquare(t term) (coefficient, base term, ok bool) {
	f := factors{coefficient: number(t.k), base: number(1)}
	ok = s.nodes[t.n].active && s.factor(&f, t.n) && f.count == 0
	return f.coefficient, f.base, ok
}

// factor multiplies f by node i, unless that leaves too many factors unpaired.
func (s *algebra) factor(f *factors, i int32) bool {
	switch n, twin := s.nodes[i], slices.Index(f.unpaired[:f.count], i); {
	case !n.active:
		f.coefficient = s.mul(f.coefficient, s.operand(i))
	case n.op == expr.Square:
		f.base = s.mul(f.base, term{1, n.a})
	case n.op == expr.Mul:
		return s.factor(f, n.a) && s.factor(f, n.b)
	case n.op == expr.Div && !s.nodes[n.b].active:
		f.coefficient = s.div(f.coefficient, s.operand(n.b))
		return s.factor(f, n.a)
	case n.op == opAffine && n.q == 0:
		f.coefficient = s.scale(n.p, f.coefficient)
		return s.factor(f, n.a)
	case twin >= 0:
		f.base = s.mul(f.base, term{1, i})
		f.count--
		f.unpaired[twin] = f.unpaired[f.count]
	case f.count == len(f.unpaired):
		return false
	default:
		f.unpaired[f.count] = i
		f.count++
	}
	return true
}

// CompileGaussNewton compiles the counterpart of a shape that has a Square.
func (c *Compiler) CompileGaussNewton(exact *Shape) GaussNewton {
	q := exact.Square
	coefficient, base, _ := c.asSquare(c.parseTerm(q.key, q.inputs, q.constants))
	c.differentiate(base, q.inputs)
	g := GaussNewton{
		Curved:     slices.ContainsFunc(c.results, func(r result) bool { return r.stage == Hessian }),
		Parametric: c.readsInput(coefficient.n),
	}
	c.results = append(c.results[:0], result{value: coefficient, stage: Value})
	for _, out := range exact.Stages[Hessian].Outputs {
		product := c.chain(c.adjoints[firstInput+int(out.I)], c.adjoints[firstInput+int(out.J)])
		c.results = append(c.results, result{c.mul(c.scale(2, coefficient), product), Hessian, out.I, out.J})
	}
	g.Shape = c.generate()
	return g
}

// readsInput reports whether node last depends on an input.
func (s *algebra) readsInput(last int32) bool {
	reads := make([]bool, last+1)
	for i, n := range s.nodes[:last+1] {
		reads[i] = n.op == opInput || reads[n.a] || reads[n.b] || reads[n.c]
	}
	return reads[last]
}
