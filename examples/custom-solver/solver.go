package main

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/eqsolver"
)

// l1Newton is Newton's method with a line search on the merit function
// f + nu |c|_1. Its penalty nu follows the largest multiplier.
type l1Newton struct{}

func (l1Newton) Name() string { return "l1-newton" }

func (l1Newton) Bind(p eqsolver.Problem, kkt *eqsolver.KKT) eqsolver.Solver {
	return &l1Solver{State: eqsolver.NewState(p, kkt)}
}

// l1Solver outlives each subproblem, and its last shift and penalty with it.
type l1Solver struct {
	*eqsolver.State
	inertia eqsolver.InertiaCorrection
	d       eqsolver.Direction
	nu      float64
}

func (s *l1Solver) Solve(ctx context.Context, x, y []float64, tol float64) error {
	if err := s.Load(x, y); err != nil {
		return err
	}
	for ctx.Err() == nil {
		if measure, err := s.Measure(); err != nil || measure <= tol {
			return err
		}
		if err := s.step(ctx); err != nil {
			return err
		}
	}
	return ctx.Err()
}

func (s *l1Solver) step(ctx context.Context) error {
	if err := s.inertia.Factor(ctx, s.State, 0); err != nil {
		return err
	}
	if err := s.Newton(ctx, &s.d); err != nil {
		return err
	}
	s.updatePenalty()
	return s.search()
}

// updatePenalty keeps nu above the new multipliers, as an exact penalty must
// be, and high enough that the step descends.
func (s *l1Solver) updatePenalty() {
	var least float64
	for i, y := range s.Y {
		least = max(least, math.Abs(y+s.d.Y[i]))
	}
	if violation := floats.Norm(s.C, 1); violation > 0 {
		least = max(least, floats.Dot(s.G, s.d.X)/violation)
	}
	s.nu = max(2*least, s.nu/2)
	s.Log.Penalty = s.nu
}

// search halves the step until the merit function falls, rounding aside.
func (s *l1Solver) search() error {
	noiseF, noiseC := s.Noise()
	merit := s.F + s.nu*floats.Norm(s.C, 1) + 10*(noiseF+s.nu*noiseC)
	slope := floats.Dot(s.G, s.d.X) - s.nu*floats.Norm(s.C, 1)
	for alpha := s.MaxStep(&s.d); alpha > 1e-12; alpha /= 2 {
		if err := s.Try(&s.d, alpha); err != nil {
			return err
		}
		if s.Trial.F+s.nu*floats.Norm(s.Trial.C, 1) <= merit+1e-4*alpha*slope {
			if moved, err := s.Accept(&s.d, alpha); moved || err != nil {
				return err
			}
		}
		s.Log.Backtracks++
	}
	return eqsolver.ErrStalled
}
