package main

import (
	"cmp"
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/nlp/solvelog"
)

// trustRegion is the trust-region SQP method of Byrd and Omojokun (Nocedal and
// Wright, Numerical Optimization, section 18.5). It never factors the Hessian.
type trustRegion struct{}

func (trustRegion) Name() string { return "trust-region" }

func (trustRegion) Bind(p eqsolver.Problem, kkt *eqsolver.KKT) eqsolver.Solver {
	state := eqsolver.NewState(p, kkt)
	return &solver{State: state, model: newQuadratic(p, state, kkt), radius: 1}
}

// solver judges steps by the merit function f + penalty |c|.
type solver struct {
	*eqsolver.State
	model           *quadratic
	radius, penalty float64
}

func (s *solver) Solve(ctx context.Context, x, y []float64, tol float64) error {
	if err := s.Load(x, y); err != nil {
		return err
	}
	s.radius = max(s.radius, 1) // the last subproblem's may have shrunk with its steps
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

// step shrinks the radius until the model predicts the merit function well enough.
func (s *solver) step(ctx context.Context) error {
	const leastRadius, leastRatio, goodRatio = 1e-14, 1e-4, 0.5
	if err := s.model.load(ctx); err != nil {
		return err
	}
	for ; s.radius > leastRadius; s.Log.Backtracks++ {
		p, err := s.model.minimize(ctx, s.radius)
		if err != nil {
			return err
		}
		t, err := s.try(ctx, p)
		if err = cmp.Or(s.model.err, err); err != nil {
			return err
		}
		if t.ratio >= leastRatio {
			s.Log.Penalty = s.penalty
			s.Log.Extra[0] = solvelog.Named{Name: "radius", Value: s.radius}
			s.Log.Extra[1] = solvelog.Named{Name: "ratio", Value: t.ratio}
			if t.ratio >= goodRatio {
				s.radius = max(s.radius, 3*t.length)
			}
			if moved, err := s.Accept(t.d, t.alpha); moved || err != nil {
				return err
			}
		}
		s.radius = min(s.radius, t.length) / 4
	}
	return eqsolver.ErrStalled
}

// trial is a step that has been tried.
type trial struct {
	d      *eqsolver.Direction
	alpha  float64
	length float64 // in the norm of the trust region
	ratio  float64 // of the merit function's actual fall to its predicted one
}

// try evaluates the scaled step p, cut short at the bounds. If the rows' curvature
// spoils it (the Maratos effect), it tries a second-order correction.
func (s *solver) try(ctx context.Context, p []float64) (trial, error) {
	const poorRatio = 0.25
	d, err := s.model.direction(ctx, p)
	if err != nil {
		return trial{}, err
	}
	t := trial{d: d, alpha: s.MaxStep(d)}
	floats.Scale(t.alpha, p)
	floats.Scale(1/t.alpha, d.Y) // the multipliers go all the way
	t.length = floats.Norm(p, 2)
	predicted := s.predict(p)
	if t.ratio, err = s.ratio(t, predicted); err != nil || t.ratio >= poorRatio || !(s.Trial.Violation > 0) || math.IsInf(s.Trial.F, 0) {
		return t, err
	}

	correction, err := s.model.correct(ctx, p, s.Trial.C)
	if err != nil {
		return t, err
	}
	s.Log.Corrections++
	corrected := trial{d: &eqsolver.Direction{X: floats.AddScaledTo(correction, d.X, 1/t.alpha, correction), Y: d.Y}, alpha: t.alpha, length: t.length}
	if s.MaxStep(corrected.d) >= t.alpha {
		if corrected.ratio, err = s.ratio(corrected, predicted); err != nil || corrected.ratio > t.ratio {
			return corrected, err
		}
	}
	return t, s.Try(t.d, t.alpha)
}

// predict returns the fall in the model of the merit function, with a penalty high
// enough that a good share of it comes from the rows.
func (s *solver) predict(p []float64) float64 {
	const share = 0.3
	rise, gain := s.model.objective(p), s.Violation-floats.Norm(s.model.rows(p), 2)
	s.penalty = max(s.penalty/2, min(s.penalty, floats.Norm(s.Y, 2)), 1e-6)
	if gain > 0 {
		s.penalty = max(s.penalty, rise/((1-share)*gain))
	}
	return s.penalty*gain - rise
}

// ratio is near 1 where both falls are lost in rounding.
func (s *solver) ratio(t trial, predicted float64) (float64, error) {
	noiseF, noiseC := s.Noise()
	noise := 10*(noiseF+s.penalty*noiseC) + math.SmallestNonzeroFloat64
	if err := s.Try(t.d, t.alpha); err != nil {
		return 0, err
	}
	actual := s.F - s.Trial.F + s.penalty*(s.Violation-s.Trial.Violation)
	return (actual + noise) / (max(predicted, 0) + noise), nil
}
