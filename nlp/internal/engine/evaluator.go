package engine

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/nlp/internal/flat"
	"github.com/interior/interior/nlp/internal/shape"
	"github.com/interior/interior/nlp/internal/vec"
)

// evaluator is the workspace in which a program runs. It remembers how far it
// has got at the last point, so that each stage builds on those before.
type evaluator struct {
	*program
	problem *Problem

	z        []float64
	done     shape.Stage // the first stage that has not run at z
	saved    []float64
	partials []float64 // but for those of the first, affine, functions
	// weights holds the derivative of the Lagrangian, or of the objective alone,
	// by each element of z.
	weights []float64

	// The arrays of the chains, made at their first use.
	jacobianValues, hessianValues, sum []float64
	panel                              panel

	threads        int
	firstRegisters []float64
	helper         *helper
	caller         *caller // nil if no Go function is called
	byParams       *sensitivity
}

func newEvaluator(problem *Problem, p *program, threads int) *evaluator {
	size := p.first() + p.functions()
	partials := len(p.col) - int(p.start[p.affine])
	all := flat.Arena[float64]{Free: make([]float64, 2*size+p.saved+partials+p.registers)}
	return &evaluator{
		program: p, problem: problem, threads: threads, caller: newCaller(p), firstRegisters: all.Take(p.registers),
		z: all.Take(size), weights: all.Take(size), saved: all.Take(p.saved), partials: all.Take(partials),
	}
}

// Values implements [nlp.Evaluator].
func (e *evaluator) Values(c, x []float64) (float64, error) {
	if len(x) != e.variables || len(c) != e.m {
		return 0, e.sizeMismatch()
	}
	e.moveTo(x)
	if err := e.values(); err != nil {
		return 0, err
	}
	copy(c, e.z[e.first()+e.inner:])
	return e.z[len(e.z)-1], nil
}

// Derivatives implements [nlp.Evaluator].
func (e *evaluator) Derivatives(g, jac, x []float64) error {
	if len(x) != e.variables || len(g) != e.active || len(jac) != e.jacobian.pattern.Len() {
		return e.sizeMismatch()
	}
	e.moveTo(x)
	if err := e.gradients(); err != nil {
		return err
	}

	clear(e.weights[:e.first()+e.inner])
	e.spread(e.functions()-1, 1)
	e.spreadInner(0)
	copy(g, e.weights)

	if c := e.jacobian.chain; c != nil {
		e.runChain(jac, c, e.chainArray(c, &e.jacobianValues))
	} else {
		e.copyPartials(jac, e.inner, e.inner+e.m)
	}
	return nil
}

// Hessian implements [nlp.HessianEvaluator].
func (e *evaluator) Hessian(h, x []float64, sigma float64, y []float64) error {
	return e.curvature(e, h, x, sigma, y)
}

// curvature computes the Hessian, or with other terms its Gauss-Newton form.
func (e *evaluator) curvature(terms secondTerms, h, x []float64, sigma float64, y []float64) error {
	if len(x) != e.variables || len(y) != e.m || len(h) != e.hessian.pattern.Len() {
		return e.sizeMismatch()
	}
	e.moveTo(x)
	if err := e.gradients(); err != nil {
		return err
	}
	terms.weigh(sigma, y)

	c, own := e.hessian.chain, h
	if c != nil {
		own = e.chainArray(c, &e.hessianValues)[firstSecond:][:e.hessian.own]
	}
	clear(own)
	terms.addSeconds(own)
	if err := e.callSeconds(own); err != nil {
		return err
	}
	if c != nil {
		e.runChain(h, c, e.hessianValues)
	}
	return nil
}

func (e *evaluator) sizeMismatch() error {
	return fmt.Errorf("a slice has the wrong length for functions of %d variables with %d rows; "+
		"a model that gains variables or rows needs a new evaluator", e.variables, e.m)
}

// moveTo sets the variables and parameters.
func (e *evaluator) moveTo(x []float64) {
	params := e.problem.Params[:e.params]
	if e.done == shape.Value || !sameBits(e.z, x) || !sameBits(e.z[len(x):], params) {
		copy(e.z[copy(e.z, x):], params)
		e.done = shape.Value
	}
}

// sameBits reports whether a starts with b.
func sameBits(a, b []float64) bool {
	for i, v := range a[:len(b)] {
		if math.Float64bits(v) != math.Float64bits(b[i]) {
			return false
		}
	}
	return true
}

// values computes the functions, unless they are known.
func (e *evaluator) values() error {
	if e.done > shape.Value {
		return nil
	}
	var from level
	for _, to := range e.levels {
		e.linearParts(from.functions, to.functions)
		e.run(job{shape.Value, e.parts[from.parts:to.parts], e.z}, e.first()+from.functions, e.first()+to.functions)
		if err := e.callValues(e.sites[from.sites:to.sites]); err != nil {
			return err
		}
		from = to
	}
	e.done = shape.Gradient
	return nil
}

func (e *evaluator) linearParts(from, to int) {
	z, values := e.z, e.z[e.first():]
	for f := from; f < to; f++ {
		col, linear := e.col[e.start[f]:e.start[f+1]], e.linear[e.start[f]:e.start[f+1]]
		sum := 0.0
		if e.isDense(f) {
			sum = floats.Dot(linear, z[col[0]:][:len(col)])
		} else {
			for k, j := range col {
				sum += linear[k] * z[j]
			}
		}
		if math.IsNaN(sum) { // perhaps only from an input that has no linear part
			sum = 0
			for k, j := range col {
				if linear[k] != 0 {
					sum += linear[k] * z[j]
				}
			}
		}
		values[f] = sum + e.offsets[f]
	}
}

// gradients computes the partials, unless they are known.
func (e *evaluator) gradients() error {
	if err := e.values(); err != nil || e.done > shape.Gradient {
		return err
	}
	copy(e.partials, e.linear[e.start[e.affine]:])
	e.run(job{stage: shape.Gradient, dst: e.partials}, 0, len(e.partials))
	if err := e.callGradients(); err != nil {
		return err
	}
	e.done = shape.Hessian
	return nil
}

// partialsOf returns the partials of function f.
func (e *evaluator) partialsOf(f int) []float64 { return e.partialsFrom(f, f+1) }

// partialsFrom returns those of a run of functions, all before e.affine or none.
func (e *evaluator) partialsFrom(from, to int) []float64 {
	if from < e.affine {
		return e.linear[e.start[from]:e.start[to]]
	}
	base := e.start[e.affine]
	return e.partials[e.start[from]-base : e.start[to]-base]
}

// copyPartials copies those of any run of functions.
func (e *evaluator) copyPartials(dst []float64, from, to int) {
	middle := min(max(from, e.affine), to)
	copy(dst[copy(dst, e.partialsFrom(from, middle)):], e.partialsFrom(middle, to))
}

// weigh sets the weight that each function has in sigma f + y'c.
func (e *evaluator) weigh(sigma float64, y []float64) {
	outer := e.weights[e.first()+e.inner:]
	outer[copy(outer, y)] = sigma
	if e.inner > 0 {
		clear(e.weights[:e.first()+e.inner])
		for i, w := range outer {
			e.spread(e.inner+i, w)
		}
		e.spreadInner(e.levels[0].functions) // the first level has only variables to weigh
	}
}

// spread passes the weight of function f on to its inputs.
func (e *evaluator) spread(f int, weight float64) {
	if weight == 0 {
		return
	}
	partials, inputs := e.partialsOf(f), e.inputsOf(f)
	switch {
	case math.IsNaN(weight - weight):
		for k, j := range inputs {
			e.weights[j] += shape.MulZero(weight, partials[k])
		}
	case e.isDense(f):
		floats.AddScaled(e.weights[inputs[0]:][:len(inputs)], weight, partials)
	default:
		vec.Scatter(e.weights, inputs, weight, partials)
	}
}

// spreadInner spreads the weights of the inner variables, down to the given one.
func (e *evaluator) spreadInner(first int) {
	for u := e.inner - 1; u >= first; u-- {
		e.spread(u, e.weights[e.first()+u])
	}
}

// chainArray returns the array of a chain, making it if need be.
func (e *evaluator) chainArray(c *chain, values *[]float64) []float64 {
	if e.sum == nil {
		e.sum = make([]float64, e.first()+e.inner)
	}
	if *values == nil {
		*values = make([]float64, c.values)
	}
	return *values
}
