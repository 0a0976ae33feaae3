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

// Run computes the code's outputs into registers, with inputs taken from z. The
// earlier stages must have run at the same z, with the same saved.
func (c *Code) Run(b *Batch, z, registers, saved []float64) {
	n := b.Len
	for i := range c.steps {
		s := &c.steps[i]
		dst, x, y := registers[int(s.dst)*n:][:n], registers[int(s.a)*n:][:n], registers[int(s.b)*n:][:n]
		switch s.op {
		case opInput:
			vec.Gather(dst, z, Column(b, b.Inputs, int(s.index)))
		case opColumn:
			copy(dst, Column(b, b.Columns, int(s.index)))
		case opLoad:
			copy(dst, Column(b, saved, int(s.index)))
		case opSave:
			copy(Column(b, saved, int(s.index)), x)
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
			s.runRare(dst, x, y, Column(b, registers, int(s.c)))
		}
	}
}

func (s *step) runRare(dst, x, y, z []float64) {
	x, y, z = x[:len(dst)], y[:len(dst)], z[:len(dst)]
	switch op := s.op; {
	case op == opMulZero:
		for l := range dst {
			dst[l] = MulZero(x[l], y[l])
		}
	case op == opSign:
		for l := range dst {
			dst[l] = sign(x[l])
		}
	case op == opPowLower:
		for l := range dst {
			dst[l] = powLower(x[l], y[l], z[l])
		}
	case op == expr.If:
		for l := range dst {
			dst[l] = expr.Choose(z[l], x[l], y[l])
		}
	case op.Unary():
		for l := range dst {
			dst[l] = op.Apply1(x[l])
		}
	default:
		for l := range dst {
			dst[l] = op.Apply2(x[l], y[l])
		}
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
