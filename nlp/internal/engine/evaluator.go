package engine

import (
	"fmt"
	"math"

	"github.com/interior/interior/nlp/internal/flat"
	"github.com/interior/interior/nlp/internal/shape"
)

// evaluator is the workspace in which a program runs. It remembers how far it
// has got at the last point, so that each stage builds on those before.
type evaluator struct {
	*program
	problem *Problem

	z        []float64
	done     shape.Stage // the first stage that has not run at z
	saved    []float64
	partials []float64
	// weights holds the derivative of the Lagrangian, or of the objective alone,
	// by each element of z.
	weights []float64

	// The arrays of the chains, made at their first use.
	jacobianValues, hessianValues, sum []float64

	threads        int
	firstRegisters []float64
	helper         *helper
	caller         *caller // nil if no Go function is called
	byParams       *sensitivity
}

func newEvaluator(problem *Problem, p *program, threads int) *evaluator {
	size := p.first() + p.functions()
	all := flat.Arena[float64]{Free: make([]float64, 2*size+p.saved+len(p.col)+p.registers)}
	return &evaluator{
		program: p, problem: problem, threads: threads, caller: newCaller(p), firstRegisters: all.Take(p.registers),
		z: all.Take(size), weights: all.Take(size), saved: all.Take(p.saved), partials: all.Take(len(p.col)),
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
	e.spreadInner()
	copy(g, e.weights)

	if c := e.jacobian.chain; c != nil {
		copy(e.chainInputs(c, &e.jacobianValues), e.partials)
		c.run(jac, e.jacobianValues, e.sum)
	} else {
		copy(jac, e.partials[e.start[e.inner]:])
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
		inputs := e.chainInputs(c, &e.hessianValues)
		own = inputs[copy(inputs, e.partials[:e.start[e.inner]]):][:e.hessian.own]
	}
	clear(own)
	terms.addSeconds(own)
	if err := e.callSeconds(own); err != nil {
		return err
	}
	if c != nil {
		c.run(h, e.hessianValues, e.sum)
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
		for k, j := range col {
			sum += linear[k] * z[j]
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
	copy(e.partials, e.linear)
	e.run(job{stage: shape.Gradient, dst: e.partials}, 0, len(e.partials))
	if err := e.callGradients(); err != nil {
		return err
	}
	e.done = shape.Hessian
	return nil
}

// partialsOf returns the partials of function f.
func (e *evaluator) partialsOf(f int) []float64 { return e.partials[e.start[f]:e.start[f+1]] }

// weigh sets the weight that each function has in sigma f + y'c.
func (e *evaluator) weigh(sigma float64, y []float64) {
	outer := e.weights[e.first()+e.inner:]
	outer[copy(outer, y)] = sigma
	if e.inner > 0 {
		clear(e.weights[:e.first()+e.inner])
		for i, w := range outer {
			e.spread(e.inner+i, w)
		}
		e.spreadInner()
	}
}

// spread passes the weight of function f on to its inputs.
func (e *evaluator) spread(f int, weight float64) {
	if weight == 0 {
		return
	}
	partials := e.partialsOf(f)
	for k, j := range e.col[e.start[f]:e.start[f+1]] {
		e.weights[j] += shape.MulZero(weight, partials[k])
	}
}

func (e *evaluator) spreadInner() {
	for u := e.inner - 1; u >= 0; u-- {
		e.spread(u, e.weights[e.first()+u])
	}
}

// chainInputs returns the part of a chain's array where its inputs start.
func (e *evaluator) chainInputs(c *chain, values *[]float64) []float64 {
	if e.sum == nil {
		e.sum = make([]float64, e.first()+e.inner)
	}
	if *values == nil {
		*values = make([]float64, c.values)
	}
	return (*values)[firstInput:]
}
