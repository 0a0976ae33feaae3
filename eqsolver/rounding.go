package eqsolver

import "math"

// roundingMargin is the multiple of the estimated noise that (2.7) forgives.
const roundingMargin = 10

// allowRounding widens (2.7) by the noise in f and c. Near a solution the fall
// that a Newton step promises is the square of the residual, so it is lost in
// rounding long before the residual is. It reports whether the noise is large
// enough, beside that fall, to have decided the test.
func (m *merit) allowRounding(s *State) bool {
	f, violation := s.Noise()
	m.slack, m.slackC = roundingMargin*f, roundingMargin*violation
	// Cancellation inside f is invisible to the estimate; a promise this small
	// cannot be checked against it.
	if band := 1e-12 * max(1, math.Abs(m.f)); -m.slope() < band {
		m.slack = max(m.slack, band)
	}
	return -m.slope() < 1e3*(m.slack+m.penalty*m.slackC)
}
