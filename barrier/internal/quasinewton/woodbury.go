package quasinewton

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/linalg"
)

// woodburyBackend adds the low-rank part of hessian to each matrix it factors.
type woodburyBackend struct {
	linalg.Backend
	hessian *LBFGS
}

// Analyze implements [linalg.Backend].
func (b woodburyBackend) Analyze(ctx context.Context, s linalg.Structure, threads int) (linalg.Factorizer, error) {
	inner, err := b.Backend.Analyze(ctx, s, threads)
	if err != nil {
		return nil, err
	}
	n, m := s.Size()
	w := &woodbury{
		inner: inner, name: b.Name(), hessian: b.hessian, structure: s,
		residual: make([]float64, n+m), trial: make([]float64, n+m),
	}
	for k := range w.solved {
		w.solved[k] = make([]float64, n+m)
	}
	return w, nil
}

// woodbury solves with K + Z J Z', where K is sparse, Z has few columns and J
// is a diagonal of signs, by the Sherman-Morrison-Woodbury formula
//
//	(K + Z J Z')^-1 = K^-1 - K^-1 Z C^-1 Z' K^-1,   C = J + Z' K^-1 Z.
//
// K + Z J Z' has K's inertia exactly when C has J's. The positive signs come
// first, so C is then quasi-definite and C = L D L' needs no pivoting.
type woodbury struct {
	inner     linalg.Factorizer
	name      string
	hessian   *LBFGS
	structure linalg.Structure
	matrix    linalg.Matrix
	rank      int // of Z; 0 beside a W of zeros, which holds no Hessian

	solved          [2 * memory][]float64           // the columns of K^-1 Z
	c               [2 * memory][2 * memory]float64 // L, with D on its diagonal
	residual, trial []float64
}

// Factor implements [linalg.Factorizer].
func (w *woodbury) Factor(ctx context.Context, k linalg.Matrix) (linalg.Inertia, error) {
	if w.matrix, w.rank = k, 0; linalg.MaxNorm(k.W) > 0 {
		w.rank = w.hessian.rank()
	}
	n, m := w.structure.Size()
	inertia, err := w.inner.Factor(ctx, k)
	if err != nil || !inertia.Right(n, m) {
		return inertia, err
	}
	for i := range w.rank {
		z, _ := w.hessian.column(i)
		clear(w.residual[copy(w.residual, z):])
		if err := bestEffort(w.inner.Solve(ctx, w.solved[i], w.residual)); err != nil {
			return linalg.Inertia{}, err
		}
		if !w.factorRow(i) {
			return linalg.Inertia{Negative: m + 1}, nil
		}
	}
	return inertia, nil
}

// factorRow forms and factors row i of C, and reports whether its pivot has the
// sign it should.
func (w *woodbury) factorRow(i int) bool {
	row := &w.c[i]
	var sign float64
	for j := range i + 1 {
		var z []float64
		z, sign = w.hessian.column(j)
		v := floats.Dot(z, w.solved[i][:len(z)])
		for k := range j {
			v -= row[k] * w.c[k][k] * w.c[j][k]
		}
		if j < i {
			row[j] = v / w.c[j][j]
		} else {
			row[i] = v + sign
		}
	}
	return positive(sign * row[i])
}

// Solve implements [linalg.Factorizer]. The formula loses digits when B is
// ill-conditioned, so its answer is refined while that halves the residual.
func (w *woodbury) Solve(ctx context.Context, dst, rhs []float64) error {
	const rounds, enough = 5, 1e-12
	verdict := w.apply(ctx, dst, rhs)
	if w.rank == 0 || bestEffort(verdict) != nil {
		return verdict
	}
	target, size := enough*floats.Norm(rhs, math.Inf(1)), w.measure(dst, rhs)
	for round := 0; round < rounds && size > target; round++ {
		if err := bestEffort(w.apply(ctx, w.trial, w.residual)); err != nil {
			return err
		}
		floats.Add(w.trial, dst)
		next := w.measure(w.trial, rhs)
		if !(next < size/2) {
			break
		}
		copy(dst, w.trial)
		size = next
	}
	return verdict
}

// apply evaluates the formula once.
func (w *woodbury) apply(ctx context.Context, dst, rhs []float64) error {
	verdict := w.inner.Solve(ctx, dst, rhs)
	if bestEffort(verdict) != nil {
		return verdict
	}
	var t [2 * memory]float64
	rank := w.rank
	for i := range rank {
		z, _ := w.hessian.column(i)
		t[i] = floats.Dot(z, dst[:len(z)])
		for k := range i {
			t[i] -= w.c[i][k] * t[k]
		}
	}
	for i := rank - 1; i >= 0; i-- {
		t[i] /= w.c[i][i]
		for k := i + 1; k < rank; k++ {
			t[i] -= w.c[k][i] * t[k]
		}
		floats.AddScaled(dst, -t[i], w.solved[i])
	}
	return verdict
}

// measure sets w.residual to rhs - (K + Z J Z') x and returns its largest entry.
func (w *woodbury) measure(x, rhs []float64) float64 {
	n, _ := w.structure.Size()
	top, bottom := w.residual[:n], w.residual[n:]
	floats.ScaleTo(top, w.matrix.Shift, x[:n])
	floats.ScaleTo(bottom, -w.matrix.DualShift, x[n:])
	w.structure.W.AddMulSym(top, w.matrix.W, x[:n])
	w.structure.A.AddMulTrans(top, w.matrix.A, x[n:])
	w.structure.A.AddMul(bottom, w.matrix.A, x[:n])
	for i := range w.rank {
		z, sign := w.hessian.column(i)
		floats.AddScaled(top[:len(z)], sign*floats.Dot(z, x[:len(z)]), z)
	}
	floats.SubTo(w.residual, rhs, w.residual)
	return floats.Norm(w.residual, math.Inf(1))
}

// Stats implements [linalg.StatsReporter], for the factorization of K.
func (w *woodbury) Stats() linalg.Stats {
	if reporter, ok := w.inner.(linalg.StatsReporter); ok {
		return reporter.Stats()
	}
	return linalg.Stats{Backend: w.name}
}

// bestEffort drops the error of a solve that still left its best answer.
func bestEffort(err error) error {
	if errors.Is(err, linalg.ErrInaccurate) {
		return nil
	}
	return err
}
