package expr

import "math"

// Op is an operation on real numbers. A truth value is 1 or 0, any other
// nonzero number counts as true, and NaN stays NaN unless it cannot matter.
type Op uint8

// The operations with one operand.
const (
	Neg Op = iota
	Square
	Sqrt
	Abs
	Exp
	Log
	Log10
	Sin
	Cos
	Tan
	Asin
	Acos
	Atan
	Sinh
	Cosh
	Tanh
	Asinh
	Acosh
	Atanh
	Log1p
	Expm1
	Softplus
	XLogX
	Erf
	Lgamma
	Floor
	Ceil
	Trunc
	Round
	Not
)

// The operations with two operands.
const (
	Add Op = iota + Not + 1
	Sub
	Mul
	Div
	Pow
	Atan2
	LogAddExp
	Mod
	Min
	Max
	Less
	LessEq
	Eq
	NotEq
	And
	Or
)

// The operations with a list of operands.
const (
	If   Op = iota + Or + 1 // a condition and two branches
	Sum                     // any number of operands, each with a coefficient
	Call                    // one result of a Func of its operands

	// OpCount is the first value that is not an operation.
	OpCount
)

// Unary reports whether op takes one operand.
func (op Op) Unary() bool { return op <= Not }

// Stepwise reports whether op is constant but for jumps, so that its
// derivative is 0 wherever it has one.
func (op Op) Stepwise() bool { return op >= Floor && op <= Not || op >= Less && op <= Or }

// Apply1 returns the value of an operation with one operand.
func (op Op) Apply1(a float64) float64 {
	switch op {
	case Neg:
		return -a
	case Square:
		return a * a
	case Sqrt:
		return math.Sqrt(a)
	case Abs:
		return math.Abs(a)
	case Exp:
		return math.Exp(a)
	case Log:
		return math.Log(a)
	case Log10:
		return math.Log10(a)
	case Sin:
		return math.Sin(a)
	case Cos:
		return math.Cos(a)
	case Tan:
		return math.Tan(a)
	case Asin:
		return math.Asin(a)
	case Acos:
		return math.Acos(a)
	case Atan:
		return math.Atan(a)
	case Sinh:
		return math.Sinh(a)
	case Cosh:
		return math.Cosh(a)
	case Tanh:
		return math.Tanh(a)
	case Asinh:
		return math.Asinh(a)
	case Acosh:
		return math.Acosh(a)
	case Atanh:
		return math.Atanh(a)
	case Log1p:
		return math.Log1p(a)
	case Expm1:
		return math.Expm1(a)
	case Softplus:
		return softplus(a)
	case XLogX:
		return xLogX(a)
	case Erf:
		return math.Erf(a)
	case Lgamma:
		return lgamma(a)
	case Floor:
		return math.Floor(a)
	case Ceil:
		return math.Ceil(a)
	case Trunc:
		return math.Trunc(a)
	case Round:
		return math.Round(a)
	default: // Not
		return truth(a == 0, a, 0)
	}
}

// Apply2 returns the value of an operation with two operands.
func (op Op) Apply2(a, b float64) float64 {
	switch op {
	case Add:
		return a + b
	case Sub:
		return a - b
	case Mul:
		return a * b
	case Div:
		return a / b
	case Pow:
		return math.Pow(a, b)
	case Atan2:
		return math.Atan2(a, b)
	case LogAddExp:
		return logAddExp(a, b)
	case Mod:
		return math.Mod(a, b)
	case Min:
		return min(a, b)
	case Max:
		return max(a, b)
	case Less:
		return truth(a < b, a, b)
	case LessEq:
		return truth(a <= b, a, b)
	case Eq:
		return truth(a == b, a, b)
	case NotEq:
		return truth(a != b, a, b)
	case And:
		if a == 0 || b == 0 {
			return 0
		}
		return truth(true, a, b)
	default: // Or
		if math.Abs(a) > 0 || math.Abs(b) > 0 {
			return 1
		}
		return truth(false, a, b)
	}
}

// Choose returns the value of [If].
func Choose(condition, then, otherwise float64) float64 {
	switch {
	case condition == 0:
		return otherwise
	case math.IsNaN(condition):
		return condition
	default:
		return then
	}
}

// truth turns the outcome of a test on a and b into a number.
func truth(holds bool, a, b float64) float64 {
	switch {
	case math.IsNaN(a) || math.IsNaN(b):
		return math.NaN()
	case holds:
		return 1
	default:
		return 0
	}
}
