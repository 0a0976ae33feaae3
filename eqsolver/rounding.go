package eqsolver

import "math"

const (
	// roundingMargin is the multiple of the estimated noise that (2.7) forgives.
	roundingMargin = 10
	// unverifiable is the relative fall in Phi that cancellation inside f, which
	// no estimate can see, may hide.
	unverifiable = 1e-12
	// decisive is the multiple of the noise above which a promised fall cannot
	// have been lost in it.
	decisive = 1e3
)

// allowRounding widens (2.7) by the noise in f and c. Near a solution the fall
// that a Newton step promises is the square of the residual, so it is lost in
// rounding long before the residual is. It reports whether the noise may have
// decided the test.
func (m *merit) allowRounding(s *State) bool {
	f, violation := s.Noise()
	m.slack = roundingMargin * (f + m.penalty*violation)
	if hidden := unverifiable * max(1, math.Abs(m.f)); -m.slope() < hidden {
		m.slack += hidden
	}
	return -m.slope() < decisive*m.slack
}
