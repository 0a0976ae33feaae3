package eqsolver

import (
	"context"

	"gonum.org/v1/gonum/floats"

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
	x     []float64 // workspace
	rows  []float64 // the right-hand side so far
	left  []float64 // the constraints' values at the latest trial point
	alpha float64   // the length of the latest trial step
	bar   float64   // the violation that the latest trial point had to beat
	tried int
}

// Begin starts from s's trial point, which lies alpha along the Newton
// direction and was refused.
func (c *Correction) Begin(s *State, alpha float64) {
	c.rows = append(c.rows[:0], s.C...)
	c.alpha, c.tried = alpha, 0
	c.measure(s)
}

// measure takes the constraints' values at the trial point. Where an [Adjuster] has
// made them all 0, it has only moved their curvature into the objective, and they are
// taken as the step left them.
func (c *Correction) measure(s *State) {
	c.left = append(c.left[:0], s.Trial.C...)
	if _, adjusted := s.problem.(Adjuster); !adjusted || s.Trial.Violation != 0 {
		return
	}
	c.x = append(c.x[:0], s.X...)
	floats.AddScaled(c.x, s.tried.alpha, s.tried.d.X)
	if f, err := s.problem.Values(c.left, c.x); err != nil || !linalg.Finite(f) {
		copy(c.left, s.Trial.C)
	}
}

// Promising reports whether a further correction is worth its cost.
func (c *Correction) Promising(s *State) bool {
	violation := linalg.Norm(c.left)
	if !linalg.Finite(s.Trial.Violation) {
		return false
	}
	if c.tried == 0 {
		return linalg.Finite(violation) && violation > 0 && violation >= s.Violation
	}
	return c.tried < maxCorrections && violation < correctionGain*c.bar
}

// Try makes the next corrected point s's trial point, and returns the direction
// and length that lead to it.
func (c *Correction) Try(ctx context.Context, s *State) (*Direction, float64, error) {
	for i, left := range c.left {
		c.rows[i] = c.alpha*c.rows[i] + left
	}
	c.bar = linalg.Norm(c.left)
	c.tried++
	s.Log.Corrections++
	if err := usable(s.kkt.Solve(ctx, &c.d, s.Dual, c.rows)); err != nil {
		return nil, 0, err
	}
	c.alpha = s.MaxStep(&c.d)
	err := s.Try(&c.d, c.alpha)
	c.measure(s)
	return &c.d, c.alpha, err
}
