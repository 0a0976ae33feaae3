package barrier

import (
	"cmp"
	"context"
	"errors"

	"github.com/interior/interior/barrier/internal/iterate"
	"github.com/interior/interior/barrier/internal/mu"
	"github.com/interior/interior/barrier/internal/termination"
	"github.com/interior/interior/barrier/internal/vector"
	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

const (
	// coldPush is how far inside its bounds a variable starts, relative to the
	// size of the bound and to the room between the two.
	coldPush = 1e-2
	// warmPush moves only a variable that rests on its bound, and that by far
	// less than any tolerance.
	warmPush = 1e-14
	// warmMu times a warm start's error is its first mu, up to mostWarmMu.
	warmMu     = 1e-2
	mostWarmMu = 1e-3
	// estimateShift lets y be estimated when the constraints are dependent.
	estimateShift = 1e-8
)

// start makes the first iterate of an attempt.
func (m *mainPhase) start(ctx context.Context, t tactic) error {
	// A quadratic program that needs a deeper start gets Mehrotra's.
	t.push.Deep = t.push.Deep && !m.it.Form.Description.Quadratic
	if err := m.placeAndScale(t); err != nil {
		return err
	}
	if err := m.it.PlaceSlacks(t.push); err != nil {
		return err
	}
	m.problem.secant.reset()
	if t.warm != nil {
		return m.warmMultipliers(t.warm)
	}
	z, err := m.it.StartBoundMultipliers()
	if err != nil {
		return err
	}
	m.mu.Begin(cmp.Or(t.mu, mu.Initial*z))
	return m.estimateMultipliers(ctx)
}

// placeAndScale chooses the units, and the variables' start in them.
func (m *mainPhase) placeAndScale(t tactic) error {
	f, u := m.it.Form, &m.units
	from := f.Description.Start
	if t.from != nil {
		from = t.from.X
	}
	if err := m.chooseUnits(from, t); err != nil {
		return err
	}
	fault, err := m.it.PlaceVariables(from, t.push)
	switch {
	case errors.Is(err, iterate.ErrNoStart):
		return termination.NoStart(fault)
	case err != nil:
		return err
	case fault != "":
		m.ledger.Notice(solvelog.StartMoved, fault+" at the start; beginning from a point nearby")
	}
	if m.fitted {
		err = m.capUnits()
		f.Rescale(u.Objective, u.Rows, u.Variables)
	}
	return err
}

// warmMultipliers takes the multipliers from an earlier result. A point that is
// still optimal is left exactly as it is.
func (m *mainPhase) warmMultipliers(from *nlp.Point) error {
	m.mu.Begin(m.mu.Least())
	if err := m.it.AdoptMultipliers(from, m.mu.Value()); err != nil || m.judge.Converged() {
		return err
	}
	suited := vector.Clamp(warmMu*max(m.it.Violation, m.it.Stationarity), m.mu.Least(), mostWarmMu)
	m.mu.Begin(cmp.Or(m.options.InitialMu, suited))
	return m.it.Recenter(m.mu.Value())
}

// estimateMultipliers gives y its first value.
func (m *mainPhase) estimateMultipliers(ctx context.Context) error {
	it, f := m.it, m.it.Form
	if published := m.options.published; published != nil {
		return it.FillY(published.InitialMultiplier())
	}
	if err := it.ClearY(m.mu.Value()); err != nil {
		return err
	}
	// Neither a quadratic program's Hessian nor an approximate one depends on y.
	if !m.options.uses(MultiplierEstimate) || f.Description.Quadratic || m.problem.secant != nil ||
		len(it.Y) == len(f.SlackRows) || len(it.Y) > len(it.X) || it.Stationarity == 0 {
		return nil
	}
	if m.judge.Unranked() {
		m.keep() // in case this first factorization is cut short
	}
	return m.fitMultipliers(ctx)
}

// fitMultipliers moves y to the least-squares solution of g + A'y - z = 0, so
// that the first Hessian sees the curvature of the constraints.
func (m *mainPhase) fitMultipliers(ctx context.Context) error {
	it, structure, kkt := m.it, m.problem.structure, m.inner.kkt
	b := make(vector.Block, structure.W.Len()+structure.A.Len()+len(it.X)+len(it.Y))
	matrix := linalg.Matrix{W: b.Take(structure.W.Len()), A: b.Take(structure.A.Len()), Shift: 1, DualShift: estimateShift}
	if err := it.Form.Derivatives(b.Take(len(it.X)), matrix.A, it.X); err != nil {
		return err
	}
	inertia, err := kkt.Factor(ctx, matrix)
	if err != nil || !inertia.Right(len(it.X), len(it.Y)) {
		return err
	}
	var d eqsolver.Direction
	if err := kkt.Solve(ctx, &d, it.Dual, b); err != nil || linalg.MaxNorm(d.Y) > iterate.MostMultiplier {
		return ctx.Err() // The solve can do without an estimate.
	}
	return it.MoveY(d.Y, m.mu.Value())
}
