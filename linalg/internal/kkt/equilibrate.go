package kkt

import (
	"math"

	"github.com/interior/interior/linalg"
)

// Equilibrate sets scale, of length n + m, to the diagonal of an S for which
// the largest entry in each row of S K S is near 1. The scales are powers of
// two, so applying them loses nothing. It also sets diagonal to that of K.
//
// Ruiz's iteration would need seven sweeps to tame a barrier term of 1e20. The
// block form of K lets three half sweeps do: the rows of A, then the variables,
// then the rows again.
func Equilibrate(scale, diagonal []float64, s linalg.Structure, k linalg.Matrix) {
	n, _ := s.Size()
	vars, rows := scale[:n], scale[n:]
	fill(diagonal[n:n+len(rows)], -k.DualShift)
	floor := math.Sqrt(k.DualShift)

	fill(vars, 1)
	fill(rows, floor)
	raiseToLargest(rows, s.A.Row, s.A.Col, k.A, vars)
	invert(rows)

	curvatureNorms(vars, diagonal[:n], s.W, k)
	raiseToLargest(vars, s.A.Col, s.A.Row, k.A, rows)
	invert(vars)

	fill(rows, floor)
	raiseToLargest(rows, s.A.Row, s.A.Col, k.A, vars)
	invert(rows)
}

// curvatureNorms sets norm to the square root of the largest entry in each row
// of W + dw I.
func curvatureNorms(norm, diagonal []float64, w linalg.Pattern, k linalg.Matrix) {
	clear(norm)
	fill(diagonal, k.Shift)
	col, values := w.Col[:len(w.Row)], k.W[:len(w.Row)]
	for e, i := range w.Row {
		j := col[e]
		if i == j {
			diagonal[i] += values[e]
			continue
		}
		v := math.Abs(values[e])
		if v > norm[i] {
			norm[i] = v
		}
		if v > norm[j] {
			norm[j] = v
		}
	}
	for i, d := range diagonal {
		norm[i] = math.Sqrt(Larger(norm[i], math.Abs(d)))
	}
}

// raiseToLargest raises each norm[i] to the largest scaled entry with index i.
func raiseToLargest(norm []float64, index, other []int32, values, otherScale []float64) {
	other, values = other[:len(index)], values[:len(index)]
	for e, i := range index {
		norm[i] = Larger(norm[i], math.Abs(values[e])*otherScale[other[e]])
	}
}

// invert replaces each norm by the power of two that brings it into [1, 2), as
// far as products of two scales stay finite. An empty row gets 1.
func invert(norms []float64) {
	const bias, widest = 1023, 300
	for i, v := range norms {
		exponent := 0
		if v != 0 {
			exponent = min(max(int(math.Float64bits(v)>>52)-bias, -widest), widest)
		}
		norms[i] = math.Float64frombits(uint64(bias-exponent) << 52)
	}
}

func fill(v []float64, x float64) {
	for i := range v {
		v[i] = x
	}
}

// Larger returns the larger of two magnitudes, or a NaN among them. Their bits
// sort as they do, which makes this several times cheaper than max.
func Larger(a, b float64) float64 {
	return math.Float64frombits(max(math.Float64bits(a), math.Float64bits(b)))
}
