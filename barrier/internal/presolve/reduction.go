package presolve

import (
	"math"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

// reduction takes rows and variables out of a problem by changing bounds alone: a
// row that goes loses its bounds, and a variable that goes is fixed. The solver
// drops both, so indices, names and patterns stay the user's.
type reduction struct {
	user  *nlp.Description
	graph Graph
	// tolerance is the relative gap between two bounds that is a conflict.
	tolerance float64

	variables, rows intervals
	starts          []int32 // of each row among the Jacobian's entries

	// The steps, each kind in its order, and the kinds in this one.
	singletons    []singleton
	constants     []int // rows
	merges        []merge
	substitutions []substitution
	added         []addedRow // parallel to substitutions
	// conflict, if it has a side, ended the reduction.
	conflict conflict

	probe   probe
	pending []singleton // rows on one variable that need a probe
	table   []bucket
	columns columns
	dense   []float64 // one row; zero between uses
	largest float64   // the largest bound, once it has been needed
}

func (r *reduction) run(user *nlp.Description, graph Graph, tolerance float64) {
	if graph != r.graph {
		r.starts = rowStarts(r.starts, user)
	}
	r.user, r.graph, r.tolerance = user, graph, tolerance
	r.variables.reset(user.Lower, user.Upper)
	r.rows.reset(user.RowLower, user.RowUpper)
	r.singletons, r.merges, r.substitutions, r.added = r.singletons[:0], r.merges[:0], r.substitutions[:0], r.added[:0]
	r.constants, r.conflict, r.largest = r.constants[:0], conflict{}, 0
	if len(user.RowLower) > 0 && r.propagate() && r.mergeTwins() && r.mergeParallel() {
		r.substitute()
	}
}

func rowStarts(room []int32, d *nlp.Description) []int32 {
	if len(d.RowLower) == 0 {
		return room[:0]
	}
	starts := zeroed(room, len(d.RowLower)+1)
	for k, i := range d.Jacobian.Row {
		starts[i+1] = int32(k + 1)
	}
	for i := range d.RowLower {
		starts[i+1] = max(starts[i+1], starts[i])
	}
	return starts
}

// changed reports whether any step was taken. Each releases a row.
func (r *reduction) changed() bool { return r.rows.lowerNoise != nil }

// reduced returns the problem that is left.
func (r *reduction) reduced() Problem {
	p := Problem{*r.user, r.graph}
	d := &p.Description
	d.Lower, d.Upper, d.RowLower, d.RowUpper = r.variables.lower, r.variables.upper, r.rows.lower, r.rows.upper
	if len(r.added) > 0 {
		p.Evaluator = r.graph.WithObjective(r.added)
	}
	d.Quadratic = d.Quadratic || r.changed() && r.quadratic()
	return p
}

// quadratic reports whether a quadratic program is left.
func (r *reduction) quadratic() bool {
	m := len(r.user.RowLower)
	for i := range m {
		if r.graph.Degree(i) > 1 && !r.rows.free(int32(i)) {
			return false
		}
	}
	for _, row := range r.added {
		if r.graph.Degree(int(row.Row)) > 2 {
			return false
		}
	}
	return r.graph.Degree(m) <= 2
}

// sense is -1 if the objective is maximized, and else 1.
func (r *reduction) sense() float64 {
	if r.user.Maximize {
		return -1
	}
	return 1
}

// fixedPart returns the sum of a plain row's constant and of its fixed variables' terms.
func (r *reduction) fixedPart(i int32) number {
	variables, coefficients, constant, _ := r.graph.LinearPart(int(i))
	sum := given(constant)
	for k, j := range variables {
		if r.variables.fixed(j) {
			sum = sum.plus(r.variables.at(j).lower.times(coefficients[k]))
		}
	}
	return sum
}

// usable reports whether b, which was derived from a row's bounds, can stand in for
// them. It cannot if it has overflowed, or if too many digits were lost on the way,
// as they are along an unstable recurrence.
func (r *reduction) usable(b, from interval) bool {
	present := 0
	for _, v := range [...]number{from.lower, from.upper} {
		if linalg.Finite(v.value) {
			present++
		}
	}
	for _, v := range [...]number{b.lower, b.upper} {
		if math.Abs(v.value) < farBound && (v.size == 0 || roundings*v.noise <= r.tolerance*v.size) {
			present--
		}
	}
	return present == 0
}
