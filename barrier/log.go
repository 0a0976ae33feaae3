package barrier

import (
	"context"

	"github.com/interior/interior/barrier/internal/report"
	"github.com/interior/interior/barrier/internal/standard"
	"github.com/interior/interior/nlp"
)

// subject describes the problem p, which m solves, for the log.
func (m *mainPhase) subject(p nlp.Problem) *report.Subject {
	f := m.it.Form
	s := &report.Subject{
		Problem: p, Description: &f.Description, Evaluator: m.functions.User,
		Free: f.Free, Rows: f.Rows, HessianNonzeros: f.Hessian.Len(),
		ObjectiveUnit: m.units.Objective, RowUnits: m.units.Rows, VariableUnits: m.units.Variables,
	}
	for j := range f.Free {
		if f.Sides(j) != 0 {
			s.Bounded++
		}
	}
	for _, sides := range f.RowSides {
		if sides == standard.Fixed {
			s.Equalities++
		}
	}
	return s
}

func (m *mainPhase) logStart(p nlp.Problem, warm bool) {
	if m.ledger.Logging() {
		m.ledger.LogStart(m.subject(p), m.options.logged(m.problem.secant.source(), warm))
	}
}

func (m *mainPhase) logScaling() {
	if !m.ledger.Logging() {
		return
	}
	if _, at, err := m.it.Form.UserDerivatives(m.it.X); err == nil {
		m.ledger.LogScaling(m.subject(nil), at)
	}
}

func (m *mainPhase) logEnd(ctx context.Context, p nlp.Problem, result *nlp.Result) {
	if !m.ledger.Logging() {
		return
	}
	jacobian := func(a []float64) error { return m.it.Form.Derivatives(make([]float64, len(m.it.X)), a, m.it.X) }
	m.ledger.LogEnd(ctx, m.subject(p), report.System{Backend: &m.inner.backend, Structure: m.problem.structure, Jacobian: jacobian}, result)
}
