package barrier

import (
	"errors"
	"slices"

	"github.com/interior/interior/barrier/internal/mu"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

// chooseUnits gives the problem its units for an attempt from the user's point x.
// A warm start keeps those of the solve before, if there was one.
func (m *mainPhase) chooseUnits(x []float64, t tactic) error {
	d, u := &m.it.Form.Description, &m.units
	switch s := m.options.Scaling; {
	case s != nil:
		u.Reset(d.Size())
		u.Adopt(s.Objective, s.Rows, s.Variables)
	case !m.options.scaled:
		u.Reset(d.Size())
	case t.warm != nil && m.fitted:
	case t.warm != nil:
		if err := u.Fit(d, d.Start, m.probe); err != nil {
			return err
		}
		if err := u.Refit(d, x, m.probe); err != nil {
			return err
		}
	default:
		if err := u.Fit(d, x, m.probe); err != nil {
			return err
		}
	}
	m.fitted = m.options.scaled
	m.functions.SetUnits(u.Variables)
	m.it.Form.Rescale(u.Objective, u.Rows, u.Variables)
	return nil
}

// probe implements [scaling.Probe].
func (m *mainPhase) probe(x []float64) (*nlp.Evaluation, error) {
	m.functions.SetUnits(m.units.Variables)
	at, err := m.it.Form.Probe(x)
	if errors.Is(err, nlp.ErrUndefined) {
		return nil, nil
	}
	return at, err
}

// capUnits keeps the functions from being too steep at the iterate.
func (m *mainPhase) capUnits() error {
	_, at, err := m.it.Form.UserDerivatives(m.it.X)
	if err == nil {
		m.units.Cap(&m.it.Form.Description, at)
	}
	return err
}

// refit revises the units at the iterate, and carries it over to them.
func (m *mainPhase) refit() error {
	f, u := m.it.Form, &m.units
	before := u.Objective
	if err := u.Refit(&f.Description, slices.Clone(f.UserPoint(m.it.X)), m.probe); err != nil {
		return err
	}
	u.KeepObjective(m.judge.LeastObjectiveUnit() * before)
	if err := m.capUnits(); err != nil {
		return err
	}
	m.functions.SetUnits(u.Variables)
	changed, err := m.it.Rescale(u.Objective, u.Rows, u.Variables)
	if m.judge.AfterRefit(changed); changed && err == nil {
		m.ledger.Notice(solvelog.Rescaled, "the point shows that the units were wrong; they are fitted again")
		m.problem.secant.reset()
		m.mu.Begin(min(m.mu.Value()*before/u.Objective, max(m.mu.Value(), mu.Initial)))
		m.restart(m.mu.Adaptive())
	}
	return err
}
