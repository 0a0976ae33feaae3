package model

import (
	"errors"
	"fmt"
	"math"

	"github.com/interior/interior/nlp/internal/expr"
)

// Expr is an expression in the variables and parameters of one model, or a
// constant. It is a small value that never changes, and may be used any number
// of times.
//
// The zero Expr is not a number but a mistake, so that an element of a slice
// that was never set is found. Start a running sum from Const(0).
type Expr struct {
	model *Model  // for an invalid Expr, one that holds nothing but the error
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
	invalid
	constant
	inGraph
)

// Invalid returns a mistake, so that a function that builds expressions need not
// return an error. Like any mistake, err is reported by the model that uses it.
func Invalid(err error) Expr {
	if err == nil {
		err = errors.New("no reason was given")
	}
	return Expr{model: &Model{err: err}, state: invalid}
}

func invalidf(format string, args ...any) Expr { return Invalid(fmt.Errorf(format, args...)) }

// Err returns the first mistake that was made in building e, or nil.
func (e Expr) Err() error {
	if e.state == invalid {
		return e.model.err
	}
	if err := e.fault(); err != nil {
		return fmt.Errorf("the expression %w", err)
	}
	return nil
}

// fault says what is wrong with e, as the predicate of a sentence.
func (e Expr) fault() error {
	switch e.state {
	case invalid:
		return fmt.Errorf("has a mistake: %w", e.model.err)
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
		return Expr{state: mixed}.fault()
	}
	return e.fault()
}

// owner returns the model of the operands and inGraph, or else constant, or
// else the model and the state of the first mistake.
func owner(operands ...Expr) (*Model, state) {
	var m *Model
	s := constant
	for _, e := range operands {
		switch {
		case e.state < constant:
			return e.model, e.state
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
		return Expr{model: m, state: s}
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
