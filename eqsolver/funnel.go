package eqsolver

const (
	// A step through the funnel may raise the violation by violationGrowth, or to
	// smallViolation if that is more.
	violationGrowth = 2
	smallViolation  = 0.1
	// A step that raises the objective cuts the funnel to funnelReach times the
	// violation, and then by funnelNarrowing.
	funnelReach     = 10
	funnelNarrowing = 0.9
)

// funnel accepts a step that lowers the objective alone, if it keeps near the
// rows. The merit function refuses many good steps along curved rows. So that
// such steps and those back towards the rows cannot undo each other for ever,
// each step that raises the objective narrows the funnel (after Gould and Toint,
// Math. Program. 122, 2010).
type funnel struct {
	width float64
}

func (u *funnel) accepts(m *merit, t *Trial, alpha float64) bool {
	return t.Violation <= min(u.width, max(violationGrowth*m.violation, smallViolation)) && t.F <= m.f-m.demand(alpha)
}

// learn takes in the accepted trial point.
func (u *funnel) learn(m *merit, t *Trial) {
	if t.F > m.f && t.Violation < m.violation {
		u.width = funnelNarrowing * min(u.width, funnelReach*max(m.violation, smallViolation))
	}
}
