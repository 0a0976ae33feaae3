package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp/solvelog"
)

// conflict returns an irreducible set of bounds that cannot all hold, or nil. c
// has the rows' values at the probe's point. A set of linear rows is a proof
// wherever that point is. Curved ones count only if the violation is least there,
// and the set then lies among the bounds that are violated or active.
func (p *probe) conflict(c []float64, least bool) []solvelog.Bound {
	const active, stationary, farMove = 1e-3, 1e-4, 1e3
	all, curvedRows := p.inequalities(c), p.curvedRows()
	curved := func(e inequality) bool { return e.row && curvedRows[e.index] }
	idle := func(e inequality) bool { return e.slack > active }
	without := func(list []inequality, drop func(inequality) bool) []inequality {
		return slices.DeleteFunc(slices.Clone(list), drop)
	}
	proven := func(sum *combination) bool { return sum.proof() != nil }
	linear := without(all, curved)
	for _, candidates := range [][]inequality{without(linear, idle), linear} {
		if set := farkas(p.stopped, len(p.x), candidates, proven).proof(); set != nil {
			return p.bounds(set)
		}
	}
	if !least || len(linear) == len(all) {
		return nil
	}
	sum := farkas(p.stopped, len(p.x), without(all, idle), func(sum *combination) bool { return sum.cancels(stationary / 100) })
	// Where a row's gradient vanishes nothing cancels, yet only a move far beyond
	// the variables' sizes would meet it.
	if sum.cancels(stationary) || sum.leastMove() > farMove {
		if set, _ := sum.heavierThan(1e-7); slices.ContainsFunc(set, curved) {
			return p.bounds(set)
		}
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
