package kkt

import (
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/internal/kernel"
)

// Inverse is a factored KKT matrix.
type Inverse interface {
	// ApplyInverse overwrites x with the factors' solution for x.
	ApplyInverse(x []float64)
}

// System is an equilibrated KKT matrix, and the [Refiner] for factors that work in
// the caller's order and units.
type System struct {
	Structure linalg.Structure
	Matrix    linalg.Matrix
	Scale     []float64 // see [Equilibrator]

	equilibrator Equilibrator
	inverse      Inverse
	b, x, r      []float64
}

// SystemFloats returns the storage that a system of so many rows needs.
func SystemFloats(size int) int { return 3 * size }

// Init readies s for matrices of one structure.
func (s *System) Init(structure linalg.Structure, inverse Inverse, storage []float64) {
	n, m := structure.Size()
	size := n + m
	s.Structure, s.inverse = structure, inverse
	s.Scale, s.x, s.r = storage[:size], storage[size:2*size], storage[2*size:3*size]
}

// Load takes the values of k, and finds their scales.
func (s *System) Load(k linalg.Matrix) {
	s.Matrix = k
	s.equilibrator.Equilibrate(s.x, s.Structure, k, nil)
	s.equilibrator.Scales(s.Scale)
}

// Start implements [Refiner].
func (s *System) Start(b []float64) Norms {
	s.b = b
	copy(s.x, b)
	s.inverse.ApplyInverse(s.x)
	return s.measure()
}

// Improve implements [Refiner].
func (s *System) Improve() Norms {
	s.inverse.ApplyInverse(s.r)
	kernel.Axpy(s.x, 1, s.r)
	return s.measure()
}

// Keep implements [Refiner].
func (s *System) Keep(dst []float64) { copy(dst, s.x) }

// measure computes the residual.
func (s *System) measure() (n Norms) {
	Residual(s.r, s.x, s.b, s.Structure, s.Matrix)
	n.B.Plain, n.B.Scaled = kernel.MaxAbsAndProduct(s.b, s.Scale)
	n.X.Plain, n.X.Scaled = kernel.MaxAbsAndQuotient(s.x, s.Scale)
	n.R.Plain, n.R.Scaled = kernel.MaxAbsAndProduct(s.r, s.Scale)
	return n
}

// Residual sets r to b - K x for the matrix of structure s and values k.
func Residual(r, x, b []float64, s linalg.Structure, k linalg.Matrix) {
	n, _ := s.Size()
	copy(r, b)
	if k.Shift != 0 {
		kernel.Axpy(r[:n], -k.Shift, x)
	}
	if k.DualShift != 0 {
		kernel.Axpy(r[n:], k.DualShift, x[n:])
	}
	subtractSymmetric(r, x, s.W, k.W)
	subtractBothWays(r, x, n, s.A, k.A)
}

func subtractSymmetric(r, x []float64, w linalg.Pattern, values []float64) {
	col, values, x := w.Col[:len(w.Row)], values[:len(w.Row)], x[:len(r)]
	for e, i := range w.Row {
		j, v := col[e], values[e]
		r[i] -= v * x[j]
		if i != j {
			r[j] -= v * x[i]
		}
	}
}

// subtractBothWays subtracts the products with A and A', whose rows start at n.
func subtractBothWays(r, x []float64, n int, a linalg.Pattern, values []float64) {
	col, values, x := a.Col[:len(a.Row)], values[:len(a.Row)], x[:len(r)]
	for e, row := range a.Row {
		i, j, v := n+int(row), col[e], values[e]
		r[i] -= v * x[j]
		r[j] -= v * x[i]
	}
}
