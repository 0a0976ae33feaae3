// Package vector has the small operations on numbers and slices that the parts
// of the outer loop share.
package vector

import (
	"math"
	"slices"
	"unsafe"

	"github.com/interior/interior/linalg"
)

// Epsilon is the spacing of floating-point numbers at 1.
const Epsilon = 0x1p-52

// Largest returns the greatest magnitude in v and where it is, or 0 and -1.
func Largest(v []float64) (size float64, at int) {
	if size = linalg.MaxNorm(v); size == 0 {
		return 0, -1
	}
	bits := math.Float64bits(size) << 1
	return size, slices.IndexFunc(v, func(e float64) bool { return math.Float64bits(e)<<1 == bits })
}

// Same reports whether a and b have the same bits. Compared as text, they take a
// fraction of the time that a loop would.
func Same(a, b []float64) bool { return asText(a) == asText(b) }

func asText(v []float64) string {
	return unsafe.String((*byte)(unsafe.Pointer(unsafe.SliceData(v))), 8*len(v))
}

// Clamp is min(max(v, lower), upper) without the cost of their rules for NaN.
func Clamp(v, lower, upper float64) float64 {
	if v < lower {
		return lower
	}
	if v > upper {
		return upper
	}
	return v
}

// PowerOfTwo returns the power of two that is nearest to a positive v.
func PowerOfTwo(v float64) float64 {
	_, exponent := math.Frexp(v / math.Sqrt2)
	return math.Ldexp(1, exponent)
}

// Fill sets every element of v.
func Fill(v []float64, with float64) {
	for j := range v {
		v[j] = with
	}
}

// Block is memory that several vectors share, so that a small solve makes few
// allocations.
type Block []float64

// Take cuts the next n values off the block.
func (b *Block) Take(n int) []float64 {
	part := (*b)[:n:n]
	*b = (*b)[n:]
	return part
}
