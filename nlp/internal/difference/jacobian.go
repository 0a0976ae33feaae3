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
	sampler
	levels
	path *path // nil unless the points are those of one solve

	center []float64
	sizes  []float64 // of the largest term of each row, which its noise is relative to
	floor  float64   // stands in for a size near 0
	coarse []float64 // each entry, from the last step before any was shrunk
}

// NewJacobian prepares to differentiate f, whose values have the relative error
// noise. A row of p lists all that its function depends on, or else nothing.
func NewJacobian(f Func, p linalg.Pattern, noise float64) *Jacobian {
	return &Jacobian{
		sampler: newSampler(f, p), levels: levelsOf(noise),
		center: make([]float64, p.Rows), sizes: make([]float64, p.Rows), coarse: make([]float64, p.Len()),
	}
}

// Estimate sets values to the pattern's entries at x. Those of a variable that
// its bounds leave no room to move are 0.
func (d *Jacobian) Estimate(values, x []float64, box Box) error {
	w := &d.workers[0]
	copy(w.x, x)
	if err := d.f(w.values, w.x); err != nil {
		return err
	}
	return d.EstimateFrom(values, x, w.values, box)
}

// EstimateFrom is [Jacobian.Estimate], given the function's values at x.
func (d *Jacobian) EstimateFrom(values, x, center []float64, box Box) error {
	const rounds = 7
	clear(values)
	copy(d.center, center)
	d.plan(x, box)
	for round := 0; round < rounds && d.list(); round++ {
		if err := d.sample(x); err != nil {
			return err
		}
		d.eachOpen(func(c *column) { d.differentiate(values, c) })
		if round == 0 {
			d.measure(values)
		}
		d.eachOpen(func(c *column) {
			d.revise(&c.step, d.weigh(c))
			d.path.remember(c)
		})
	}
	return nil
}

// plan chooses each column's first step.
func (d *Jacobian) plan(x []float64, box Box) {
	far := d.path.advance(x, box, d.relative)
	for _, group := range d.groups {
		forward := far
		for i := range group {
			c := &group[i]
			c.step = newStep(x[c.index], box, c.index, d.relative)
			forward = d.path.resume(c, d.relative) && forward
		}
		for i := 0; forward && i < len(group); i++ {
			group[i].step.goForward(d.relative)
		}
	}
}

func (d *Jacobian) eachOpen(visit func(*column)) {
	for _, group := range d.groups {
		for i := range group {
			if group[i].step.open {
				visit(&group[i])
			}
		}
	}
}

// differentiate sets a column's entries from the samples.
func (d *Jacobian) differentiate(values []float64, c *column) {
	for _, k := range c.entries {
		f, first, second := d.center[d.row[k]], d.samples[0][k], d.samples[1][k]
		slope, _ := c.step.fit(f, first, second)
		if !c.step.shrunk {
			d.coarse[k] = slope
		}
		// Coarse rounding passes for a bend, and short steps then see no change.
		if values[k] = slope; c.step.shrunk && first == f && second == f && finite(d.coarse[k]) {
			values[k] = d.coarse[k]
		}
	}
}

// measure finds the size of each row. Where terms cancel, it is far more than the
// row's value.
func (d *Jacobian) measure(values []float64) {
	for i, f := range d.center {
		d.sizes[i] = math.Abs(f)
	}
	largest := 0.0
	d.eachOpen(func(c *column) {
		for _, k := range c.entries {
			if term := math.Abs(values[k] * c.step.x); finite(term) {
				d.sizes[d.row[k]] = max(d.sizes[d.row[k]], term)
				largest = max(largest, d.sizes[d.row[k]])
			}
		}
	})
	// A function at its zero has no size of its own. Take 1, unless all the
	// functions have always been smaller.
	if d.floor = min(1, d.path.largestSize(largest)); d.floor == 0 {
		d.floor = 1
	}
}

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }
