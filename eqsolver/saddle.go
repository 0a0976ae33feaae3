package eqsolver

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp/solvelog"
)

const (
	// stationary is the error under which a point counts as one where Newton
	// steps have nothing left to follow.
	stationary = 1e-6
	// leastNegativeCurvature is the curvature that is taken for more than the
	// flatness of a degenerate minimum.
	leastNegativeCurvature = 1e-6
	inverseIterations      = 20
	// nearby is the error up to which a point's inertia speaks for the solution that a step
	// leads to. Further off, a barrier's curvature may have hidden the objective's.
	nearby = 1e-3
	// leastEscape is the relative fall in the objective that makes an escape
	// worth its steps.
	leastEscape = 1e-8
	// After lingeringSteps full steps in a row that negative curvature has kept under
	// lingeringMove, the way down is looked for at once.
	lingeringSteps = 3
	lingeringMove  = 1e-2
)

// saddle leaves a stationary point that is no minimum. Newton steps never do so
// when the gradient has no part along the way down, as on a plane of symmetry.
type saddle struct {
	ruledOut            bool // by the inertia of the latest factorization
	convexAfar          bool // that was right, but of a point that is not nearby
	d, back             Direction
	rhs, zeros, hessian []float64
	// short counts the latest full steps that negative curvature has kept short, and
	// patience is how many may pass.
	short, patience int
}

func (e *saddle) reset() {
	e.ruledOut, e.convexAfar, e.short, e.patience = false, false, 0, lingeringSteps
}

// examine takes in the factorization at a point with the given error.
func (e *saddle) examine(s *State, residual float64) {
	convex := s.Log.Shift < leastNegativeCurvature && !s.gaussNewton.loaded
	e.ruledOut, e.convexAfar = convex && residual <= nearby, convex && residual > nearby
}

// sameHessian reports whether the Hessian is still that of the latest factorization, as
// that of a quadratic program without bounds is.
func (e *saddle) sameHessian(s *State) bool {
	e.hessian = append(e.hessian[:0], s.H...)
	return s.LoadHessian() == nil && slices.Equal(e.hessian, s.H)
}

// learn takes in a step of length alpha along d.
func (e *saddle) learn(s *State, d *Direction, alpha float64) {
	e.short = streak(e.short, s.Log.CurvatureShift > 0 && alpha == 1 && linalg.MaxNorm(d.X) < lingeringMove)
}

// lingers reports whether the steps are slow to leave a saddle's neighbourhood.
func (e *saddle) lingers() bool {
	if e.short < e.patience {
		return false
	}
	e.short, e.patience = 0, 2*e.patience
	return true
}

// leaveSaddle steps along negative curvature, if the point has any.
func (r *run) leaveSaddle(ctx context.Context) (moved bool, err error) {
	if !r.uses(SaddleEscape) {
		return false, nil
	}
	if r.saddle.ruledOut = true; r.saddle.convexAfar && r.saddle.sameHessian(r.State) {
		return false, nil
	}
	inertia := InertiaCorrection{exact: true}
	if err = inertia.Factor(ctx, r.State, leastNegativeCurvature); err == nil && inertia.shift > 0 {
		moved, err = r.saddle.escape(ctx, r.State)
	}
	if !moved {
		*r.Log = solvelog.Step{}
		return false, unlessStalled(err)
	}
	r.saddle.ruledOut = false
	return true, err
}

func (e *saddle) escape(ctx context.Context, s *State) (moved bool, err error) {
	curvature, err := e.findDirection(ctx, s)
	if err != nil || curvature > -leastNegativeCurvature {
		return false, err
	}
	reach := max(1, linalg.MaxNorm(s.X))
	floats.Scale(math.Copysign(reach, -floats.Dot(s.G, e.d.X)), e.d.X)
	clear(e.d.Y)
	penalty := 2*linalg.Norm(s.Y) + theta
	for alpha := s.MaxStep(&e.d); ; alpha *= shrink {
		promised := -curvature * (alpha * reach) * (alpha * reach) / 2
		if promised < leastEscape*max(1, math.Abs(s.F)) {
			return false, nil
		}
		d, length, err := e.tryAlongRows(ctx, s, alpha)
		if err != nil {
			return false, err
		}
		if s.Trial.F+penalty*s.Trial.Violation <= s.F+penalty*s.Violation-promised/4 {
			return s.Accept(d, length)
		}
	}
}

// findDirection sets d to a unit vector of least curvature in the null space of
// A, by inverse iteration with the shifted matrix, and returns that curvature.
func (e *saddle) findDirection(ctx context.Context, s *State) (float64, error) {
	if e.rhs == nil {
		e.rhs, e.zeros = make([]float64, len(s.X)), make([]float64, max(len(s.X), len(s.C)))
	}
	for j := range e.rhs {
		e.rhs[j] = math.Sin(float64(j*j + 1)) // any vector without a symmetry
	}
	var curvature float64
	for range inverseIterations {
		if err := usable(s.kkt.Solve(ctx, &e.d, e.rhs, e.zeros[:len(s.C)])); err != nil {
			return 0, err
		}
		length := linalg.Norm(e.d.X)
		if length == 0 || !linalg.Finite(length) {
			return 0, nil
		}
		curvature = e.d.Curvature/(length*length) - s.Log.Shift
		floats.Scale(1/length, e.d.X)
		copy(e.rhs, e.d.X)
	}
	return curvature, nil
}

// tryAlongRows makes the trial point that lies alpha along d, brought back to
// the rows: the way down from a saddle often lies in their curvature alone.
func (e *saddle) tryAlongRows(ctx context.Context, s *State, alpha float64) (*Direction, float64, error) {
	if err := s.Try(&e.d, alpha); err != nil || len(s.C) == 0 || !linalg.Finite(s.Trial.F) {
		return &e.d, alpha, err
	}
	if err := usable(s.kkt.Solve(ctx, &e.back, e.zeros[:len(s.X)], s.Trial.C)); err != nil {
		return nil, 0, err
	}
	floats.AddScaled(e.back.X, alpha, e.d.X)
	clear(e.back.Y)
	length := s.MaxStep(&e.back)
	return &e.back, length, s.Try(&e.back, length)
}

// unlessStalled drops a stall: a point that meets the tolerance stands, even
// if its curvature cannot be examined.
func unlessStalled(err error) error {
	if errors.Is(err, ErrStalled) {
		return nil
	}
	return err
}
