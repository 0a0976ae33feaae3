package main

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/interior/interior/linalg"
)

// Spectral is a KKT backend that computes all eigenvalues. That is slow, but the
// inertia can be read off and the inverse is plain.
type Spectral struct{}

// Name identifies the backend in logs.
func (Spectral) Name() string { return "spectral" }

// Analyze has nothing to prepare, as the matrix is dense.
func (Spectral) Analyze(_ context.Context, s linalg.Structure, _ int) (linalg.Factorizer, error) {
	return &spectrum{structure: s}, nil
}

// spectrum holds S K S = V diag(values) V', for a diagonal S.
type spectrum struct {
	structure linalg.Structure
	scale     []float64
	scaled    *mat.SymDense
	values    []float64
	vectors   mat.Dense
}

func (f *spectrum) Factor(ctx context.Context, k linalg.Matrix) (in linalg.Inertia, err error) {
	n, m := f.structure.Size()
	if ctx.Err() != nil || n+m == 0 { // gonum has no empty matrices
		return in, ctx.Err()
	}
	if !finite(k.W) || !finite(k.A) {
		return in, linalg.ErrNotFinite
	}
	f.scaled = assemble(f.structure, k)
	f.scale = equilibrate(f.scaled)
	var eigen mat.EigenSym
	if !eigen.Factorize(f.scaled, true) {
		return linalg.Inertia{Zero: 1}, nil // the solver will shift the matrix and try again
	}
	f.values = eigen.Values(f.values)
	eigen.VectorsTo(&f.vectors)
	for _, v := range f.values {
		switch {
		case v > 1e-14:
			in.Positive++
		case v < -1e-14:
			in.Negative++
		default:
			in.Zero++
		}
	}
	return in, nil
}

func (f *spectrum) Solve(ctx context.Context, dst, rhs []float64) error {
	if ctx.Err() != nil || len(rhs) == 0 {
		return ctx.Err()
	}
	if !finite(rhs) {
		return linalg.ErrNotFinite
	}
	clear(dst)
	x := mat.NewVecDense(len(dst), dst)
	b := mat.NewVecDense(len(rhs), floats.MulTo(make([]float64, len(rhs)), f.scale, rhs))
	residual := mat.VecDenseCopyOf(b)
	for range 3 { // the first pass solves, and the others refine
		var step mat.VecDense
		step.MulVec(f.vectors.T(), residual)
		floats.Div(step.RawVector().Data, f.values)
		step.MulVec(&f.vectors, &step)
		x.AddVec(x, &step)
		residual.MulVec(f.scaled, x)
		residual.SubVec(b, residual)
	}
	floats.Mul(dst, f.scale)
	if residual.Norm(2) > 1e-6*b.Norm(2) {
		return linalg.ErrInaccurate
	}
	return nil
}

func assemble(s linalg.Structure, k linalg.Matrix) *mat.SymDense {
	n, m := s.Size()
	a := mat.NewSymDense(n+m, nil)
	add := func(i, j int, v float64) { a.SetSym(i, j, a.At(i, j)+v) }
	for j := range n {
		add(j, j, k.Shift)
	}
	for i := range m {
		add(n+i, n+i, -k.DualShift)
	}
	for e, v := range k.W {
		add(int(s.W.Row[e]), int(s.W.Col[e]), v)
	}
	for e, v := range k.A {
		add(n+int(s.A.Row[e]), int(s.A.Col[e]), v)
	}
	return a
}

// equilibrate scales a so that no entry exceeds 1, and returns the scales.
// Otherwise a barrier term of 1e16 would drown the other eigenvalues in rounding.
func equilibrate(a *mat.SymDense) []float64 {
	scale := make([]float64, a.SymmetricDim())
	for i := range scale {
		scale[i] = 1 / math.Sqrt(max(1e-8, floats.Norm(mat.Row(nil, i, a), math.Inf(1))))
	}
	for i := range scale {
		for j := range i + 1 {
			a.SetSym(i, j, scale[i]*a.At(i, j)*scale[j])
		}
	}
	return scale
}

func finite(v []float64) bool {
	return !floats.HasNaN(v) && !math.IsInf(floats.Norm(v, math.Inf(1)), 0)
}
