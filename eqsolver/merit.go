package eqsolver

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

const (
	// penaltyMargin is by how much a falling penalty stays above |y|, under
	// which the merit function would not be exact.
	penaltyMargin = 1.1
	penaltyDecay  = 0.1
)

// merit is the paper's Phi = f + nu|c|, with its penalty nu.
type merit struct {
	penalty float64
	// falling lets nu follow y down. In the paper it only rises, and one large
	// value holds all later steps close to the rows.
	falling bool

	// Of the direction under trial:
	f, violation float64 // at its foot
	gd           float64 // g'd
	fall         float64 // |c| - |c + Ad|
	slack        float64 // what rounding may add to Phi
}

// raisePenalty makes d a direction of descent. Where a dual shift keeps d from
// meeting the linearized rows, the fall in violation stands in for |c|.
func (m *merit) raisePenalty(s *State, d *Direction) {
	m.f, m.violation, m.slack = s.F, s.Violation, 0
	m.gd, m.fall = floats.Dot(s.G, d.X), s.Violation-d.Remainder
	if m.falling {
		m.penalty = max(penaltyDecay*m.penalty, penaltyMargin*normOfSum(s.Y, d.Y)+theta)
	}
	curvature := max(0, d.Curvature) / 2
	if m.fall > 0 && -m.gd+m.penalty*m.fall < curvature+sigma*m.penalty*m.fall { // (2.4)
		m.penalty = (m.gd+curvature)/((1-sigma)*m.fall) + theta // (2.6)
	}
	s.Log.Penalty = m.penalty
}

// slope returns the directional derivative of Phi.
func (m *merit) slope() float64 { return m.gd - m.penalty*m.fall }

// demand returns the fall that (2.7) asks of a step of length alpha.
func (m *merit) demand(alpha float64) float64 { return alpha * eta * max(0, -m.slope()) }

// accepts is the test of (2.7) for a trial point alpha along the direction.
func (m *merit) accepts(t *Trial, alpha float64) bool {
	return t.F+m.penalty*t.Violation <= m.f+m.penalty*m.violation-m.demand(alpha)+m.slack
}

func normOfSum(a, b []float64) float64 {
	var sum float64
	for i, v := range a {
		sum += (v + b[i]) * (v + b[i])
	}
	return math.Sqrt(sum)
}
