package eqsolver

import (
	"context"
	"errors"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/interior/interior/linalg"
)

// maxEigenvalueSize bounds the dense eigenvalue problem, which costs n^3 and
// cannot be interrupted.
const maxEigenvalueSize = 2000

// eigenvalueShift is the regularization of the published methods: a shift that
// is a function of the Hessian's least eigenvalue.
type eigenvalueShift struct {
	rule    func(least, residual float64) (curvature, damping float64)
	hessian *mat.SymDense
}

// paperShift is (2.3).
func paperShift(least, residual float64) (curvature, damping float64) {
	return max(0, -least), min(beta, residual)
}

func modifiedNewtonShift(least, _ float64) (curvature, damping float64) {
	for p := 1e-4; least+curvature <= 0; p *= 10 {
		curvature += p
	}
	return curvature, 0
}

// factor shifts and factors the KKT matrix. The paper assumes that A has full
// row rank, and so has no remedy for a singular matrix.
func (e *eigenvalueShift) factor(ctx context.Context, s *State) error {
	if err := s.LoadHessian(); err != nil {
		return err
	}
	least, err := e.leastEigenvalue(s)
	if err != nil {
		return err
	}
	curvature, damping := e.rule(least, s.Residual())
	s.Log.CurvatureShift = curvature
	inertia, err := s.factor(ctx, curvature+damping, 0)
	if err == nil && !inertia.Right(len(s.X), len(s.C)) {
		return fmt.Errorf("%w: the KKT matrix is singular", ErrStalled)
	}
	return err
}

func (e *eigenvalueShift) leastEigenvalue(s *State) (float64, error) {
	n := len(s.X)
	if n == 0 {
		return 0, nil
	}
	if n > maxEigenvalueSize {
		return 0, fmt.Errorf("the published methods need a dense eigenvalue problem, of at most %d variables, "+
			"and this one has %d; use algorithm-a", maxEigenvalueSize, n)
	}
	if e.hessian == nil {
		e.hessian = mat.NewSymDense(n, nil)
	}
	e.hessian.Zero()
	for k, h := range s.H {
		i, j := int(s.structure.W.Row[k]), int(s.structure.W.Col[k])
		e.hessian.SetSym(i, j, e.hessian.At(i, j)+h)
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(e.hessian, false) || !linalg.Finite(eigen.RawValues()[0]) {
		return 0, fmt.Errorf("%w: the Hessian's eigenvalues could not be computed", ErrStalled)
	}
	return eigen.RawValues()[0], nil
}

// usable passes over a backend's warning that a direction is inaccurate, since
// the line search will judge it, and calls one that overflowed a stall.
func usable(err error) error {
	switch {
	case errors.Is(err, linalg.ErrInaccurate):
		return nil
	case errors.Is(err, linalg.ErrNotFinite):
		return fmt.Errorf("%w: %w", ErrStalled, err)
	}
	return err
}
