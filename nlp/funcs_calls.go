package nlp

import (
	"context"
	"math"
)

// meter counts the calls of the user's functions, and refuses those that a
// solve does not allow.
type meter struct {
	ctx          context.Context // nil before the first solve
	calls, limit int
}

func (m *meter) begin(ctx context.Context, limit int) {
	if m.ctx != nil {
		m.calls = 0
	}
	m.ctx, m.limit = ctx, limit
}

// admit counts one more call, or says why it must not be made.
func (m *meter) admit() error {
	if m.ctx != nil && m.ctx.Err() != nil {
		return m.ctx.Err()
	}
	if m.limit > 0 && m.calls >= m.limit {
		return ErrCallLimit
	}
	m.calls++
	return nil
}

// Begin implements [BlackBoxEvaluator].
func (e *funcsEvaluator) Begin(ctx context.Context, limit int) {
	e.meter.begin(ctx, limit)
	e.SetUnits(nil)
}

// Calls implements [BlackBoxEvaluator].
func (e *funcsEvaluator) Calls() int { return e.meter.calls }

// SetUnits implements [BlackBoxEvaluator].
func (e *funcsEvaluator) SetUnits(units []float64) {
	for j := range e.units {
		if j < len(units) && units[j] > 0 && !math.IsInf(units[j], 0) {
			e.units[j] = units[j]
		} else {
			e.units[j] = e.box().Unit(j, e.p.Start[j])
		}
	}
}
