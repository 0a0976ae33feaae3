package presolve

import (
	"math"

	"github.com/interior/interior/barrier/internal/vector"
	"github.com/interior/interior/linalg"
)

// substitution is a free variable that only carried a row into the objective.
//
// If t has the cost w, and the slope a in its one row c, then the row's multiplier
// is -w/a, whatever the solution. Adding -w/a (c - bound) to the objective takes t
// out of it, and the row can always be met by choosing t last.
type substitution struct {
	variable int32
	slope    float64
}

// columns describes each variable's part in the rows that are left.
type columns struct {
	count []int32
	rows  []int32 // the exclusive or of their indices: the row, if there is one
	cost  []float64
	queue []int32
}

// substitute removes such variables, and those that become such in turn.
func (r *reduction) substitute() {
	n, c := len(r.user.Start), &r.columns
	variables, costs, _, _ := r.graph.LinearPart(len(r.user.RowLower))
	c.queue = c.queue[:0]
	for k, j := range variables {
		if int(j) < n && costs[k] != 0 && r.variables.free(j) {
			c.queue = append(c.queue, j)
		}
	}
	if len(c.queue) == 0 {
		return
	}
	c.count, c.rows, c.cost = zeroed(c.count, n), zeroed(c.rows, n), zeroed(c.cost, n)
	for i := range int32(len(r.user.RowLower)) {
		if !r.rows.free(i) {
			r.tally(i, 1)
		}
	}
	r.addCosts(int32(len(r.user.RowLower)), 1)
	for k := 0; k < len(c.queue); k++ { //nolint:intrange // the queue grows
		if j := c.queue[k]; c.count[j] == 1 && r.variables.free(j) && r.graph.OnlyLinear(int(j)) {
			r.substituteIn(c.rows[j], j)
		}
	}
}

// tally counts row i in its variables' columns, or with a step of -1 takes it out.
func (r *reduction) tally(i, step int32) {
	for _, j := range r.user.Jacobian.Col[r.starts[i]:r.starts[i+1]] {
		r.columns.count[j] += step
		r.columns.rows[j] ^= i
	}
}

// addCosts adds a multiple of function i's linear part to the costs. What cancels
// to a rounding error is 0.
func (r *reduction) addCosts(i int32, weight float64) {
	cost := r.columns.cost
	variables, coefficients, _, _ := r.graph.LinearPart(int(i))
	for k, j := range variables {
		if term := weight * coefficients[k]; int(j) < len(cost) {
			if cost[j] += term; math.Abs(cost[j]) <= roundings*vector.Epsilon*math.Abs(term) {
				cost[j] = 0
			}
		}
	}
}

func (r *reduction) substituteIn(i, j int32) {
	c, s := &r.columns, substitution{variable: j}
	variables, coefficients, _, _ := r.graph.LinearPart(int(i))
	for k, other := range variables {
		if other == j {
			s.slope = coefficients[k]
		}
	}
	weight, bounds := -c.cost[j]/s.slope, r.rows.at(i)
	target := bounds.lower.value
	if r.sense()*weight > 0 {
		target = bounds.upper.value
	}
	if weight == 0 || !linalg.Finite(weight*target) {
		return
	}
	r.substitutions, r.added = append(r.substitutions, s), append(r.added, addedRow{i, weight, target})
	r.variables.set(j, bothSides, interval{})
	r.rows.release(i)
	r.tally(i, -1)
	r.addCosts(i, weight)
	for _, other := range variables {
		if int(other) < len(c.count) && c.count[other] == 1 {
			c.queue = append(c.queue, other)
		}
	}
}

// solveSubstituted gives the substituted variables the values that meet their rows,
// and brings c, the rows' values at x, into step. It reports whether any moved.
func (r *reduction) solveSubstituted(x, c []float64) (moved bool) {
	if len(r.added) == 0 {
		return false
	}
	moves := r.columns.cost
	clear(moves)
	for k := len(r.added) - 1; k >= 0; k-- {
		row, s := r.added[k], r.substitutions[k]
		variables, coefficients, _, _ := r.graph.LinearPart(int(row.Row))
		for k, j := range variables {
			if int(j) < len(moves) && moves[j] != 0 {
				c[row.Row] += coefficients[k] * moves[j]
			}
		}
		j := s.variable
		if to := vector.Clamp(x[j]+(row.Target-c[row.Row])/s.slope, r.user.Lower[j], r.user.Upper[j]); linalg.Finite(to) && to != x[j] {
			c[row.Row] += s.slope * (to - x[j])
			moves[j], x[j], moved = to-x[j], to, true
		}
	}
	return moved
}
