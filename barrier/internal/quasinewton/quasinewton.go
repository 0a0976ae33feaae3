// Package quasinewton stands in for the Hessian of the Lagrangian when a
// problem has none. It learns a positive definite matrix B from the steps taken
// and the changes in the gradient along them.
//
// [BFGS] stores B whole. [LBFGS] stores a diagonal and a few vectors, and
// solves KKT systems through any backend without forming B.
package quasinewton

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/linalg"
)

// Approximation is a positive definite n by n matrix B, the identity at first.
// It is the sum of a sparse part, which goes into the KKT matrix like any
// Hessian, and a rest that only a wrapped backend knows of.
type Approximation interface {
	// Pattern returns the lower triangle of the sparse part.
	Pattern() linalg.Pattern
	// Values sets h to the entries of the sparse part.
	Values(h []float64)
	// Update learns from a step s, along which the Lagrangian's gradient, at
	// the new multipliers, changed by r. It neither keeps nor changes them, and
	// ignores a pair that is zero or not finite.
	Update(s, r []float64)
	// Reset makes B the identity again.
	Reset()
	// Wrap returns a backend that adds the rest of B to the first n rows and
	// columns of each W it factors. An Update or Reset voids those factors.
	Wrap(b linalg.Backend) linalg.Backend
}

// denseLimit is the most variables for which [New] stores B whole. Beyond it,
// a dense factorization at each step costs more than the steps it saves.
const denseLimit = 200

// New returns the approximation that suits n variables.
func New(n int) Approximation {
	if n <= denseLimit {
		return NewBFGS(n)
	}
	return NewLBFGS(n)
}

// leastCurvature is the least share of its curvature along a step that B keeps
// in one update.
const leastCurvature = 0.2

// damp is Powell's damping. It sets dst to the point nearest r, between r and
// bs = B s, with s'dst >= leastCurvature s'B s, and returns s'dst. The update
// then keeps B positive definite where the Lagrangian curves downward.
func damp(dst, s, r, bs []float64) float64 {
	sr, sbs := floats.Dot(s, r), floats.Dot(s, bs)
	if sr >= leastCurvature*sbs {
		copy(dst, r)
		return sr
	}
	theta := (1 - leastCurvature) * sbs / (sbs - sr)
	floats.ScaleTo(dst, theta, r)
	floats.AddScaled(dst, 1-theta, bs)
	return leastCurvature * sbs
}

// informative reports whether a pair can be learned from.
func informative(s, r []float64) bool {
	return positive(floats.Dot(s, s)) && floats.Dot(r, r) <= math.MaxFloat64
}

// positive reports whether v is a finite number that is safe to divide by.
func positive(v float64) bool { return 1e-280 < v && v <= math.MaxFloat64 }

// meanCurvature returns s'r/s's, the curvature along s, within safe limits.
func meanCurvature(s []float64, sr float64) float64 { return safeCurvature(sr / floats.Dot(s, s)) }

func safeCurvature(v float64) float64 { return min(max(v, 1e-10), 1e20) }
