package ampl

import "github.com/interior/interior/nlp/internal/expr"

// form says how an opcode's operands are counted and what is made of them.
type form uint8

const (
	unknown form = iota

	oneOperand
	twoOperands
	swapped      // op(b, a)
	excess       // max(a - b, 0)
	quotient     // trunc(a / b)
	rounded      // a to b decimal places
	truncated    // a cut off after b decimal places
	significant  // a to b significant digits
	logistic     // 1 / (1 + exp(-a))
	signedPower  // |a|^b with the sign of a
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
	54: {form: sumList}, 55: {form: quotient}, 56: {form: significant},
	57: {form: rounded}, 58: {form: truncated}, 59: {form: countList},
	60: {form: symbolic}, 61: {form: symbolic},
	62: {twoOperands, expr.LessEq}, 63: {swapped, expr.LessEq}, 64: {form: slopesBreaks}, 65: {form: symbolic},
	66: {twoOperands, expr.Eq}, 67: {swapped, expr.Less}, 68: {twoOperands, expr.Less}, 69: {twoOperands, expr.NotEq},
	70: {list, expr.And}, 71: {list, expr.Or}, 72: {form: conditional}, 73: {form: equivalent},
	74: {form: symbolic}, 75: {form: symbolic},
	76: {twoOperands, expr.Pow}, 77: {oneOperand, expr.Square}, 78: {twoOperands, expr.Pow},
	79: {form: logistic}, 80: {form: signedPower},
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
	case rounded:
		return roundTo(g, args[0], args[1])
	case truncated:
		return truncateTo(g, args[0], args[1])
	case significant:
		return precision(g, args[0], args[1])
	case logistic:
		return logisticOf(g, args[0])
	case signedPower:
		sign := signOf(g, args[0])
		return g.Binary(expr.Mul, sign, g.Binary(expr.Pow, g.Binary(expr.Mul, sign, args[0]), args[1]))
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

// signOf is 1 at 0, so that signOf(x) x, unlike |x|, has a slope there.
func signOf(g *expr.Graph, x expr.Ref) expr.Ref {
	return g.If(g.Binary(expr.Less, x, g.Const(0)), g.Const(-1), g.Const(1))
}

// logisticOf takes the exponential of -|x| alone, which cannot overflow.
func logisticOf(g *expr.Graph, x expr.Ref) expr.Ref {
	negative := g.Binary(expr.Less, x, g.Const(0))
	e := g.Unary(expr.Exp, g.If(negative, x, g.Unary(expr.Neg, x)))
	small := g.Binary(expr.Div, e, g.Binary(expr.Add, g.Const(1), e))
	return g.If(negative, small, g.Binary(expr.Sub, g.Const(1), small))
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
