package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp/solvelog"
)

// localConflict returns an irreducible set of bounds that cannot all hold, or nil.
// The violation is least at the probe's point, where the rows' values are c, so
// the set lies among the bounds that are violated or active there.
func (p *probe) localConflict(c []float64) []solvelog.Bound {
	const active, stationary, farMove = 1e-3, 1e-4, 1e3
	near := slices.DeleteFunc(p.inequalities(c), func(e inequality) bool { return e.slack > active })
	// Where a row's gradient vanishes nothing cancels, yet only a move far beyond
	// the variables' sizes would meet it.
	if sum := farkas(p.stopped, len(p.x), near, stationary/100); sum.cancels(stationary) || sum.leastMove() > farMove {
		return p.bounds(sum.weighty())
	}
	return nil
}

// linearConflict is localConflict for any point, among the bounds of the
// variables and of the linear rows.
func (p *probe) linearConflict(c []float64) []solvelog.Bound {
	const rounding = 1e-9
	curved := p.curvedRows()
	linear := slices.DeleteFunc(p.inequalities(c), func(e inequality) bool { return e.row && curved[e.index] })
	if sum := farkas(p.stopped, len(p.x), linear, rounding); sum.cancels(rounding) {
		return p.bounds(sum.weighty())
	}
	return nil
}

func (p *probe) bounds(set []inequality) []solvelog.Bound {
	slices.SortFunc(set, func(a, b inequality) int { return cmp.Compare(p.order(a), p.order(b)) })
	var bounds []solvelog.Bound
	for _, e := range set {
		bounds = append(bounds, p.bound(e))
	}
	return bounds
}

// order puts rows before variables, each as the model has them.
func (p *probe) order(e inequality) int {
	if e.row {
		return e.index
	}
	return p.objective() + e.index
}

func (p *probe) bound(e inequality) solvelog.Bound {
	name, lower, upper := p.d.VariableName, p.d.Lower, p.d.Upper
	if e.row {
		name, lower, upper = p.d.RowName, p.d.RowLower, p.d.RowUpper
	}
	b := solvelog.Bound{Name: name(e.index), Row: e.row, Relation: "<=", Value: upper[e.index]}
	if lower[e.index] == upper[e.index] {
		b.Relation = "="
	} else if e.sign < 0 {
		b.Relation, b.Value = ">=", lower[e.index]
	}
	return b
}

// inequalities linearizes every finite bound, in units of the variables' sizes.
func (p *probe) inequalities(c []float64) []inequality {
	const leeway = 1e-10 // lest rounding make repeated rows conflict
	gradients := make([][]term, len(c)+1)
	p.eachDerivative(p.at, func(i, j int, v float64) {
		if v != 0 {
			gradients[i] = append(gradients[i], term{j, v * p.sizes[j]})
		}
	})
	var all []inequality
	add := func(e inequality, value, lower, upper float64) {
		var norm float64
		for _, t := range e.terms {
			norm = math.Hypot(norm, t.value)
		}
		norm = max(norm, 1e-100)
		for k := range e.terms {
			e.terms[k].value /= norm
		}
		for side, slack := range [2]float64{value - lower, upper - value} {
			if e.sign, e.slack = float64(2*side-1), slack/norm+leeway; linalg.Finite(e.slack) && linalg.Finite(norm) {
				all = append(all, e)
			}
		}
	}
	for i, v := range c {
		add(inequality{row: true, index: i, terms: gradients[i]}, v, p.d.RowLower[i], p.d.RowUpper[i])
	}
	for j, x := range p.x {
		add(inequality{index: j, terms: []term{{j, p.sizes[j]}}}, x, p.d.Lower[j], p.d.Upper[j])
	}
	return all
}

// curvedRows marks the rows whose gradients are not the same at another point.
func (p *probe) curvedRows() []bool {
	curved := make([]bool, p.objective())
	if p.d.Quadratic {
		return curved
	}
	other := p.derivatives(p.along(p.inward(), 0.3))
	for k, i := range p.d.Jacobian.Row {
		v := p.at.Jacobian[k]
		curved[i] = curved[i] || other == nil || !(math.Abs(other.Jacobian[k]-v) <= 100*p.d.DerivativeError*math.Abs(v))
	}
	return curved
}
