package model

import (
	"errors"
	"math"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/internal/expr"
)

// Expr is an expression in the variables and parameters of one model, or a
// constant. It is a small value that never changes, and may be used any number
// of times.
//
// The zero Expr is not a number but a mistake, so that an element of a slice
// that was never set is found. Start a running sum from Const(0).
type Expr struct {
	model *Model
	value float64 // of a constant
	ref   expr.Ref
	state state
}

// state says what an Expr is. A mistake spreads to every expression made from
// it, until an objective or a row gives it a place to be reported.
type state uint8

const (
	unset state = iota
	mixed
	notANumber
	unequalLengths
	noOperands
	constant
	inGraph
)

func (s state) err() error {
	switch s {
	case unset:
		return errors.New("uses a zero Expr, which was never set; the number 0 is Const(0)")
	case mixed:
		return errors.New("uses an expression of another model")
	case notANumber:
		return errors.New("has a constant that is NaN")
	case unequalLengths:
		return errors.New("has a Dot of slices that differ in length")
	case noOperands:
		return errors.New("has a Min or Max of no expressions")
	default:
		return nil
	}
}

// Const returns the number v. It belongs to no model, and goes with any.
func Const(v float64) Expr {
	if math.IsNaN(v) {
		return Expr{state: notANumber}
	}
	return Expr{value: v, state: constant}
}

// node wraps a place in m's graph.
func (m *Model) node(r expr.Ref) Expr {
	if r.IsConst() {
		return Const(m.problem.Graph.ConstValue(r))
	}
	return Expr{model: m, ref: r, state: inGraph}
}

// ref returns the place in m's graph of a sound expression.
func (m *Model) ref(e Expr) expr.Ref {
	if e.state == constant {
		return m.problem.Graph.Const(e.value)
	}
	return e.ref
}

// check says why e cannot be a function of m.
func (m *Model) check(e Expr) error {
	if e.state == inGraph && e.model != m {
		return mixed.err()
	}
	return e.state.err()
}

// owner returns the model of the operands and inGraph, or else nil and either
// constant or the first mistake.
func owner(operands ...Expr) (*Model, state) {
	var m *Model
	s := constant
	for _, e := range operands {
		switch {
		case e.state < constant:
			return nil, e.state
		case e.state == constant:
		case m != nil && m != e.model:
			return nil, mixed
		default:
			m, s = e.model, inGraph
		}
	}
	return m, s
}

func unary(op expr.Op, a Expr) Expr {
	switch a.state {
	case inGraph:
		return a.model.node(a.model.problem.Graph.Unary(op, a.ref))
	case constant:
		return Const(op.Apply1(a.value))
	default:
		return a
	}
}

func binary(op expr.Op, a, b Expr) Expr {
	switch m, s := owner(a, b); s {
	case inGraph:
		return m.node(m.problem.Graph.Binary(op, m.ref(a), m.ref(b)))
	case constant:
		return Const(op.Apply2(a.value, b.value))
	default:
		return Expr{state: s}
	}
}

// Add returns e + b.
func (e Expr) Add(b Expr) Expr { return binary(expr.Add, e, b) }

// Sub returns e - b.
func (e Expr) Sub(b Expr) Expr { return binary(expr.Sub, e, b) }

// Mul returns e * b.
func (e Expr) Mul(b Expr) Expr { return binary(expr.Mul, e, b) }

// Div returns e / b.
func (e Expr) Div(b Expr) Expr { return binary(expr.Div, e, b) }

// Pow returns e to the power b. A negative e needs a whole b that does not
// depend on the variables.
func (e Expr) Pow(b Expr) Expr { return binary(expr.Pow, e, b) }

// Neg returns -e.
func (e Expr) Neg() Expr { return unary(expr.Neg, e) }

// Square returns e * e.
func (e Expr) Square() Expr { return unary(expr.Square, e) }

// Scale returns c * e.
func (e Expr) Scale(c float64) Expr { return e.Mul(Const(c)) }

// AddConst returns e + c.
func (e Expr) AddConst(c float64) Expr { return e.Add(Const(c)) }

// PowConst returns e to the power c. A negative e needs a whole c.
func (e Expr) PowConst(c float64) Expr { return e.Pow(Const(c)) }

// Constant returns the value of e, if it was made from constants alone. A
// constant may be NaN, which is a mistake only once a model uses it.
func (e Expr) Constant() (value float64, ok bool) {
	if e.state == notANumber {
		return math.NaN(), true
	}
	return e.value, e.state == constant
}

// Index returns a variable's place in the X, ZLower and ZUpper of a result:
// variables are counted from 0 in the order they were added. It returns -1 if e
// is not a variable.
func (e Expr) Index() int { return e.indexAs(expr.Variable) }

func (e Expr) indexAs(kind expr.Kind) int {
	if e.state != inGraph || e.ref.Kind() != kind {
		return -1
	}
	return e.ref.Index()
}

// Value returns the value of any expression at a result's point, with the
// parameters as they are now. It is NaN if e is a mistake or uses a variable
// that the result lacks.
func (e Expr) Value(result *nlp.Result) float64 {
	switch e.state {
	case constant:
		return e.value
	case inGraph:
		var x []float64
		if result != nil {
			x = result.X
		}
		return e.model.problem.Graph.Value(e.ref, x, e.model.problem.Params)
	default:
		return math.NaN()
	}
}

// Values returns the [Expr.Value] of each expression.
func Values(exprs []Expr, result *nlp.Result) []float64 {
	values := make([]float64, len(exprs))
	for k, e := range exprs {
		values[k] = e.Value(result)
	}
	return values
}
