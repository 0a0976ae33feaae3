// Package sample builds KKT systems for the backends' tests and benchmarks.
package sample

import (
	"math"
	"math/rand/v2"

	"github.com/interior/interior/linalg"
)

// System is a KKT matrix.
type System struct {
	Structure linalg.Structure
	Matrix    linalg.Matrix
}

// New returns the zero matrix of n variables and m rows.
func New(n, m int) *System {
	return &System{Structure: linalg.Structure{W: linalg.Pattern{Rows: n, Cols: n}, A: linalg.Pattern{Rows: m, Cols: n}}}
}

// AddW adds v to W at (i, j) and, off the diagonal, at (j, i).
func (s *System) AddW(i, j int, v float64) {
	s.Structure.W.Append(max(i, j), min(i, j))
	s.Matrix.W = append(s.Matrix.W, v)
}

// AddA adds v to A at (i, j).
func (s *System) AddA(i, j int, v float64) {
	s.Structure.A.Append(i, j)
	s.Matrix.A = append(s.Matrix.A, v)
}

// Len returns n + m.
func (s *System) Len() int { return s.Structure.W.Rows + s.Structure.A.Rows }

// Vector returns n + m standard normal numbers, the same each time.
func (s *System) Vector() []float64 {
	rng := rand.New(rand.NewPCG(1, 1))
	v := make([]float64, s.Len())
	for i := range v {
		v[i] = rng.NormFloat64()
	}
	return v
}

// Mesh returns the matrix for steering the temperature on a grid of side^dims
// points. Each point has a state, a control and a row of the Laplacian.
func Mesh(side, dims int) *System {
	points := int(math.Pow(float64(side), float64(dims)))
	s := New(2*points, points)
	for i := range points {
		s.AddW(i, i, 1e-3)
		s.AddW(points+i, points+i, 1e-4)
		s.AddA(i, i, 2*float64(dims))
		s.AddA(i, points+i, -1/float64(side*side))
		for step := 1; step < points; step *= side {
			if i/step%side > 0 {
				s.AddA(i, i-step, -1)
				s.AddA(i-step, i, -1)
			}
		}
	}
	return s
}

// Membrane returns the positive definite matrix of a square grid, with no rows.
func Membrane(side int) *System {
	s := New(side*side, 0)
	for i := range side * side {
		s.AddW(i, i, 4)
		if i%side > 0 {
			s.AddW(i, i-1, -1)
		}
		if i >= side {
			s.AddW(i, i-side, -1)
		}
	}
	return s
}

// Trajectory returns the matrix for steering four states with one control over
// so many steps of the trapezoidal rule.
func Trajectory(steps int) *System {
	const states, width = 4, 5
	rng := rand.New(rand.NewPCG(2, 2))
	s := New(width*(steps+1), states*(steps+1))
	h := 1 / float64(steps)
	for k := range steps + 1 {
		at := k * width
		s.AddW(at+states, at+states, h)
		s.AddW(at, at+1, 1e-3*h)
		for i := range states {
			row := k*states + i
			s.AddW(at+i, at+i, h*(0.1+rng.Float64()))
			s.AddA(row, at+i, 1)
			if k > 0 {
				s.AddA(row, at-width+i, -1)
				s.AddA(row, at+i+1, -h/2)
				s.AddA(row, at-width+i+1, -h/2)
			}
		}
	}
	return s
}
