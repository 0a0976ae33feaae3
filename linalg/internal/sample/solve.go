package sample

import (
	"context"

	"github.com/stretchr/testify/require"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/internal/kernel"
	"github.com/interior/interior/linalg/internal/kkt"
)

// Factor analyzes and factors s, and fails the test on an error.
func (s *System) Factor(t require.TestingT, b linalg.Backend, threads int) (linalg.Factorizer, linalg.Inertia) {
	f, err := b.Analyze(context.Background(), s.Structure, threads)
	require.NoError(t, err)
	inertia, err := f.Factor(context.Background(), s.Matrix)
	require.NoError(t, err)
	return f, inertia
}

// Solve returns f's solution for rhs, and fails the test on an error.
func Solve(t require.TestingT, f linalg.Factorizer, rhs []float64) []float64 {
	x := make([]float64, len(rhs))
	require.NoError(t, f.Solve(context.Background(), x, rhs))
	return x
}

// Times returns K x.
func (s *System) Times(x []float64) []float64 {
	b := make([]float64, len(x))
	kkt.Residual(b, x, make([]float64, len(x)), s.Structure, s.Matrix)
	for i := range b {
		b[i] = -b[i]
	}
	return b
}

// RequireSolves fails the test unless f recovers a known solution of s to the
// given accuracy. Entry i of that solution is near 1/d[i], or 1 if d is nil.
func (s *System) RequireSolves(t require.TestingT, f linalg.Factorizer, d []float64, accuracy float64) {
	want, x := s.Vector(), s.Vector()
	for i := range d {
		x[i] /= d[i]
	}
	got := Solve(t, f, s.Times(x))
	for i := range d {
		got[i] *= d[i]
	}
	for i := range got {
		got[i] -= want[i]
	}
	require.LessOrEqual(t, kernel.MaxAbs(got), accuracy)
}
