package ampl

import (
	"math"

	"github.com/interior/interior/nlp/internal/expr"
	"github.com/interior/interior/nlp/internal/flat"
)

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
	case oneOperand, logistic:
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
