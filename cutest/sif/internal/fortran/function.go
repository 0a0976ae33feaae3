// Package fortran reads the ELEMENTS and GROUPS parts of a SIF file, which give
// each type's function as Fortran 77 assignments. It compiles them to straight-
// line code whose steps build [model.Expr] values. The derivatives that a file
// offers are skipped, and so are the temporaries that only they use.
package fortran

import (
	"math"
	"slices"

	"github.com/interior/interior/nlp/model"
)

// Function is the function of one element type or group type.
type Function struct {
	// Registers hold the variables, the parameters, the constants and then one
	// result for each step.
	registers []model.Expr
	steps     []step
	result    int
}

// step applies an operator to registers.
type step struct {
	apply operator
	args  [3]int
}

// operator builds an expression, and ignores the operands it has no use for.
type operator func(a, b, c model.Expr) model.Expr

// Size returns the number of operations in one call of [Function.Apply].
func (f *Function) Size() int { return len(f.steps) }

// Apply returns the function of the arguments, in the order of their type.
func (f *Function) Apply(variables []model.Expr, parameters []float64) model.Expr {
	r := f.registers
	copy(r, variables)
	for k, p := range parameters {
		r[len(variables)+k] = model.Const(p)
	}
	results := r[len(r)-len(f.steps):]
	for k, s := range f.steps {
		results[k] = s.apply(r[s.args[0]], r[s.args[1]], r[s.args[2]])
	}
	return r[f.result]
}

// kind is a Fortran type. Integers are whole reals, and logicals are 1 or 0.
type kind uint8

const (
	realKind kind = iota
	integerKind
	logicalKind
)

// value is a node of a function's graph: a constant, an argument, the result of
// an operator or, with err set, something that it is an error to depend on.
type value struct {
	kind       kind
	isConstant bool
	constant   float64
	argument   int // its register, unless the value is something else
	apply      operator
	operands   []*value
	err        error
}

func constant(k kind, c float64) *value { return &value{kind: k, isConstant: true, constant: c} }

// combine returns op of one to three operands, folded if all are constant.
func combine(k kind, op operator, operands ...*value) *value {
	var args [3]model.Expr
	folds := true
	for i, v := range operands {
		if v.err != nil {
			return &value{kind: k, err: v.err}
		}
		args[i], folds = model.Const(v.constant), folds && v.isConstant
	}
	if folds {
		if c, ok := op(args[0], args[1], args[2]).Constant(); ok {
			return constant(k, c)
		}
	}
	return &value{kind: k, apply: op, operands: operands}
}

// choose returns a where the condition holds, and b elsewhere. A nil value is
// one that was never assigned.
func choose(k kind, condition, a, b *value) *value {
	// An I card and an E card with one condition make a single choice.
	if a != nil && a.isChoiceOn(condition) {
		a = a.operands[1]
	}
	if b != nil && b.isChoiceOn(condition) {
		b = b.operands[2]
	}
	unassigned := constant(k, math.NaN())
	if a == nil {
		a = unassigned
	}
	if b == nil {
		b = unassigned
	}
	return combine(k, branch, condition, a, b)
}

// branch is [model.If] for branches that may be NaN throughout. A model refuses
// such a constant, but here it is a fault only where its branch is taken.
func branch(condition, a, b model.Expr) model.Expr {
	postpone := func(e model.Expr) model.Expr {
		if c, ok := e.Constant(); ok && math.IsNaN(c) {
			return model.Sqrt(condition.AddConst(-2))
		}
		return e
	}
	return model.If(condition, postpone(a), postpone(b))
}

func (v *value) isChoiceOn(condition *value) bool {
	return len(v.operands) == 3 && v.operands[0] == condition
}

// schedule returns the function that computes result from its arguments.
func schedule(result *value, arguments int) *Function {
	f := &Function{registers: make([]model.Expr, arguments)}
	register := map[*value]int{}
	var computed []*value
	for _, v := range operandsFirst(result) {
		switch {
		case v.isConstant:
			register[v] = len(f.registers)
			f.registers = append(f.registers, model.Const(v.constant))
		case v.apply == nil:
			register[v] = v.argument
		default:
			computed = append(computed, v)
		}
	}
	for _, v := range computed {
		s := step{apply: v.apply}
		for i, operand := range v.operands {
			s.args[i] = register[operand]
		}
		register[v] = len(f.registers)
		f.registers, f.steps = append(f.registers, model.Expr{}), append(f.steps, s)
	}
	f.result = register[result]
	return f
}

// operandsFirst lists what root depends on, each value once and after its
// operands. It keeps its own stack, as chains of temporaries have no bound.
func operandsFirst(root *value) (order []*value) {
	done := map[*value]bool{}
	for stack := []*value{root}; len(stack) > 0; {
		v := stack[len(stack)-1]
		if i := slices.IndexFunc(v.operands, func(o *value) bool { return !done[o] }); i >= 0 {
			stack = append(stack, v.operands[i])
			continue
		}
		stack, order, done[v] = stack[:len(stack)-1], append(order, v), true
	}
	return order
}
