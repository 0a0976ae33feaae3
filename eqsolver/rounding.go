package eqsolver

import "math"

// roundingMargin is the multiple of the estimated noise that (2.7) forgives.
const roundingMargin = 10

// allowRounding widens (2.7) by the noise in f and c. Near a solution the fall
// that a Newton step promises is the square of the residual, so it is lost in
// rounding long before the residual is. It reports whether the noise is large
// enough, beside that fall, to have decided the test.
func (m *merit) allowRounding(s *State, seen float64) bool {
	f, violation := s.Noise()
	m.slack, m.slackC = max(seen, roundingMargin*f), roundingMargin*violation
	// Cancellation inside f is invisible to the estimate; a promise this small
	// cannot be checked against it.
	if band := 1e-12 * max(1, math.Abs(m.f)); -m.slope() < band {
		m.slack = max(m.slack, band)
	}
	return -m.slope() < 1e3*(m.slack+m.penalty*m.slackC)
}

type noise struct {
	level, rise float64
}

func (n *noise) observe(m *merit, t *Trial, backtracks int) bool {
	before := n.rise
	n.rise = t.F - m.f + m.penalty*(t.Violation-m.violation)
	if backtracks < 4 || n.rise < 0.7*before || !(n.rise < 1e-5*math.Abs(m.f)) || 4*n.rise <= n.level {
		return false
	}
	n.level = 4 * n.rise
	return true
}
