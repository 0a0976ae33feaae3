package sif

import (
	"strings"

	"github.com/interior/interior/cutest/sif/internal/card"
	"github.com/interior/interior/cutest/sif/internal/fortran"
	"github.com/interior/interior/cutest/sif/internal/sdif"
	"github.com/interior/interior/nlp/model"
)

// lowering turns the parts of a file into a model.
type lowering struct {
	data      *sdif.Problem
	functions fortran.Functions
	budget    *sdif.Budget

	variables []model.Expr
	elements  []model.Expr
	built     []bool // of elements; one that no group uses is never built

	// Workspace.
	arguments, terms []model.Expr
	weights          []float64
}

func lower(data *sdif.Problem, functions fortran.Functions, budget *sdif.Budget) (*model.Model, error) {
	l := lowering{
		data: data, functions: functions, budget: budget,
		variables: make([]model.Expr, len(data.Variables)),
		elements:  make([]model.Expr, len(data.Elements)),
		built:     make([]bool, len(data.Elements)),
	}
	m := model.New()
	m.SetName(strings.Clone(data.Name)) // so that the model does not hold on to the file's text
	for j, v := range data.Variables {
		x := m.Var(v.Name)
		m.SetBounds(x, v.Lower, v.Upper)
		m.SetStart(x, v.Start)
		l.variables[j] = x
	}
	var objective []model.Expr
	for _, g := range data.Groups {
		value, err := l.group(g)
		switch {
		case err != nil:
			return nil, err
		case g.Kind == sdif.Objective:
			objective = append(objective, value)
		default:
			m.Between(g.Name, value, g.Lower, g.Upper)
		}
	}
	m.Minimize(model.Sum(append(objective, l.quadratic())...))
	return m, nil
}

func (l *lowering) add(weight float64, e model.Expr) {
	l.weights, l.terms = append(l.weights, weight), append(l.terms, e)
}

// sum returns the terms that were added since the last call.
func (l *lowering) sum() model.Expr {
	e := model.Dot(l.weights, l.terms)
	l.weights, l.terms = l.weights[:0], l.terms[:0]
	return e
}

func (l *lowering) quadratic() model.Expr {
	for _, p := range l.data.Quadratic {
		l.add(p.Weight, l.variables[p.I].Mul(l.variables[p.J]))
	}
	return l.sum()
}

// group returns g(sum of w_e f_e(x) + a'x - b) / scale.
func (l *lowering) group(g *sdif.Group) (value model.Expr, err error) {
	for _, t := range g.Linear {
		l.add(t.Weight, l.variables[t.Index])
	}
	for _, t := range g.Elements {
		if err := l.buildElement(t.Index); err != nil {
			return value, err
		}
		l.add(t.Weight, l.elements[t.Index])
	}
	value = l.sum().AddConst(-g.Constant)
	if g.Type != nil {
		l.arguments = append(l.arguments[:0], value)
		if value, err = l.apply(g.Type, g.Parameters); err != nil {
			return value, err
		}
	}
	return value.Scale(1 / g.Scale), nil
}

func (l *lowering) buildElement(at int) (err error) {
	if l.built[at] {
		return nil
	}
	e := l.data.Elements[at]
	l.arguments = l.arguments[:0]
	for _, j := range e.Variables {
		l.arguments = append(l.arguments, l.variables[j])
	}
	l.built[at] = true
	l.elements[at], err = l.apply(e.Type, e.Parameters)
	return err
}

// apply returns the type's function of l.arguments.
func (l *lowering) apply(t *sdif.Type, parameters []float64) (model.Expr, error) {
	f := l.functions[t]
	if f == nil {
		return model.Expr{}, card.Errorf(t.Line, "no ELEMENTS or GROUPS part gives a function to the type %q; the file may be cut off", t.Name)
	}
	if err := l.budget.AddTerms(f.Size()); err != nil {
		return model.Expr{}, card.At(t.Line, err)
	}
	return f.Apply(l.arguments, parameters), nil
}
