package cholesky

import (
	"context"
	"math/rand/v2"

	"github.com/interior/interior/linalg/internal/kernel"
)

const (
	// maxSteps bounds one run of conjugate gradients.
	maxSteps = 200
	// solveAccuracy is the relative residual to stop at. Refinement does the rest.
	solveAccuracy = 1e-7
	// probeAccuracy is far below the share that any one direction is likely to have
	// of a random vector.
	probeAccuracy = 1e-6
)

// iterative solves with S by conjugate gradients. They need no preconditioner: as
// gamma grows, the eigenvalues of S gather at 1/gamma.
type iterative struct {
	complement
	residual, direction, image, arbitrary []float64
}

func newIterative(s complement, m int) iterative {
	return iterative{s, make([]float64, m), make([]float64, m), make([]float64, m), make([]float64, m)}
}

// probe solves for an arbitrary right-hand side, which fails if S is singular.
func (s *iterative) probe(ctx context.Context) (verdict, error) {
	var source rand.PCG
	u := s.arbitrary[:len(s.rows.kept)]
	for k := range u {
		u[k] = float64(int64(source.Uint64())) / (1 << 63)
	}
	if !s.iterate(ctx, u, probeAccuracy) {
		return singular, ctx.Err()
	}
	return definite, nil
}

// iterate overwrites u with an estimate of inv(S) u, and reports whether that met
// the accuracy.
func (s *iterative) iterate(ctx context.Context, u []float64, accuracy float64) bool {
	r, p, q := s.residual[:len(u)], s.direction[:len(u)], s.image[:len(u)]
	copy(r, u)
	copy(p, u)
	clear(u)
	rr := kernel.Dot(r, r)
	goal, steepest := accuracy*accuracy*rr, 0.0
	for step := 0; step < maxSteps && rr > goal && ctx.Err() == nil; step++ {
		s.mul(q, p)
		pq := kernel.Dot(p, q)
		curvature := pq / kernel.Dot(p, p)
		if steepest = max(steepest, curvature); !(curvature > schurNoise*steepest) {
			return false
		}
		kernel.Axpy(u, rr/pq, p)
		kernel.Axpy(r, -rr/pq, q)
		last := rr
		rr = kernel.Dot(r, r)
		kernel.Scale(p, rr/last, p)
		kernel.Axpy(p, 1, r)
	}
	return rr <= goal
}
