package eqsolver

import (
	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/linalg"
)

// epsilon is the spacing of floating-point numbers at 1.
const epsilon = 0x1p-52

func allFinite(v []float64) bool { return linalg.Finite(floats.Sum(v)) }

// carve cuts the next n values off a block of memory.
func carve(block *[]float64, n int) []float64 {
	part := (*block)[:n:n]
	*block = (*block)[n:]
	return part
}
