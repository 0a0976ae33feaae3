package barrier

import (
	"fmt"
	"math"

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

// scaleMode says what is scaled, unless the user has given factors.
type scaleMode int

const (
	scaleFunctions scaleMode = iota
	scaleNothing
	scaleEverything
)

// scaleByGradients scales down the objective and each row whose gradient, at
// the oracle's point, is large. At a cold start it scales up an objective that
// looks flat only for its units.
func (f *form) scaleByGradients(cold bool) {
	f.setObjectiveScale(scaleFor(f.steepest()))
	if size := max(f.steepest(), math.Abs(f.at.F)); cold && f.looksFlat() && size < flatGradient {
		f.setObjectiveScale(powerOfTwo(1 / size))
	}

	clear(f.rowScale)
	for k := range f.jacobian.Len() - len(f.slackRows) {
		i, size := f.jacobian.Row[k], math.Abs(f.userEntry(k))*f.unit[f.jacobian.Col[k]]
		if size > f.rowScale[i] {
			f.rowScale[i] = size
		}
	}
	for i, steepest := range f.rowScale {
		f.rowScale[i] = scaleFor(steepest)
	}
	f.scaleBounds()
}

// steepest returns the objective's largest derivative at the oracle's point.
func (f *form) steepest() (size float64) {
	for j, user := range f.free {
		size = max(size, math.Abs(f.at.Gradient[user])*f.unit[j])
	}
	return size
}

// looksFlat reports whether the gradient is so small that the solve would end
// at once, wherever it began. Near a true minimum of 0 the value is far smaller
// still, being of the order of the gradient's square.
func (f *form) looksFlat() bool {
	steepest := f.steepest()
	return steepest > leastGradient && steepest < flatGradient && math.Abs(f.at.F) > flatValue*steepest
}

// scaleVariables measures each variable in units of its size at the start, or of
// a tenth of the room between its bounds, where that is more than 1.
func (f *form) scaleVariables() {
	d := &f.description
	for j, user := range f.free {
		size := math.Abs(clamp(d.Start[user], d.Lower[user], d.Upper[user]))
		if room := d.Upper[user] - d.Lower[user]; room < tellingRoom {
			size = max(size, room/10)
		}
		f.unit[j] = powerOfTwo(max(size, 1))
	}
	f.unscaled = false
	f.scaleBounds()
}

// scaleToSize measures the first variables in units of their size in x, where that
// is more than 1. A shift of the Hessian then holds back a large one no more than
// a small one.
func (f *form) scaleToSize(x []float64) {
	for j, v := range x {
		f.unit[j] = powerOfTwo(max(1, math.Abs(v)))
	}
	f.unscaled = false
	f.scaleBounds()
}

// userEntry returns the unscaled value of the Jacobian's entry k.
func (f *form) userEntry(k int) float64 {
	if f.jacobianFrom != nil {
		k = int(f.jacobianFrom[k])
	}
	return f.at.Jacobian[k]
}

func scaleFor(steepest float64) float64 {
	if steepest <= mostGradient {
		return 1
	}
	return powerOfTwo(max(leastScale, mostGradient/steepest))
}

// scaleAsGiven applies the user's factors.
func (f *form) scaleAsGiven(s *Scaling) {
	factor := func(list []float64, k int32) float64 {
		if list == nil || list[k] == 0 {
			return 1
		}
		return powerOfTwo(list[k])
	}
	f.setObjectiveScale(factor([]float64{s.Objective}, 0))
	for i, user := range f.rows {
		f.rowScale[i] = factor(s.Rows, user)
	}
	for j, user := range f.free {
		f.unit[j] = 1 / factor(s.Variables, user)
	}
	f.unscaled = s.Variables == nil
	f.scaleBounds()
}

func (s *Scaling) check(d *nlp.Description) error {
	if s == nil {
		return nil
	}
	n, m := d.Size()
	if !usableSize(s.Objective) {
		return fmt.Errorf("the objective's scaling factor is %v; it must be positive and finite", s.Objective)
	}
	if err := checkEach("scaling factor", s.Variables, n, d.VariableName, usableSize); err != nil {
		return err
	}
	return checkEach("scaling factor", s.Rows, m, d.RowName, usableSize)
}

// checkEach checks a list with a value for every variable or every row. A nil
// list passes.
func checkEach(what string, list []float64, want int, name func(int) string, ok func(float64) bool) error {
	if list != nil && len(list) != want {
		return fmt.Errorf("%d values are given for the %s where the problem needs %d", len(list), what, want)
	}
	for k, v := range list {
		if !ok(v) {
			return fmt.Errorf("the %s of %s cannot be %v", what, name(k), v)
		}
	}
	return nil
}
