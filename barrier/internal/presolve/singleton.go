package presolve

import (
	"math"
	"slices"

	"github.com/interior/interior/barrier/internal/vector"
	"github.com/interior/interior/linalg"
)

// One sweep over the rows follows a chain of plain rows that lie in order; each link
// through another row needs a sweep of its own. A problem gets leastSweeps, and more
// while they visit at most cheapEntries entries in all.
const (
	leastSweeps  = 8
	cheapEntries = 100_000
)

// singleton is a row that became bounds of its one variable that was not fixed.
type singleton struct {
	row, variable int32
	slope         float64
	supplied      sides // of the variable's
	// holds says that the row holds the variable at the point last restored, and
	// multiplier is the row's there.
	holds      bool
	multiplier float64
}

// propagate turns rows on one variable into bounds, for as long as that fixes more
// variables. It reports whether it found no conflict.
func (r *reduction) propagate() bool {
	m := int32(len(r.user.RowLower))
	for sweep := range max(leastSweeps, cheapEntries/(int(m)+r.user.Jacobian.Len())) {
		before := len(r.singletons)
		r.pending = r.pending[:0]
		for k := range m {
			i := k
			if sweep%2 == 1 {
				i = m - 1 - k
			}
			if !r.rows.free(i) && !r.visit(i) {
				return false
			}
		}
		if len(r.pending) > 0 && !r.probeRows() {
			return false
		}
		if !slices.ContainsFunc(r.singletons[before:], func(s singleton) bool { return r.variables.fixed(s.variable) }) {
			break
		}
	}
	return true
}

// visit removes row i if it is plain and has at most one variable left.
func (r *reduction) visit(i int32) bool {
	only := int32(-1)
	for _, j := range r.user.Jacobian.Col[r.starts[i]:r.starts[i+1]] {
		if !r.variables.fixed(j) {
			if only >= 0 {
				return true
			}
			only = j
		}
	}
	variables, coefficients, _, plain := r.graph.LinearPart(int(i))
	if !plain {
		if only >= 0 && r.graph.AffineIn(int(i), int(only)) {
			r.pending = append(r.pending, singleton{row: i, variable: only})
		}
		return true
	}
	if k := slices.Index(variables, only); k >= 0 && coefficients[k] != 0 {
		return r.bound(singleton{row: i, variable: only, slope: coefficients[k]}, r.fixedPart(i))
	}
	return r.dropConstant(i)
}

func (r *reduction) dropConstant(i int32) bool {
	value := r.fixedPart(i)
	if !linalg.Finite(value.value) {
		return true
	}
	if r.collides(conflict{row: i, variable: -1, into: -1, slope: 1}, r.rows.at(i), interval{value, value}) {
		return false
	}
	r.rows.release(i)
	r.constants = append(r.constants, int(i))
	return true
}

// bound replaces a row that is slope x + offset by bounds on x.
func (r *reduction) bound(s singleton, offset number) bool {
	row := r.rows.at(s.row)
	b := row.solve(s.slope, offset)
	if !linalg.Finite(s.slope) || s.slope == 0 || !r.usable(b, row) {
		return true
	}
	if r.collides(conflict{row: s.row, variable: s.variable, into: -1, slope: s.slope}, b, r.variables.at(s.variable)) {
		return false
	}
	s.supplied = r.variables.tighten(s.variable, b)
	r.singletons = append(r.singletons, s)
	r.rows.release(s.row)
	return true
}

// probeRows finds the slopes and offsets of the pending rows, which hold parameters
// or functions of fixed variables, by evaluating them. Their variables lie as near
// to 0 as they may, so that the offsets lose no digits.
func (r *reduction) probeRows() bool {
	p, v := &r.probe, &r.variables
	x := r.start(p.point(r.user))
	for _, s := range r.pending {
		x[s.variable] = vector.Clamp(0, v.lower[s.variable], v.upper[s.variable])
	}
	if !p.value(r.graph, x) || !p.differentiate(r.graph, x) {
		return true
	}
	for _, s := range r.pending {
		offset := given(p.at.C[s.row])
		for k := r.starts[s.row]; k < r.starts[s.row+1]; k++ {
			j, slope := r.user.Jacobian.Col[k], p.at.Jacobian[k]
			if j == s.variable {
				s.slope, offset = slope, offset.plus(given(-slope*x[j]))
			} else if term := v.at(j).lower.times(slope); !math.IsNaN(term.size) {
				offset = offset.plus(number{size: term.size, noise: term.noise})
			}
		}
		if !r.bound(s, offset) {
			return false
		}
	}
	return true
}

// start sets x to the user's start, inside the bounds as they are now.
func (r *reduction) start(x []float64) []float64 {
	for j, v := range r.user.Start {
		x[j] = vector.Clamp(v, r.variables.lower[j], r.variables.upper[j])
	}
	return x
}
