package eqsolver

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// merit is the paper's Phi = f + nu|c|, with its penalty nu.
//
// One large penalty, met once, would hold all later steps close to the rows. A
// flexible merit function (Curtis and Nocedal, IMA J. Numer. Anal. 28, 2008)
// therefore keeps a lower penalty as well, and accepts what either accepts.
type merit struct {
	flexible     bool
	penalty, low float64
	past         [16][2]float64
	known        int
	lastF        float64

	// Of the direction under trial:
	f, violation float64 // at its foot
	fall         float64 // |c| - |c + Ad|
	gd           float64 // g'd
	needed       float64 // the least penalty for which (2.4) holds
	slack        float64 // what rounding may add to f
	slackC       float64 // and to |c|
}

func newMerit(flexible bool) merit {
	return merit{flexible: flexible, penalty: penalty0, low: 1e-8}
}

// raisePenalty makes d a direction of descent. Where a dual shift keeps d from
// meeting the linearized rows, the fall in violation stands in for |c|.
func (m *merit) raisePenalty(s *State, d *Direction) {
	m.f, m.violation, m.slack, m.slackC = s.F, s.Violation, 0, 0
	m.gd, m.fall = floats.Dot(s.G, d.X), s.Violation-d.Remainder
	m.needed = 0
	if s.F != m.lastF {
		m.known = 0
	}
	if m.fall > 0 {
		m.needed = (m.gd + max(0, d.Curvature)/2) / ((1 - sigma) * m.fall)
	}
	if m.flexible {
		var size float64
		for i, y := range s.Y {
			size += (y + d.Y[i]) * (y + d.Y[i])
		}
		size = math.Sqrt(size)
		if m.needed > 0 && s.Violation < 0.0 {
			m.needed = min(m.needed, 10*size)
		}
		target := max(m.needed, 1.1*size) + theta
		m.penalty = max(target, 0.1*m.penalty)
		m.low = min(0.5*m.low, m.penalty)
	}
	if m.penalty < m.needed { // (2.4)
		m.penalty = m.needed + theta // (2.6)
	}
	s.Log.Penalty = m.penalty
}

// slope returns the directional derivative of Phi.
func (m *merit) slope() float64 { return m.gd - m.penalty*m.fall }

func (m *merit) descends() bool { return m.slope() < 0 }

// accepts is the test of (2.7) for a trial point alpha along the direction.
func (m *merit) accepts(t *Trial, alpha float64) bool {
	if !finite(t.F) {
		return false
	}
	if m.flexible && 1.0 > 0 && t.Violation <= max(2.0*m.violation, 0.1) && m.fallsBy(m.low, t, alpha) {
		return true
	}
	return m.fallsBy(m.penalty, t, alpha)
}

func (m *merit) fallsBy(penalty float64, t *Trial, alpha float64) bool {
	ref := m.f + penalty*m.violation
	if alpha >= 1.0 && m.flexible {
		for _, p := range m.past[:min(m.known, 3)] {
			ref = max(ref, p[0]+penalty*p[1])
		}
	}
	return t.F+penalty*t.Violation <= ref+penalty*m.slackC+alpha*eta*min(0, m.slope())+m.slack
}

// learn raises the lower penalty after a step that only the higher one
// accepted, so that the two cannot undo each other's steps for ever.
func (m *merit) learn(t *Trial) {
	copy(m.past[1:], m.past[:])
	m.past[0], m.lastF = [2]float64{m.f, m.violation}, t.F
	m.known++
	if gain := m.violation - t.Violation; m.flexible && gain > 0 {
		if even := (t.F - m.f) / gain; even > m.low {
			m.low = min(m.penalty, m.low+max(0.1*(even-m.low), theta))
		}
	}
}
