package model

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/mat"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/internal/expr"
)

// Func is a Go function that a model can call, such as a simulation or a library
// routine. It needs Value or Values; the rest is optional.
//
// The derivatives that are given are used, and [nlp.CheckDerivatives] on the model
// checks them. The others come from finite differences in the function's own
// arguments, so the rest of the model keeps its exact derivatives and its sparsity.
// For k arguments a gradient takes about 2k calls, and a Hessian k(k-1)/2 more, or
// 2k of the gradient if that is given. Where an argument is a variable, they stay
// inside its bounds; they are therefore 0 for a fixed one.
//
// Within a solve the results must depend on the arguments alone: they are
// remembered, and not asked for again. No argument is ever NaN. Destinations arrive
// zeroed, and no slice may be kept or x changed. Where the function is not defined
// it yields NaN or returns [nlp.ErrUndefined], and the solver shortens its step.
// Any other error ends the solve.
//
// A Func must not be copied or changed once it has been called.
type Func struct {
	// Name names the function in formulas and messages.
	Name string
	// Args is how many arguments it takes, or 0 for any number.
	Args int

	// Value returns the one result at the arguments x.
	Value func(x []float64) float64
	// Gradient sets g to the derivatives of the one result.
	Gradient func(g, x []float64)

	// Values stands in for Value, where there are several results or the function
	// can fail. It sets y to the results.
	Values func(y, x []float64) error
	// Results is the length of y. 0 stands for 1.
	Results int
	// Jacobian stands in for Gradient. It sets row i of jac to the derivatives of
	// result i.
	Jacobian func(jac *mat.Dense, x []float64) error

	// Hessian sets h to the second derivative of the sum of weights[i] times result i.
	Hessian func(h *mat.SymDense, x, weights []float64) error

	// Noise is the relative error in the results, where it is more than rounding,
	// as from a simulation. It lengthens the steps of finite differences.
	Noise float64
	// Concurrent says that solves which run at once may call the function at once.
	// Without it they take turns.
	Concurrent bool

	builtin bool
	turn    sync.Mutex
}

// Call returns the result of a function that has one.
func (f *Func) Call(args ...Expr) Expr {
	results := f.CallMany(args...)
	if len(results) > 1 {
		return invalidf("function %s has %d results, so it needs CallMany", f.name(), len(results))
	}
	return results[0]
}

// CallMany returns all of the function's results, which one call computes together.
// If the arguments are all constants, it is called at once.
func (f *Func) CallMany(args ...Expr) []Expr {
	if f == nil {
		return []Expr{invalidf("a Func is nil")}
	}
	n := max(f.Results, 1)
	if err := f.check(len(args)); err != nil {
		return slices.Repeat([]Expr{invalidf("function %s %w", f.name(), err)}, n)
	}
	m, s := owner(args...)
	if s == constant {
		return f.fold(args)
	}
	results := slices.Repeat([]Expr{{model: m, state: s}}, n)
	if s == inGraph {
		first := m.problem.Graph.Call((*callable)(f), m.refs(args))
		for k := range results {
			results[k].ref = expr.NodeAt(first.Index() + k)
		}
	}
	return results
}

func (m *Model) refs(exprs []Expr) []expr.Ref {
	refs := make([]expr.Ref, len(exprs))
	for k, e := range exprs {
		refs[k] = m.ref(e)
	}
	return refs
}

func (f *Func) name() string { return cmp.Or(f.Name, "f") }

// check says why f cannot be called with that many arguments.
func (f *Func) check(args int) error {
	const mostNoise = 1e-3 // beyond it, differences have no right digit
	switch {
	case (f.Value == nil) == (f.Values == nil):
		return errors.New("needs either Value or Values")
	case f.Gradient != nil && f.Jacobian != nil:
		return errors.New("has both Gradient and Jacobian")
	case f.Results < 0:
		return fmt.Errorf("cannot have %d results", f.Results)
	case f.Results > 1 && (f.Value != nil || f.Gradient != nil):
		return fmt.Errorf("has %d results, so it needs Values and Jacobian in place of Value and Gradient", f.Results)
	case !(0 <= f.Noise && f.Noise <= mostNoise):
		return fmt.Errorf("has a Noise of %v; it must be between 0 and %v", f.Noise, mostNoise)
	case f.Args != 0 && args != f.Args:
		return fmt.Errorf("takes %d arguments, but was given %d", f.Args, args)
	case args == 0:
		return errors.New("was given no arguments")
	}
	return nil
}

// fold calls f at constants.
func (f *Func) fold(args []Expr) []Expr {
	x, y := make([]float64, len(args)), make([]float64, max(f.Results, 1))
	for k, e := range args {
		x[k] = e.value
	}
	err := (*callable)(f).Evaluate(y, x)
	results := make([]Expr, len(y))
	for k, v := range y {
		switch {
		case err != nil:
			results[k] = invalidf("function %s at %v: %w", f.name(), x, err)
		case math.IsNaN(v):
			results[k] = invalidf("function %s at %v: %w", f.name(), x, nlp.ErrUndefined)
		default:
			results[k] = Const(v)
		}
	}
	return results
}

// callable is a Func as the graph sees it.
type callable Func

func (f *callable) Traits() expr.Traits {
	return expr.Traits{
		Name: (*Func)(f).name(), Results: max(f.Results, 1), Noise: f.Noise, Builtin: f.builtin,
		Jacobian: f.Gradient != nil || f.Jacobian != nil, Hessian: f.Hessian != nil,
	}
}

func (f *callable) enter() {
	if !f.Concurrent {
		f.turn.Lock()
	}
}

func (f *callable) leave() {
	if !f.Concurrent {
		f.turn.Unlock()
	}
}

func (f *callable) Evaluate(y, x []float64) error {
	f.enter()
	defer f.leave()
	if f.Values != nil {
		return f.Values(y, x)
	}
	y[0] = f.Value(x)
	return nil
}

func (f *callable) Differentiate(jac *mat.Dense, x []float64) error {
	f.enter()
	defer f.leave()
	if f.Jacobian != nil {
		return f.Jacobian(jac, x)
	}
	f.Gradient(jac.RawRowView(0), x)
	return nil
}

func (f *callable) Curve(h *mat.SymDense, x, weights []float64) error {
	f.enter()
	defer f.leave()
	return f.Hessian(h, x, weights)
}
