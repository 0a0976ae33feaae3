// Package difference estimates derivatives from function values, and audits
// given derivatives against such estimates. It never evaluates a function
// outside the variables' bounds.
package difference

import (
	"math"

	"github.com/interior/interior/linalg"
)

// Epsilon is the relative error of a value that is right to the last bit.
const Epsilon = 0x1p-52

// Func sets dst to a vector function's values, NaN where they are not defined.
type Func func(dst, x []float64) error

// Error returns the relative error to expect of [Jacobian.Estimate] on values
// whose relative error is noise. Rounding and truncation each leave a few times
// noise^(2/3).
func Error(noise float64) float64 { return 10 * math.Cbrt(noise*noise) }

// Jacobian estimates a sparse Jacobian to second order, with two evaluations for
// each group of columns that share no row, and more where a step proves unfit.
type Jacobian struct {
	f        Func
	row      []int32
	groups   [][]column
	noise    float64
	relative float64 // the step that balances rounding and truncation

	x, center []float64
	samples   [2][]float64
	coarse    []float64 // each entry, from the last step before any was shrunk
}

// NewJacobian prepares to differentiate f, whose values have the relative error
// noise. A row of p lists all that its function depends on, or else nothing.
func NewJacobian(f Func, p linalg.Pattern, noise float64) *Jacobian {
	return &Jacobian{
		f: f, row: p.Row, groups: colour(p), noise: noise, relative: math.Cbrt(noise),
		x: make([]float64, p.Cols), center: make([]float64, p.Rows), coarse: make([]float64, p.Len()),
		samples: [2][]float64{make([]float64, p.Rows), make([]float64, p.Rows)},
	}
}

// Estimate sets values to the pattern's entries at x. Those of a variable that
// its bounds leave no room to move are 0.
func (d *Jacobian) Estimate(values, x []float64, box Box) error {
	clear(values)
	copy(d.x, x)
	if err := d.f(d.center, d.x); err != nil {
		return err
	}
	for _, group := range d.groups {
		for i := range group {
			c := &group[i]
			c.step = newStep(x[c.index], box, c.index, d.relative)
		}
		if err := d.estimateGroup(values, group); err != nil {
			return err
		}
	}
	return nil
}

func (d *Jacobian) estimateGroup(values []float64, group []column) error {
	const rounds = 6
	for round := 0; round < rounds && anyOpen(group); round++ {
		for which := range d.samples {
			if err := d.sample(group, which); err != nil {
				return err
			}
		}
		for i := range group {
			if c := &group[i]; c.step.open {
				d.revise(&c.step, d.differentiate(values, c))
			}
		}
	}
	return nil
}

func anyOpen(group []column) bool {
	for i := range group {
		if group[i].step.open {
			return true
		}
	}
	return false
}

// sample evaluates with each open variable of the group at one of its points.
func (d *Jacobian) sample(group []column, which int) error {
	for i := range group {
		if c := &group[i]; c.step.open {
			d.x[c.index] = c.step.points[which]
		}
	}
	err := d.f(d.samples[which], d.x)
	for i := range group {
		d.x[group[i].index] = group[i].step.x
	}
	return err
}

// evidence is what a column's samples say of its step.
type evidence struct {
	undefined [2]bool // at each point
	bend      float64 // the largest second difference, over its function's size
	changed   bool    // some value did
	heard     bool    // some value changed by much more than its rounding error
}

// differentiate sets a column's entries from the samples.
func (d *Jacobian) differentiate(values []float64, c *column) evidence {
	const audible = 1e3
	var e evidence
	for _, k := range c.entries {
		i := d.row[k]
		f, first, second := d.center[i], d.samples[0][i], d.samples[1][i]
		slope, bend := c.step.fit(f, first, second)
		if !c.step.shrunk {
			d.coarse[k] = slope
		}
		// Coarse rounding passes for a bend, and short steps then see no change.
		if values[k] = slope; first == f && second == f && finite(d.coarse[k]) {
			values[k] = d.coarse[k]
		}
		e.undefined[0] = e.undefined[0] || !finite(first)
		e.undefined[1] = e.undefined[1] || !finite(second)
		e.bend = max(e.bend, bend/max(1, math.Abs(f), math.Abs(slope*c.step.x)))
		e.changed = e.changed || first != f || second != f
		e.heard = e.heard || max(math.Abs(first-f), math.Abs(second-f)) > audible*d.noise*math.Abs(f)
	}
	return e
}

// revise closes a step that was fit, and otherwise chooses a better one. On the
// scale that the first step assumes, the bend is about relative^2.
func (d *Jacobian) revise(s *step, e evidence) {
	const (
		tooBent = 1e2 // times the assumed bend
		growth  = 30  // of a step lost in rounding
	)
	assumed := d.relative * d.relative
	switch {
	case e.undefined[0] || e.undefined[1]:
		for which, point := range s.points {
			if e.undefined[which] {
				s.avoid(point)
			}
		}
	case e.bend > tooBent*assumed:
		s.size, s.shrunk = s.spacing()*math.Sqrt(assumed/e.bend), true
	case !e.heard && !s.shrunk && growth*s.size <= s.longest:
		s.size *= growth
		if !e.changed { // the unit may be wrong by any factor
			s.size = max(s.size, d.relative)
		}
	default:
		s.open = false
		return
	}
	s.place()
}

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }
