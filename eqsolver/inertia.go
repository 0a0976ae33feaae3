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
	shift, dualShift float64 // of the current matrix
	least, prox      float64
	lastShift        float64 // the latest that was not 0
	shifted          int     // steps in a row with a shift
	lucky            int     // steps in a row whose first shift sufficed
	tries            int     // shifts tried in this step
	dependent        int     // steps in a row with a dual shift
}

// Factor loads s's Hessian, adds least to its diagonal, and factors the KKT
// matrix with what further shifts the right inertia needs.
func (c *InertiaCorrection) Factor(ctx context.Context, s *State, least float64) error {
	if err := s.LoadHessian(); err != nil {
		return err
	}
	c.shifted, c.dependent = streak(c.shifted, c.shift > 0), streak(c.dependent, c.dualShift > 0)
	c.lucky = streak(c.lucky, c.tries == 1)
	c.least, c.shift, c.dualShift, c.tries = least, 0, 0, 0
	// A need that has lasted will most likely last, and a guess saves a
	// factorization. Every few steps the guess is put to the test.
	if h := 3; c.shifted%(h+1) == h {
		c.raiseShift()
	}
	if c.dependent%(4*habit) >= habit || len(s.C) > len(s.X) {
		c.dualShift = leastDualShift
	} else if size := maxNorm(s.Y); size > 1e4 {
		c.prox = 1e-11 / size
	} else {
		c.prox = 0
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
		inertia, err := s.factor(ctx, c.least+c.shift, max(c.prox, c.dualShift))
		switch {
		case err != nil:
			return err
		case inertia.Right(n, m):
			s.Log.CurvatureShift = c.shift
			if c.shift > 0 {
				c.lastShift = c.shift
			}
			return nil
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
	case c.tries == 2 && c.shift*shiftGrowth < c.lastShift:
		c.shift = c.lastShift / 2
	case c.shift == 0 && c.lastShift == 0:
		c.shift = firstShift
	case c.shift == 0:
		c.shift = max(leastShift, c.lastShift*math.Pow(0.3333, 1+1.0*float64(min(c.lucky, 4))))
	case c.lastShift == 0 || c.shift > 1e5*c.lastShift:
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
	s.Log.Shift, s.Log.DualShift = shift, dualShift
	if errors.Is(err, linalg.ErrNotFinite) {
		err = fmt.Errorf("%w: %w", ErrStalled, err)
	}
	return inertia, err
}
