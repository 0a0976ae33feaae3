package iterate

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Rescale gives the form new units, as [standard.Form.Rescale] takes them, and
// carries the point over. It reports whether any has changed.
func (p *Point) Rescale(objective float64, rows, variables []float64) (changed bool, err error) {
	f := p.Form
	growth := p.workspace()[:len(p.X)] // of each variable's unit
	scale := 1 / (objective * math.Abs(f.ObjectiveScale))
	changed = scale != 1
	for j, user := range f.Free {
		growth[j] = variables[user] / f.Unit[j]
		changed = changed || growth[j] != 1
	}
	for k, i := range f.SlackRows {
		growth[len(f.Free)+k] = rows[f.Rows[i]] * f.RowScale[i]
	}
	for i, user := range f.Rows {
		row := rows[user] * f.RowScale[i]
		p.Y[i] *= scale * row
		changed = changed || row != 1
	}
	if !changed {
		return false, nil
	}
	floats.Div(p.X, growth)
	for k, b := range p.Bounds.list {
		p.Bounds.z[k] *= scale * growth[b.variable()]
	}
	p.Bounds.reach = laterReach
	f.Rescale(objective, rows, variables)
	p.Bounds.locate(f, p.X)
	return true, p.assess()
}
