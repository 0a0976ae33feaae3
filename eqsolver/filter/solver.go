package filter

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/linalg"
)

// The constants of Wächter and Biegler's section 2.4.
const (
	etaF       = 1e-8
	powerTheta = 1.1
	powerF     = 2.3
	gammaAlpha = 0.05
	// thetaRange spans from the violation that counts as small to that at the
	// start, and from there to the most that is allowed.
	thetaRange = 1e4
)

const (
	// roundingMargin is the multiple of the noise in f that the tests forgive.
	roundingMargin = 10
	leastStep      = 1e-18
)

// Method is the filter line search.
type Method struct{}

// Name returns "filter".
func (Method) Name() string { return "filter" }

// Bind implements [eqsolver.Method].
func (Method) Bind(p eqsolver.Problem, kkt *eqsolver.KKT) eqsolver.Solver {
	return &solver{State: eqsolver.NewState(p, kkt)}
}

type solver struct {
	*eqsolver.State
	inertia    eqsolver.InertiaCorrection
	correction eqsolver.Correction
	d          eqsolver.Direction

	filter             filter
	thetaMin, thetaMax float64

	slope float64 // g'd
	noise pair    // what rounding may add to a trial point's values
}

// Reset implements [eqsolver.Resetter].
func (s *solver) Reset() { s.inertia, s.thetaMax = eqsolver.InertiaCorrection{}, 0 }

// Solve implements [eqsolver.Solver].
func (s *solver) Solve(ctx context.Context, x, y []float64, tol float64) error {
	if err := s.Load(x, y); err != nil {
		return err
	}
	if s.thetaMax == 0 {
		s.thetaMin, s.thetaMax = max(1, s.Violation)/thetaRange, max(1, s.Violation)*thetaRange
	}
	s.filter = s.filter[:0] // Its entries are those of another objective.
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

func (s *solver) step(ctx context.Context) error {
	if err := s.inertia.Factor(ctx, s.State, 0); err != nil {
		return err
	}
	if err := s.inertia.Direction(ctx, s.State, &s.d); err != nil {
		return err
	}
	if s.d.Advised {
		s.filter = s.filter[:0]
		s.aim()
		if moved, err := s.attempt(s.MaxStep(&s.d)); moved || err != nil {
			return err
		}
		if err := s.Newton(ctx, &s.d); err != nil && !errors.Is(err, linalg.ErrInaccurate) {
			return err
		}
	}
	s.aim()
	return s.search(ctx)
}

// aim readies the tests for the direction d.
func (s *solver) aim() {
	s.slope = floats.Dot(s.G, s.d.X)
	f, theta := s.Noise()
	s.noise = pair{roundingMargin * theta, roundingMargin * f}
}

// search halves the step until a point is accepted. Below the length (23) none
// can be, and the caller's restoration must take over.
func (s *solver) search(ctx context.Context) error {
	first := s.MaxStep(&s.d)
	for alpha := first; ctx.Err() == nil; alpha /= 2 {
		moved, err := s.attempt(alpha)
		if !moved && err == nil && alpha == first {
			moved, err = s.correct(ctx, alpha)
		}
		if moved || err != nil {
			return err
		}
		if alpha/2 < s.shortestStep() {
			return fmt.Errorf("%w: the filter accepts no point along the Newton direction", eqsolver.ErrStalled)
		}
		s.Log.Backtracks++
	}
	return ctx.Err()
}

func (s *solver) shortestStep() float64 {
	least := gammaTheta
	if s.slope < 0 {
		least = min(least, gammaF*s.Violation/-s.slope)
		if s.Violation <= s.thetaMin {
			least = min(least, math.Pow(s.Violation, powerTheta)/math.Pow(-s.slope, powerF))
		}
	}
	return max(leastStep, gammaAlpha*least)
}

func (s *solver) attempt(alpha float64) (moved bool, err error) {
	if err := s.Try(&s.d, alpha); err != nil {
		return false, err
	}
	return s.judge(&s.d, alpha, alpha)
}

// correct tries second-order corrections of the refused step of length alpha.
func (s *solver) correct(ctx context.Context, alpha float64) (moved bool, err error) {
	s.correction.Begin(s.State, alpha)
	for !moved && err == nil && s.correction.Promising(s.State) {
		var d *eqsolver.Direction
		var length float64
		if d, length, err = s.correction.Try(ctx, s.State); err == nil {
			moved, err = s.judge(d, length, alpha)
		}
	}
	return moved, err
}

// judge moves to the trial point, which lies length along d, if it does what a
// step of alpha along the Newton direction should.
func (s *solver) judge(d *eqsolver.Direction, length, alpha float64) (moved bool, err error) {
	here, trial := pair{s.Violation, s.F}, pair{s.Trial.Violation - s.noise.theta, s.Trial.F - s.noise.f}
	if !(trial.theta <= s.thetaMax) || !s.filter.admits(trial) {
		return false, nil
	}
	switching := s.slope < 0 && alpha*math.Pow(-s.slope, powerF) > math.Pow(here.theta, powerTheta) // (19)
	armijo := trial.f <= here.f+etaF*alpha*s.slope                                                  // (20)
	if switching && here.theta <= s.thetaMin {
		if !armijo {
			return false, nil
		}
	} else if here.envelope().dominates(trial) || here.theta == 0 && trial.f > here.f { // (18)
		return false, nil
	}
	if moved, err = s.Accept(d, length); moved && (!switching || !armijo) {
		s.filter.add(here.envelope())
	}
	return moved, err
}
