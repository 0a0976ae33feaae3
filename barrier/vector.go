package barrier

import "math"

// epsilon is the spacing of floating-point numbers at 1.
const epsilon = 0x1p-52

// largest returns the greatest magnitude in v and where it is, or 0 and -1.
func largest(v []float64) (size float64, at int) {
	at = -1
	for j, e := range v {
		if a := math.Abs(e); a > size {
			size, at = a, j
		}
	}
	return size, at
}

// clamp is min(max(v, lower), upper) without the cost of their rules for NaN.
func clamp(v, lower, upper float64) float64 {
	if v < lower {
		return lower
	}
	if v > upper {
		return upper
	}
	return v
}

// powerOfTwo returns the power of two that is nearest to a positive v.
func powerOfTwo(v float64) float64 {
	_, exponent := math.Frexp(v / math.Sqrt2)
	return math.Ldexp(1, exponent)
}

func fill(v []float64, with float64) {
	for j := range v {
		v[j] = with
	}
}

// block is memory that several vectors share, so that a small solve makes few
// allocations.
type block []float64

func (b *block) take(n int) []float64 {
	part := (*b)[:n:n]
	*b = (*b)[n:]
	return part
}
