package linalg

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/linalg/internal/kernel"
)

// Norm returns the Euclidean norm of v. It overflows above 1e154, where nothing
// can be solved anyway, and is several times faster than one that does not.
func Norm(v []float64) float64 { return math.Sqrt(floats.Dot(v, v)) }

// MaxNorm returns the greatest magnitude in v. It passes over NaN.
func MaxNorm(v []float64) float64 {
	largest := kernel.MaxAbs(v)
	if !math.IsNaN(largest) {
		return largest
	}
	largest = 0
	for _, e := range v {
		if a := math.Abs(e); a > largest {
			largest = a
		}
	}
	return largest
}

// Finite reports whether v is neither NaN nor infinite.
func Finite(v float64) bool { return v-v == 0 }
