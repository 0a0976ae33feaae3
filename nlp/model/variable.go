package model

import (
	"fmt"
	"math"
	"slices"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/internal/expr"
)

// VarOption sets the bounds or the start of new variables. Without any, they
// are free and start at 0.
type VarOption struct {
	lower, upper, start []float64
}

// Bounds keeps variables between lower and upper. Either may be infinite, and
// equal bounds fix a variable.
func Bounds(lower, upper float64) VarOption {
	return VarOption{lower: []float64{lower}, upper: []float64{upper}}
}

// Lower bounds variables from below, by one value for all or one for each.
func Lower(values ...float64) VarOption { return VarOption{lower: given(values)} }

// Upper bounds variables from above, by one value for all or one for each.
func Upper(values ...float64) VarOption { return VarOption{upper: given(values)} }

// Start sets where a solve begins, by one value for all or one for each.
func Start(values ...float64) VarOption { return VarOption{start: given(values)} }

// given tells an empty list of values from an option that was not set.
func given(values []float64) []float64 {
	if values == nil {
		return []float64{}
	}
	return values
}

// Var adds a variable.
func (m *Model) Var(name string, options ...VarOption) Expr {
	return m.node(expr.Var(m.addVars(nameRun{name: name}, 1, options)))
}

// Vars adds n variables, named name[0] to name[n-1].
func (m *Model) Vars(name string, n int, options ...VarOption) []Expr {
	if n < 0 || n > expr.MaxIndex-len(m.problem.Data.Start) {
		m.fail(fmt.Errorf("there cannot be %d variables %q", n, name))
		return nil
	}
	first := m.addVars(nameRun{name: name, indexed: true}, n, options)
	x := make([]Expr, n)
	for j := range x {
		x[j] = m.node(expr.Var(first + j))
	}
	return x
}

func (m *Model) addVars(run nameRun, n int, options []VarOption) (first int) {
	d := &m.problem.Data
	m.identify()
	run.first = len(d.Start)
	m.varNames = append(m.varNames, run)
	d.Lower, d.Upper, d.Start = extend(d.Lower, n, math.Inf(-1)), extend(d.Upper, n, math.Inf(1)), extend(d.Start, n, 0)
	for _, o := range options {
		m.assign(d.Lower[run.first:], o.lower, "lower bounds", run.name)
		m.assign(d.Upper[run.first:], o.upper, "upper bounds", run.name)
		m.assign(d.Start[run.first:], o.start, "start values", run.name)
	}
	m.problem.Changed()
	return run.first
}

func extend(s []float64, n int, v float64) []float64 {
	s = slices.Grow(s, n)
	for range n {
		s = append(s, v)
	}
	return s
}

func (m *Model) assign(dst, values []float64, what, name string) {
	switch {
	case values == nil:
	case len(values) == len(dst):
		copy(dst, values)
	case len(values) == 1:
		for j := range dst {
			dst[j] = values[0]
		}
	default:
		m.fail(fmt.Errorf("%q has %d variables but %d %s", name, len(dst), len(values), what))
	}
}

// SetBounds changes the bounds of the variable x.
func (m *Model) SetBounds(x Expr, lower, upper float64) {
	if j, ok := m.changeVariable(x, "SetBounds"); ok {
		m.problem.Data.Lower[j], m.problem.Data.Upper[j] = lower, upper
	}
}

// SetStart changes where the variable x starts.
func (m *Model) SetStart(x Expr, value float64) {
	if j, ok := m.changeVariable(x, "SetStart"); ok {
		m.problem.Data.Start[j] = value
	}
}

func (m *Model) changeVariable(x Expr, method string) (j int, ok bool) {
	if x.model != m || x.Index() < 0 {
		m.fail(fmt.Errorf("%s was given an expression that is not a variable of this model", method))
		return 0, false
	}
	m.problem.Unshare()
	return x.Index(), true
}

// Param is a number in a model that may change between solves. Its Expr goes
// into expressions. It is an [nlp.Parameter], by which a solution can be
// differentiated.
type Param struct{ Expr }

// Param adds a parameter.
func (m *Model) Param(name string, value float64) Param {
	p := &m.problem
	if p.Owns == nil {
		p.Owns = m.owns
	}
	p.Params, m.paramNames = append(p.Params, value), append(m.paramNames, name)
	p.Changed()
	return Param{m.node(expr.Param(len(p.Params) - 1))}
}

func (m *Model) owns(p nlp.Parameter) bool {
	own, ok := p.(interface{ owner() *Model })
	return ok && own.owner() == m
}

func (p Param) owner() *Model {
	if p.ParameterIndex() < 0 {
		return nil
	}
	return p.model
}

// Set changes the parameter's value. Nothing is compiled again.
func (p Param) Set(value float64) {
	m := p.owner()
	if m == nil {
		panic("model: Set on a Param that Model.Param did not make")
	}
	m.problem.Params[p.ParameterIndex()] = value
}

// ParameterIndex implements [nlp.Parameter]. It counts a model's parameters
// from 0 in the order they were added, and is -1 for the zero Param.
func (p Param) ParameterIndex() int { return p.indexAs(expr.Parameter) }
