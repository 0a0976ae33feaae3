// Package scaling chooses the units in which the outer loop measures a problem's
// variables, constraints and objective.
//
// Multiplying any of them by a constant gives the same problem, so sizes are read
// from data that are multiplied along with it. A variable has the size of its
// start; a function, that of its largest term |J_ij| u_j or of a bound that it must
// reach; and a variable without a start, that at which it would matter in its
// functions, within its bounds. Variables whose sizes are all moderate keep the
// units that they are written in.
package scaling

import (
	"cmp"
	"math"

	"github.com/interior/interior/barrier/internal/vector"
	"github.com/interior/interior/nlp"
)

const (
	// rounds bounds the fits in a row, each with derivatives at a point that the
	// units of the last have placed.
	rounds = 4
	// That point is moved by about probeShare of each variable's size, or by zeroShare
	// of its unit from 0, so that no derivative is 0 by accident.
	probeShare = 0.05
	zeroShare  = 0.3

	// leeway is the ratio within which a unit is as good as another. A model that is
	// well scaled keeps its own.
	leeway = 32
	// mostGradient is the largest derivative that the units may leave.
	mostGradient = 100
	// A start tells no size if it is negligible times less than what matters in the
	// variable's functions.
	negligible = 100
	// Nor does a small one that is under boxShare of its box, or under noise.
	boxShare = 1e-4
	noise    = 1e-20
	// shrunk is the ratio by which a variable must fall short of its unit for a new one.
	shrunk = 1e3
)

// Units are powers of two, so that scaling loses no digit. The lists are in the
// user's order. Other packages only read them.
type Units struct {
	Objective       float64
	Rows, Variables []float64

	fit   fit
	point []float64
}

// Probe returns the functions and their first derivatives at a point inside the
// bounds, or nil if they are undefined there.
type Probe func(x []float64) (*nlp.Evaluation, error)

// Reset makes every unit of a problem with n variables and m constraints 1.
func (u *Units) Reset(n, m int) {
	if len(u.Variables) != n || len(u.Rows) != m {
		b := make(vector.Block, 6*n+2*m)
		u.Variables, u.Rows, u.point = b.Take(n), b.Take(m), b.Take(n)
		u.fit = fit{variables: b.Take(n), rows: b.Take(m), logs: b.Take(n), matters: b.Take(n), count: b}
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

// Fit chooses the units for a solve that starts at the user's point x.
//
// A size that rests on a derivative holds only if the derivative at that size
// confirms it. A nonlinear term overshoots, so later rounds go half the way, and a
// variable that never settles keeps its first guess.
func (u *Units) Fit(d *nlp.Description, x []float64, probe Probe) error {
	u.Reset(d.Size())
	if kept, err := u.keepWritten(d, x, probe); kept || err != nil {
		return err
	}
	for j := range x {
		u.Variables[j] = firstGuess(d, x, j)
	}
	for round := 1; ; round++ {
		for j := range x {
			if u.fit.variables[j] = startSize(d, x, j); round > rounds && u.fit.variables[j] == 0 {
				u.fit.variables[j] = u.Variables[j]
			}
		}
		if defined, err := u.measure(d, x, probe); err != nil || !defined && (round == 1 || round > rounds) {
			return err
		} else if !defined {
			for j := range x {
				u.Variables[j] = firstGuess(d, x, j)
			}
			round = rounds
			continue
		}
		if round > rounds || !u.follow(d, x, round) {
			u.reviseFunctions()
			return nil
		}
	}
}

// follow moves the variables' units towards their fitted sizes, and reports whether
// any has moved.
func (u *Units) follow(d *nlp.Description, x []float64, round int) (moved bool) {
	for j, unit := range u.Variables {
		size := u.fit.variables[j]
		if start := startSize(d, x, j); start != 0 {
			// A small start may only be there to avoid 0.
			if size = min(1, u.fit.matters[j]/negligible); round == 1 && size > start && d.Lower[j] < d.Upper[j] {
				_, most := sizeRange(d.Lower[j], d.Upper[j])
				u.Variables[j] = revised(unit, min(size, most))
			}
			continue
		}
		if revised(unit, size) == unit {
			continue
		}
		switch moved = true; round {
		case 1:
			u.Variables[j] = revised(unit, size)
		case rounds:
			u.Variables[j] = firstGuess(d, x, j)
		default:
			u.Variables[j] = revised(1, math.Sqrt(unit*size))
		}
	}
	return moved
}

// Refit revises the units at the user's point x, which a solve has reached. A
// variable's unit grows with it, and shrinks only if the variable, its start and the
// other terms of its functions are all far smaller.
func (u *Units) Refit(d *nlp.Description, x []float64, probe Probe) error {
	u.placeProbe(d, x, true)
	at, err := probe(u.point)
	if at == nil || err != nil {
		return err
	}
	f := &u.fit
	for j, v := range x {
		f.variables[j] = max(math.Abs(v), math.Abs(d.Start[j]), min(1, u.Variables[j]))
		if d.Lower[j] == d.Upper[j] {
			f.variables[j] = max(math.Abs(v), nothing)
		}
	}
	f.sizeFunctions(d, at)
	f.findMatters(d, at)
	for j, unit := range u.Variables {
		if d.Lower[j] == d.Upper[j] {
			continue
		}
		if size := math.Abs(x[j]); size > unit {
			u.Variables[j], f.variables[j] = revised(unit, size), size
		} else if size = max(f.variables[j], min(f.matters[j], unit)); size < unit/shrunk {
			u.Variables[j], f.variables[j] = revised(1, size), size
		} else {
			f.variables[j] = unit
		}
	}
	f.sizeFunctions(d, at)
	for i, unit := range u.Rows { // A constraint's terms vanish where it is flat, as |x|² is at 0.
		f.rows[i] = max(f.rows[i], min(unit, 1))
	}
	u.reviseFunctions()
	return nil
}

// measure fits the sizes to the derivatives near x, if they are defined there.
func (u *Units) measure(d *nlp.Description, x []float64, probe Probe) (defined bool, err error) {
	u.placeProbe(d, x, false)
	at, err := probe(u.point)
	if at == nil || err != nil {
		return false, err
	}
	u.fit.solve(d, at, u.Variables)
	u.fit.findMatters(d, at)
	return true, nil
}

func (u *Units) reviseFunctions() {
	for i, unit := range u.Rows {
		u.Rows[i] = revised(unit, u.fit.rows[i])
	}
	// An integral's many small terms add up to an objective that needs no other unit.
	u.Objective = revised(u.Objective, vector.Clamp(u.Objective, u.fit.objective, u.fit.total))
}

// nothing is the size of a variable that is fixed at 0.
const nothing = 1e-300

// startSize returns the size that the start tells of variable j, or 0.
func startSize(d *nlp.Description, x []float64, j int) float64 {
	size := math.Abs(x[j])
	switch _, most := sizeRange(d.Lower[j], d.Upper[j]); {
	case d.Lower[j] == d.Upper[j]:
		return max(most, nothing)
	case x[j] < d.Lower[j] || x[j] > d.Upper[j], size < noise, most < farBound && size < min(1.0/leeway, boxShare*most):
		return 0
	}
	return size
}

// firstGuess returns the unit of a variable before any derivative is known.
func firstGuess(d *nlp.Description, x []float64, j int) float64 {
	least, most := sizeRange(d.Lower[j], d.Upper[j])
	return revised(1, cmp.Or(startSize(d, x, j), vector.Clamp(1, least, most)))
}

// sizeRange returns the least and the greatest magnitude between two bounds.
func sizeRange(lower, upper float64) (least, most float64) {
	return max(0, lower, -upper), max(-lower, upper)
}

// placeProbe sets the point at which derivatives are taken: near x, inside the bounds.
// Unless it is to stay near, a variable that is tiny beside its unit moves as 0 does.
func (u *Units) placeProbe(d *nlp.Description, x []float64, near bool) {
	var seed uint32
	for j, v := range x {
		seed = seed*1664525 + 1013904223
		lower, upper, unit := d.Lower[j], d.Upper[j], u.Variables[j]
		v = vector.Clamp(v, lower, upper)
		move := probeShare * min(math.Abs(v), unit)
		if math.Abs(v) < unit/(2*leeway) && (v == 0 || !near) {
			move = zeroShare * unit
		}
		move = min(move, zeroShare*(upper-lower)) * (0.5 + float64(seed>>8)/(1<<24))
		if upper-v < v-lower {
			move = -move
		}
		u.point[j] = v + move
	}
}

// revised returns the power of two nearest to size, unless unit is near enough to it.
func revised(unit, size float64) float64 {
	if !telling(size) || size < leeway*unit && unit < leeway*size {
		return unit
	}
	return vector.PowerOfTwo(size)
}

// Cap raises the unit of each function that is too steep in an evaluation.
func (u *Units) Cap(d *nlp.Description, at *nlp.Evaluation) {
	raise := func(unit *float64, derivative float64, j int32) {
		if size := math.Abs(derivative) * u.Variables[j]; size > mostGradient**unit && telling(size) && d.Lower[j] < d.Upper[j] {
			*unit = vector.PowerOfTwo(size / mostGradient)
		}
	}
	for j, g := range at.Gradient {
		raise(&u.Objective, g, int32(j))
	}
	for k, entry := range at.Jacobian {
		raise(&u.Rows[d.Jacobian.Row[k]], entry, d.Jacobian.Col[k])
	}
}

// KeepObjective keeps the objective's unit from being less than least.
func (u *Units) KeepObjective(least float64) {
	if least > u.Objective {
		u.Objective = vector.PowerOfTwo(least)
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
