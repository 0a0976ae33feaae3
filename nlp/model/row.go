package model

import (
	"fmt"
	"math"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/internal/flat"
)

// Row is a constraint of a model.
type Row struct {
	model *Model
	index int
}

// Equal adds the row e = value.
func (m *Model) Equal(name string, e Expr, value float64) Row {
	return m.Between(name, e, value, value)
}

// AtLeast adds the row e >= lower.
func (m *Model) AtLeast(name string, e Expr, lower float64) Row {
	return m.Between(name, e, lower, math.Inf(1))
}

// AtMost adds the row e <= upper.
func (m *Model) AtMost(name string, e Expr, upper float64) Row {
	return m.Between(name, e, math.Inf(-1), upper)
}

// Between adds the row lower <= e <= upper. Either bound may be infinite. The
// name appears in messages and logs; it may be empty, and need not be unique.
func (m *Model) Between(name string, e Expr, lower, upper float64) Row {
	p, i := &m.problem, len(m.rowNames)
	m.rowNames = flat.Push(m.rowNames, name)
	if err := m.check(e); err != nil {
		m.fail(fmt.Errorf("row %s %w", nlp.Description{Names: (*names)(m)}.RowName(i), err))
		e = Const(0)
	}
	p.Rows = flat.Push(p.Rows, m.keep(e))
	p.Data.RowLower, p.Data.RowUpper = flat.Push(p.Data.RowLower, lower), flat.Push(p.Data.RowUpper, upper)
	return Row{m, i}
}

// Index returns the row's place among the model's rows, which are counted from
// 0 in the order they were added.
func (r Row) Index() int { return r.index }

// SetBounds changes the row's bounds. Nothing is compiled again.
func (r Row) SetBounds(lower, upper float64) {
	if r.model == nil {
		panic("model: SetBounds on a Row that no Model made")
	}
	p := &r.model.problem
	p.Unshare()
	p.Data.RowLower[r.index], p.Data.RowUpper[r.index] = lower, upper
}

// Value returns the value of the row's expression in a result, or NaN if the
// result has no such row or is one that [Expr.Value] refuses.
func (r Row) Value(result *nlp.Result) float64 {
	if !r.model.accepts(result) || r.index >= len(result.C) {
		return math.NaN()
	}
	return result.C[r.index]
}

// Multiplier returns the row's multiplier in a result, or NaN as for [Row.Value].
// Raising the row's active bound by a small t changes the minimum
// by -t times the multiplier, or the maximum by +t times it.
func (r Row) Multiplier(result *nlp.Result) float64 {
	if !r.model.accepts(result) || r.index >= len(result.Y) {
		return math.NaN()
	}
	return result.Y[r.index]
}
