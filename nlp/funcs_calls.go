package nlp

import (
	"context"
	"sync/atomic"
)

// meter counts the calls of the user's functions, and refuses those that a
// solve does not allow.
type meter struct {
	ctx   context.Context // nil before the first solve
	limit int64
	calls atomic.Int64
}

func (m *meter) begin(ctx context.Context, limit int) {
	if m.begun() {
		m.calls.Store(0)
	}
	m.ctx, m.limit = ctx, int64(limit)
}

func (m *meter) begun() bool { return m.ctx != nil }

// admit counts one more call, or says why it must not be made. Any number of
// goroutines may ask at once.
func (m *meter) admit() error {
	if m.begun() && m.ctx.Err() != nil {
		return m.ctx.Err()
	}
	if m.calls.Add(1) > m.limit && m.limit > 0 {
		m.calls.Add(-1)
		return ErrCallLimit
	}
	return nil
}

// Begin implements [BlackBoxEvaluator].
func (e *funcsEvaluator) Begin(ctx context.Context, limit int) {
	e.meter.begin(ctx, limit)
	e.known = false
	e.SetUnits(nil)
}

// Calls implements [BlackBoxEvaluator].
func (e *funcsEvaluator) Calls() int { return int(e.meter.calls.Load()) }

// SetUnits implements [BlackBoxEvaluator].
func (e *funcsEvaluator) SetUnits(units []float64) {
	e.box().SetUnits(units, e.p.Start)
	for _, d := range e.differences {
		if e.meter.begun() {
			d.jacobian.Follow()
		}
	}
}
