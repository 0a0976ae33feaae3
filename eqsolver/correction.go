package eqsolver

import (
	"context"

	"github.com/interior/interior/linalg"
)

const (
	maxCorrections = 4
	// correctionGain is the share of the violation that a correction may leave
	// if another is to be tried.
	correctionGain = 0.99
)

// Correction makes second-order corrections. A good step along curved rows
// leaves them, and a merit function or filter may refuse it for that alone (the
// Maratos effect). A correction solves the same KKT system for the rows' values
// at the refused point, which bends the step back towards them. The zero value
// is ready to use.
type Correction struct {
	d     Direction
	rows  []float64 // the right-hand side so far
	alpha float64   // the length of the latest trial step
	bar   float64   // the violation that the latest trial point had to beat
	tried int
}

// Begin starts from s's trial point, which lies alpha along the Newton
// direction and was refused.
func (c *Correction) Begin(s *State, alpha float64) {
	c.rows = append(c.rows[:0], s.C...)
	c.alpha, c.tried = alpha, 0
}

// Promising reports whether a further correction is worth its cost.
func (c *Correction) Promising(s *State) bool {
	violation := s.Trial.Violation
	if c.tried == 0 {
		return linalg.Finite(violation) && violation > 0 && violation >= s.Violation
	}
	return c.tried < maxCorrections && violation < correctionGain*c.bar
}

// Try makes the next corrected point s's trial point, and returns the direction
// and length that lead to it.
func (c *Correction) Try(ctx context.Context, s *State) (*Direction, float64, error) {
	for i, left := range s.Trial.C {
		c.rows[i] = c.alpha*c.rows[i] + left
	}
	c.bar = s.Trial.Violation
	c.tried++
	s.Log.Corrections++
	if err := usable(s.kkt.Solve(ctx, &c.d, s.Dual, c.rows)); err != nil {
		return nil, 0, err
	}
	c.alpha = s.MaxStep(&c.d)
	return &c.d, c.alpha, s.Try(&c.d, c.alpha)
}
