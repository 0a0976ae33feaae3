package kkt

import (
	"math"

	"github.com/interior/interior/linalg"
)

// Noise is the relative size of what cancellation may leave of a zero.
const Noise = 0x1p-44

// Negligible reports whether a column of a partly eliminated, equilibrated
// matrix holds only rounding errors. It takes the diagonal entry, the largest
// magnitude off the diagonal, and the summed magnitudes of the terms that
// elimination has subtracted from the diagonal entry.
//
// A tiny diagonal entry that no cancellation produced, such as the barrier term
// of a distant bound, is as good as any other. Below Noise squared, though, it
// may be the square of a rounding error off the diagonal.
func Negligible(diagonal, offDiagonal, subtracted float64) bool {
	return math.Abs(diagonal) <= Noise*(subtracted+Noise) && offDiagonal <= Noise*(1+subtracted)
}

// LostShift returns the pivot for a [Negligible] column that belongs to a row
// of A when dc > 0. Such a row cannot make the matrix singular: its shift was
// lost in rounding, and the least one that is not takes its place.
func LostShift(subtracted float64) float64 { return -Noise * (subtracted + Noise) }

// Block is the symmetric 2 by 2 matrix [A B; B C].
type Block struct{ A, B, C float64 }

// Det returns the determinant.
func (b Block) Det() float64 { return b.A*b.C - b.B*b.B }

// Inverse returns the inverse.
func (b Block) Inverse() Block {
	r := 1 / b.Det()
	return Block{A: b.C * r, B: -b.B * r, C: b.A * r}
}

// Mul returns the product with the vector (x, y).
func (b Block) Mul(x, y float64) (float64, float64) { return b.A*x + b.B*y, b.B*x + b.C*y }

// CountPivot adds the sign of a 1 by 1 pivot to in.
func CountPivot(in *linalg.Inertia, d float64) {
	switch {
	case d > 0:
		in.Positive++
	case d < 0:
		in.Negative++
	default:
		in.Zero++
	}
}

// CountBlock adds the signs of a regular block's eigenvalues to in.
func CountBlock(in *linalg.Inertia, b Block) {
	CountPivot(in, math.Copysign(1, b.A))
	CountPivot(in, math.Copysign(1, b.A)*b.Det())
}

// Plausible corrects the counted inertia of a KKT matrix of n variables. No such
// matrix has over n positive eigenvalues, so any more are zeros that rounding
// gave a sign.
func Plausible(in linalg.Inertia, n int) linalg.Inertia {
	if excess := in.Positive - n; excess > 0 {
		in.Positive = n
		in.Zero += excess
	}
	return in
}
