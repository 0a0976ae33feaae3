package shape

import (
	"math"

	"github.com/interior/interior/nlp/internal/expr"
	"github.com/interior/interior/nlp/internal/vec"
)

// Batch is the data of Len instances of a shape. Like the registers and the
// saved values, its arrays hold one column of Len elements after another.
type Batch struct {
	Len int
	// Inputs says where each input is found.
	Inputs []int32
	// Columns holds the constants that differ between instances.
	Columns []float64
}

// Column returns column k of an array that is laid out like b's.
func Column[T any](b *Batch, array []T, k int) []T { return array[k*b.Len:][:b.Len] }

// Span is the instances of a batch from From to before To.
type Span struct{ From, To int }

// Len returns the number of instances.
func (s Span) Len() int { return s.To - s.From }

// Run computes the code's outputs for a span of b, with inputs taken from z. It
// leaves them in registers, whose columns are as long as the span. The earlier
// stages must have run at the same z, with the same saved.
func (c *Code) Run(b *Batch, span Span, z, registers, saved []float64) {
	const fewest = 3 // instances that repay setting up a loop for each step
	if span.Len() >= fewest {
		c.runColumns(b, span, z, registers, saved)
		return
	}
	for l := span.From; l < span.To; l++ {
		c.runOne(b, l, z, registers[l-span.From:], span.Len(), saved)
	}
}

func (c *Code) runColumns(b *Batch, span Span, z, registers, saved []float64) {
	n := span.Len()
	for i := range c.steps {
		s := &c.steps[i]
		dst, x, y := registers[int(s.dst)*n:][:n], registers[int(s.a)*n:][:n], registers[int(s.b)*n:][:n]
		switch at := int(s.index)*b.Len + span.From; s.op {
		case opInput:
			vec.Gather(dst, z, b.Inputs[at:])
		case opColumn:
			copy(dst, b.Columns[at:])
		case opLoad:
			copy(dst, saved[at:])
		case opSave:
			copy(saved[at:], x)
		case opFill:
			for l := range dst {
				dst[l] = s.q
			}
		case opAffine:
			vec.Affine(dst, s.p, x, s.q)
		case opCombine:
			vec.Combine(dst, s.p, x, s.q, y)
		case expr.Mul:
			vec.Mul(dst, x, y)
		case expr.Square:
			vec.Mul(dst, x, x)
		case opMulZero:
			for l := range dst {
				dst[l] = MulZero(x[l], y[l])
			}
		case expr.Div:
			vec.Div(dst, x, y)
		case opInverse:
			vec.Inverse(dst, x)
		case expr.Sqrt:
			vec.Sqrt(dst, x)
		case expr.Sin:
			vec.Sin(dst, x)
		case expr.Cos:
			vec.Cos(dst, x)
		case expr.Exp:
			vec.Exp(dst, x)
		case expr.Log:
			vec.Log(dst, x)
		default:
			for l, third := range registers[int(s.c)*n:][:n] {
				dst[l] = apply(s.op, x[l], y[l], third)
			}
		}
	}
}

// runOne is runColumns for instance l alone, whose registers are stride apart.
func (c *Code) runOne(b *Batch, l int, z, registers []float64, stride int, saved []float64) {
	for i := range c.steps {
		s := &c.steps[i]
		dst, x, y := &registers[int(s.dst)*stride], registers[int(s.a)*stride], registers[int(s.b)*stride]
		switch at := int(s.index)*b.Len + l; s.op {
		case opInput:
			*dst = z[b.Inputs[at]]
		case opColumn:
			*dst = b.Columns[at]
		case opLoad:
			*dst = saved[at]
		case opSave:
			saved[at] = x
		case opFill:
			*dst = s.q
		case opAffine:
			*dst = s.p*x + s.q
		case opCombine:
			*dst = s.p*x + s.q*y
		case expr.Mul:
			*dst = x * y
		case expr.Square:
			*dst = x * x
		default:
			*dst = apply(s.op, x, y, registers[int(s.c)*stride])
		}
	}
}

// apply computes an operation that needs nothing but its operands.
func apply(op expr.Op, a, b, c float64) float64 {
	switch {
	case op.Unary():
		return op.Apply1(a)
	case op < expr.If:
		return op.Apply2(a, b)
	case op == expr.If:
		return expr.Choose(c, a, b)
	case op == opInverse:
		return 1 / a
	case op == opMulZero:
		return MulZero(a, b)
	case op == opSign:
		return sign(a)
	case op == opShare:
		return share(a, b)
	case op == opLogistic:
		return logistic(a)
	case op == opDigamma:
		return digamma(a)
	case op == opTrigamma:
		return trigamma(a)
	default:
		return powLower(a, b, c)
	}
}

// MulZero returns a*b, but 0 if either is 0, even if the other is not finite.
func MulZero(a, b float64) float64 {
	if p := a * b; !math.IsNaN(p) || a != 0 && b != 0 {
		return p
	}
	return 0
}

func sign(a float64) float64 {
	if a < 0 {
		return -1
	}
	return 1
}

// powLower returns base^exponent, given that power is base^(exponent+1).
func powLower(power, base, exponent float64) float64 {
	if size := math.Abs(power); size > 1e-300 && size < 1e300 && base != 0 {
		return power / base
	}
	return math.Pow(base, exponent)
}
