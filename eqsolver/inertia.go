package eqsolver

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/interior/interior/linalg"
)

// The search for a shift follows Algorithm IC of Wächter and Biegler,
// Math. Program. 106 (2006).
const (
	firstShift  = 1e-4
	leastShift  = 1e-20
	mostShift   = 1e40
	firstGrowth = 100
	shiftGrowth = 8
	shiftDecay  = 1.0 / 3
	// mostDecays caps the power of shiftDecay, which rises by one for each step
	// in a row whose first shift sufficed.
	mostDecays = 5

	leastDualShift  = 1e-9
	mostDualShift   = 1e-3
	dualShiftGrowth = 100

	// habit is the number of steps in a row that must need a shift before the
	// next one skips the attempt without it.
	habit = 3
)

// InertiaCorrection shifts the Hessian only until the KKT matrix has the
// inertia (n, m, 0). That is less than -lambda_min(H), because H need be
// positive only on the null space of A. Where A has lost rank, it shifts the
// rows too. The zero value is ready to use; it remembers the last shift, from
// which the next search starts.
type InertiaCorrection struct {
	shift, dualShift float64 // what the current matrix needs
	least, leastDual float64 // and what it gets in any case
	tries            int     // shifts tried for it

	multipliers multiplierDamping
	exact       bool    // the Gauss-Newton matrix may not stand in for the Hessian
	lastShift   float64 // the latest that was not 0
	// The number of steps in a row:
	shifted   int // with a shift
	lucky     int // whose first shift sufficed
	dependent int // with a dual shift
}

// Factor loads s's Hessian, adds least to its diagonal, and factors the KKT
// matrix with what further shifts the right inertia needs.
func (c *InertiaCorrection) Factor(ctx context.Context, s *State, least float64) error {
	return c.regularize(ctx, s, least, s.Residual())
}

// regularize is Factor with the error for the multipliers' damping. 0 turns that off.
func (c *InertiaCorrection) regularize(ctx context.Context, s *State, least, residual float64) error {
	if err := s.LoadHessian(); err != nil {
		return err
	}
	c.shifted, c.lucky = streak(c.shifted, c.shift > 0), streak(c.lucky, c.tries == 1)
	c.dependent = streak(c.dependent, c.dualShift > 0)
	c.least, c.leastDual = least, c.multipliers.shift(s.Y, residual, c.shift > 0, s.remainder)
	c.shift, c.dualShift, c.tries = 0, 0, 0
	// A need that has lasted will most likely last, and a guess saves a
	// factorization. Every few steps the guess is put to the test.
	if c.shifted%(habit+1) == habit && !s.offersGaussNewton() {
		c.raiseShift()
	}
	if c.dependent%(4*habit) >= habit || len(s.C) > len(s.X) {
		c.dualShift = leastDualShift
	}
	return c.search(ctx, s)
}

// Direction sets d as [State.Advised] does, after Factor. While the matrix
// proves too close to singular to solve, it shifts further and factors again.
func (c *InertiaCorrection) Direction(ctx context.Context, s *State, d *Direction) error {
	for {
		err := s.Advised(ctx, d)
		if !errors.Is(err, linalg.ErrInaccurate) && !errors.Is(err, linalg.ErrNotFinite) {
			return err
		}
		c.treatSingular(s)
		if err := c.search(ctx, s); err != nil {
			return err
		}
	}
}

func (c *InertiaCorrection) search(ctx context.Context, s *State) error {
	n, m := len(s.X), len(s.C)
	for c.shift <= mostShift {
		inertia, err := s.factor(ctx, c.least+c.shift, max(c.leastDual, c.dualShift))
		switch {
		case err != nil:
			return err
		case inertia.Right(n, m):
			s.Log.CurvatureShift, s.Log.DualShift = c.shift, c.dualShift
			s.kkt.stabilized = c.dualShift == 0
			if c.shift > 0 {
				c.lastShift = c.shift
			}
			return nil
		case inertia.Negative > m && !c.exact && s.offersGaussNewton():
			if err := s.loadGaussNewton(); err != nil {
				return err
			}
			c.least = max(c.least, marquardtShare*math.Abs(s.F))
		case inertia.Negative > m:
			c.raiseShift()
		default:
			c.treatSingular(s)
		}
	}
	return fmt.Errorf("%w: no shift gives the KKT matrix the right inertia", ErrStalled)
}

// treatSingular blames dependent rows first, and then a singular Hessian too.
func (c *InertiaCorrection) treatSingular(s *State) {
	if len(s.C) > 0 && c.dualShift == 0 {
		c.dualShift = leastDualShift
		return
	}
	if c.shift > 0 {
		c.dualShift = min(dualShiftGrowth*c.dualShift, mostDualShift)
	}
	c.raiseShift()
}

func (c *InertiaCorrection) raiseShift() {
	c.tries++
	switch {
	case c.shift == 0 && c.lastShift == 0:
		c.shift = firstShift
	case c.shift == 0:
		c.shift = max(leastShift, c.lastShift*math.Pow(shiftDecay, float64(min(1+c.lucky, mostDecays))))
	case c.tries == 2 && shiftGrowth*c.shift < c.lastShift: // The decay was too bold.
		c.shift = c.lastShift / 2
	case c.lastShift == 0 || c.shift > 1e5*c.lastShift: // The last shift is no guide.
		c.shift *= firstGrowth
	default:
		c.shift *= shiftGrowth
	}
}

func streak(length int, goesOn bool) int {
	if goesOn {
		return length + 1
	}
	return 0
}

// factor factors the current KKT matrix with the given shifts, and logs it.
func (s *State) factor(ctx context.Context, shift, dualShift float64) (linalg.Inertia, error) {
	inertia, err := s.kkt.Factor(ctx, linalg.Matrix{W: s.H, A: s.A, Shift: shift, DualShift: dualShift})
	if s.Log.Factorizations == 0 {
		s.Log.Inertia = inertia
	}
	s.Log.Factorizations++
	s.Log.Shift = shift
	return inertia, usable(err)
}
