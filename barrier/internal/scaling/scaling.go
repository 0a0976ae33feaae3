// Package scaling chooses the units in which the outer loop measures a problem's
// variables, constraints and objective.
package scaling

import (
	"cmp"
	"math"

	"github.com/interior/interior/barrier/internal/vector"
	"github.com/interior/interior/nlp"
)

const (
	// mostGradient is the largest derivative that scaling leaves at the start.
	mostGradient = 100
	// A gradient between leastGradient and flatGradient looks flat, if the
	// objective is at least flatValue times as large.
	leastGradient = 1e-100
	flatGradient  = 1e-6
	flatValue     = 1e-3
	// leastScale keeps one wild derivative from scaling a function away.
	leastScale = 1e-8
	// tellingRoom is the width above which bounds say nothing of a variable's size.
	tellingRoom = 1e5
)

// Units are powers of two, so that scaling loses no digit. The lists are in the
// user's order.
type Units struct {
	Objective       float64
	Rows, Variables []float64
}

// Reset makes every unit of a problem with n variables and m constraints 1.
func (u *Units) Reset(n, m int) {
	if len(u.Variables) != n || len(u.Rows) != m {
		b := make(vector.Block, n+m)
		u.Variables, u.Rows = b.Take(n), b
	}
	u.Objective = 1
	vector.Fill(u.Variables, 1)
	vector.Fill(u.Rows, 1)
}

// Adopt takes the user's scaling factors. A factor of 0 stands for 1.
func (u *Units) Adopt(objective float64, rows, variables []float64) {
	unit := func(factor float64) float64 { return 1 / vector.PowerOfTwo(cmp.Or(factor, 1)) }
	u.Objective = unit(objective)
	for i, factor := range rows {
		u.Rows[i] = unit(factor)
	}
	for j, factor := range variables {
		u.Variables[j] = unit(factor)
	}
}

// FitGradients scales down the objective and each constraint whose gradient by
// the free variables is large. At a cold start it scales up an objective that
// looks flat only for its units.
func (u *Units) FitGradients(d *nlp.Description, free []int32, at *nlp.Evaluation, cold bool) {
	u.Objective = unitFor(u.steepest(free, at))
	if size := max(u.steepest(free, at), math.Abs(at.F)); cold && u.LooksFlat(free, at) && size < flatGradient {
		u.Objective = 1 / vector.PowerOfTwo(1/size)
	}
	isFree := make([]bool, len(u.Variables))
	for _, j := range free {
		isFree[j] = true
	}
	clear(u.Rows)
	for k, entry := range at.Jacobian {
		if i, j := d.Jacobian.Row[k], d.Jacobian.Col[k]; isFree[j] {
			u.Rows[i] = max(u.Rows[i], math.Abs(entry)*u.Variables[j])
		}
	}
	for i, steepest := range u.Rows {
		u.Rows[i] = unitFor(steepest)
	}
}

func (u *Units) steepest(free []int32, at *nlp.Evaluation) (size float64) {
	for _, j := range free {
		size = max(size, math.Abs(at.Gradient[j])*u.Variables[j])
	}
	return size
}

// LooksFlat reports whether the gradient is so small that the solve would end
// at once, wherever it began.
func (u *Units) LooksFlat(free []int32, at *nlp.Evaluation) bool {
	steepest := u.steepest(free, at)
	return steepest > leastGradient && steepest < flatGradient && math.Abs(at.F) > flatValue*steepest
}

// FitVariables measures each variable in units of its size at the start, or of
// a tenth of the room between its bounds, where that is more than 1.
func (u *Units) FitVariables(d *nlp.Description) {
	for j, start := range d.Start {
		size := math.Abs(vector.Clamp(start, d.Lower[j], d.Upper[j]))
		if room := d.Upper[j] - d.Lower[j]; room < tellingRoom {
			size = max(size, room/10)
		}
		u.Variables[j] = vector.PowerOfTwo(max(size, 1))
	}
}

// FitPoint measures the first variables in units of their size in x, where that
// is more than 1, and the objective in units of the given size.
func (u *Units) FitPoint(x []float64, objective float64) {
	u.Objective = vector.PowerOfTwo(objective)
	for j, v := range x {
		u.Variables[j] = vector.PowerOfTwo(max(1, math.Abs(v)))
	}
}

func unitFor(steepest float64) float64 {
	if steepest <= mostGradient {
		return 1
	}
	return 1 / vector.PowerOfTwo(max(leastScale, mostGradient/steepest))
}
