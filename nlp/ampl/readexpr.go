package ampl

import (
	"math"

	"github.com/interior/interior/nlp/internal/expr"
	"github.com/interior/interior/nlp/internal/flat"
)

// form says how an opcode's operands are counted and what is made of them.
type form uint8

const (
	unknown form = iota

	oneOperand
	twoOperands
	swapped      // op(b, a)
	excess       // max(a - b, 0)
	quotient     // trunc(a / b)
	toPlaces     // op(a 10^b) / 10^b
	equivalent   // a if and only if b
	conditional  // if a then b else c
	symbolic     // needs strings or constraint programming
	list         // a count, and op over that many operands
	sumList      // a count, and the sum of that many operands
	countList    // a count, and how many of that many operands are true
	slopesBreaks // a count of slopes, slopes and breakpoints in turn, and the argument
)

// opcode is the meaning of a number after an o.
type opcode struct {
	form form
	op   expr.Op
}

var opcodes = [...]opcode{
	0: {twoOperands, expr.Add}, 1: {twoOperands, expr.Sub}, 2: {twoOperands, expr.Mul}, 3: {twoOperands, expr.Div},
	4: {twoOperands, expr.Mod}, 5: {twoOperands, expr.Pow}, 6: {form: excess},
	11: {list, expr.Min}, 12: {list, expr.Max},
	13: {oneOperand, expr.Floor}, 14: {oneOperand, expr.Ceil}, 15: {oneOperand, expr.Abs}, 16: {oneOperand, expr.Neg},
	20: {twoOperands, expr.Or}, 21: {twoOperands, expr.And},
	22: {twoOperands, expr.Less}, 23: {twoOperands, expr.LessEq}, 24: {twoOperands, expr.Eq},
	28: {swapped, expr.LessEq}, 29: {swapped, expr.Less}, 30: {twoOperands, expr.NotEq},
	34: {oneOperand, expr.Not}, 35: {form: conditional},
	37: {oneOperand, expr.Tanh}, 38: {oneOperand, expr.Tan}, 39: {oneOperand, expr.Sqrt},
	40: {oneOperand, expr.Sinh}, 41: {oneOperand, expr.Sin}, 42: {oneOperand, expr.Log10},
	43: {oneOperand, expr.Log}, 44: {oneOperand, expr.Exp}, 45: {oneOperand, expr.Cosh},
	46: {oneOperand, expr.Cos}, 47: {oneOperand, expr.Atanh}, 48: {twoOperands, expr.Atan2},
	49: {oneOperand, expr.Atan}, 50: {oneOperand, expr.Asinh}, 51: {oneOperand, expr.Asin},
	52: {oneOperand, expr.Acosh}, 53: {oneOperand, expr.Acos},
	54: {form: sumList}, 55: {form: quotient}, 56: {form: symbolic},
	57: {toPlaces, expr.Round}, 58: {toPlaces, expr.Trunc}, 59: {form: countList},
	60: {form: symbolic}, 61: {form: symbolic},
	62: {twoOperands, expr.LessEq}, 63: {swapped, expr.LessEq}, 64: {form: slopesBreaks}, 65: {form: symbolic},
	66: {twoOperands, expr.Eq}, 67: {swapped, expr.Less}, 68: {twoOperands, expr.Less}, 69: {twoOperands, expr.NotEq},
	70: {list, expr.And}, 71: {list, expr.Or}, 72: {form: conditional}, 73: {form: equivalent},
	74: {form: symbolic}, 75: {form: symbolic},
	76: {twoOperands, expr.Pow}, 77: {oneOperand, expr.Square}, 78: {twoOperands, expr.Pow},
}

// operation is an opcode whose operands are being read.
type operation struct {
	opcode
	count, missing int32
}

// readExpression reads an expression in prefix order. It keeps its own stack,
// so depth costs a few bytes a level and cannot exhaust the goroutine's.
func (r *reader) readExpression() expr.Ref {
	for !r.atEnd() {
		var value expr.Ref
		letter := r.data[r.pos]
		r.pos++
		switch letter {
		case 'o':
			r.openOperation()
			continue
		case 'v':
			value = r.readVariable(r.file.variables + len(r.defined))
		case 'n':
			value = r.graph.Const(r.number())
		default:
			value = r.readRareLeaf(letter)
		}
		r.endLine()
		if value, done := r.closeOperations(value); done {
			return value
		}
	}
	r.expected("an expression")
	return 0
}

func (r *reader) readRareLeaf(letter byte) expr.Ref {
	switch letter {
	case 's':
		return r.graph.Const(float64(r.integer(2)))
	case 'l':
		return r.graph.Const(float64(r.integer(4)))
	case 'f':
		r.refuse("imported functions")
	case 'h':
		r.refuse("strings")
	default:
		r.pos--
		r.expected("an expression, which starts with o, n or v")
	}
	return 0
}

// readVariable reads a variable or defined variable numbered below limit.
func (r *reader) readVariable(limit int) expr.Ref {
	j := r.below(limit, "the variable")
	if j < r.file.variables || r.err != nil {
		return expr.Var(j)
	}
	f := &r.defined[j-r.file.variables]
	if !f.hasBody {
		r.failf("defined variable %d is used before its definition is complete", j)
	}
	return f.body
}

func (r *reader) openOperation() {
	number := r.below(len(opcodes), "the opcode")
	o := operation{opcode: opcodes[number], count: 2}
	if len(r.open) == r.maxDepth {
		r.failf("the depth of this expression is %w of %d", ErrLimit, r.maxDepth)
	}
	switch o.form {
	case twoOperands:
	case oneOperand:
		o.count = 1
	case conditional:
		o.count = 3
	case unknown:
		r.failf("there is no opcode %d", number)
	case symbolic:
		r.failf("opcode %d is %w: it needs strings or constraint programming", number, ErrUnsupported)
	case list, sumList, countList, slopesBreaks:
		o.count = r.readListLength(o.form)
	}
	r.endLine()
	o.missing = o.count
	r.open = flat.Push(r.open, o)
}

func (r *reader) readListLength(form form) int32 {
	r.endLine()
	count := r.count()
	if form == slopesBreaks {
		count *= 2
	}
	if count == 0 || count > math.MaxInt32 {
		r.failf("a list cannot have %d operands", count)
	}
	return int32(count)
}

// closeOperations hands value to the innermost operation, and so on outwards as
// long as that completes one. It returns the expression once all are complete.
func (r *reader) closeOperations(value expr.Ref) (whole expr.Ref, done bool) {
	for top := len(r.open) - 1; top >= 0; top-- {
		o := &r.open[top]
		if o.missing--; o.missing > 0 {
			r.operands, r.open = flat.Push(r.operands, value), r.open[:top+1]
			return 0, false
		}
		first := len(r.operands) + 1 - int(o.count)
		switch o.form {
		case oneOperand:
			value = r.graph.Unary(o.op, value)
		case twoOperands:
			value = r.graph.Binary(o.op, r.operands[first], value)
		default:
			r.operands = flat.Push(r.operands, value)
			value = o.apply(r.graph, r.operands[first:])
		}
		r.operands = r.operands[:first]
	}
	r.open = r.open[:0]
	return value, true
}

// apply builds an operation that is not simply one of the graph's.
func (o opcode) apply(g *expr.Graph, args []expr.Ref) expr.Ref {
	switch o.form {
	case swapped:
		return g.Binary(o.op, args[1], args[0])
	case excess:
		return g.Binary(expr.Max, g.Binary(expr.Sub, args[0], args[1]), g.Const(0))
	case quotient:
		return g.Unary(expr.Trunc, g.Binary(expr.Div, args[0], args[1]))
	case toPlaces:
		scale := g.Binary(expr.Pow, g.Const(10), args[1])
		return g.Binary(expr.Div, g.Unary(o.op, g.Binary(expr.Mul, args[0], scale)), scale)
	case equivalent:
		return g.Binary(expr.Eq, g.Unary(expr.Not, args[0]), g.Unary(expr.Not, args[1]))
	case conditional:
		return g.If(args[0], args[1], args[2])
	case list:
		return g.Reduce(o.op, args)
	case countList:
		for k, arg := range args {
			args[k] = g.Binary(expr.NotEq, arg, g.Const(0))
		}
	case slopesBreaks:
		args = piecewiseTerms(g, args)
	}
	start := g.BeginSum()
	for _, arg := range args {
		g.AddTerm(1, arg)
	}
	return g.EndSum(start)
}

// piecewiseTerms returns the terms of a piecewise-linear function that is 0 at
// 0: the first slope times x, and a hinge for each change of slope.
func piecewiseTerms(g *expr.Graph, args []expr.Ref) []expr.Ref {
	x := args[len(args)-1]
	terms := []expr.Ref{g.Binary(expr.Mul, args[0], x)}
	for k := 1; k < len(args)-1; k += 2 {
		before, at, after := args[k-1], args[k], args[k+1]
		hinge := g.Binary(expr.Sub, g.Binary(expr.Max, x, at), g.Binary(expr.Max, g.Const(0), at))
		terms = append(terms, g.Binary(expr.Mul, g.Binary(expr.Sub, after, before), hinge))
	}
	return terms
}
