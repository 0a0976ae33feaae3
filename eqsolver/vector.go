package eqsolver

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// epsilon is the spacing of floating-point numbers at 1.
const epsilon = 0x1p-52

// norm returns the Euclidean norm. It overflows above 1e154, where nothing can
// be solved anyway, and is several times faster than one that does not.
func norm(v []float64) float64 { return math.Sqrt(floats.Dot(v, v)) }

func maxNorm(v []float64) float64 {
	var largest float64
	for _, e := range v {
		if a := math.Abs(e); a > largest {
			largest = a
		}
	}
	return largest
}

func finite(v float64) bool { return v-v == 0 }

func allFinite(v []float64) bool { return finite(floats.Sum(v)) }

// carve cuts the next n values off a block of memory.
func carve(block *[]float64, n int) []float64 {
	part := (*block)[:n:n]
	*block = (*block)[n:]
	return part
}
