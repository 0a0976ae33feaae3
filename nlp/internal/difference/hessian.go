package difference

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// Hessian estimates the second derivatives of a function of a few variables from
// its values. It starts from the points that a [Jacobian] samples, and needs one
// more for each pair of variables.
type Hessian struct {
	f Func
	levels
	steps   []step
	samples [][2][]float64 // the values at each step's points

	x, center, corner []float64
}

// NewHessian prepares to differentiate f, of m values and n variables, whose
// values have the relative error noise.
func NewHessian(f Func, m, n int, noise float64) *Hessian {
	d := &Hessian{
		f: f, levels: levelsOf(noise), steps: make([]step, n), samples: make([][2][]float64, n),
		x: make([]float64, n), center: make([]float64, m), corner: make([]float64, m),
	}
	for j := range d.samples {
		d.samples[j] = [2][]float64{make([]float64, m), make([]float64, m)}
	}
	return d
}

// Estimate sets h to the second derivative at x of the values' weighted sum. The
// entries of a variable that its bounds leave no room to move are 0.
func (d *Hessian) Estimate(h *mat.SymDense, x, weights []float64, box Box) error {
	h.Zero()
	copy(d.x, x)
	if err := d.f(d.center, d.x); err != nil {
		return err
	}
	for j := range x {
		if err := d.chooseStep(j, newStep(x[j], box, j, d.relative)); err != nil {
			return err
		}
		if !d.steps[j].open {
			continue
		}
		h.SetSym(j, j, d.along(j, weights))
		for i := range j {
			v, err := d.across(i, j, weights)
			if err != nil {
				return err
			}
			h.SetSym(i, j, v)
		}
	}
	return nil
}

// chooseStep revises a variable's step until the function's bend stands out from
// its rounding. It keeps the last step that it sampled.
func (d *Hessian) chooseStep(j int, s step) error {
	const rounds = 6
	d.steps[j] = s
	for round := 0; round < rounds && s.open; round++ {
		d.steps[j] = s
		for which, point := range s.points {
			d.x[j] = point
			if err := d.f(d.samples[j][which], d.x); err != nil {
				return err
			}
		}
		d.x[j] = s.x
		d.revise(&s, d.weigh(j))
	}
	return nil
}

// weigh leaves the first difference out of the evidence: it is the bend that must be heard.
func (d *Hessian) weigh(j int) (e evidence) {
	const tiny = 1e-300
	s := &d.steps[j]
	for i, f := range d.center {
		first, second := d.samples[j][0][i], d.samples[j][1][i]
		if !finite(f) {
			continue
		}
		slope, bend := s.fit(f, first, second)
		size := max(math.Abs(f), math.Abs(slope*s.x))
		e.undefined[0] = e.undefined[0] || !finite(first)
		e.undefined[1] = e.undefined[1] || !finite(second)
		e.bend, e.sharpness = max(e.bend, bend/max(size, tiny)), max(e.sharpness, bend/max(size, 1))
	}
	return e
}

// along returns the second derivative by variable j alone.
func (d *Hessian) along(j int, weights []float64) (sum float64) {
	s := &d.steps[j]
	a, b := s.points[0]-s.x, s.points[1]-s.x
	for i, w := range weights {
		if f := d.center[i]; w != 0 {
			sum += w * ((d.samples[j][1][i]-f)/b - (d.samples[j][0][i]-f)/a)
		}
	}
	return 2 * sum / (b - a)
}

// across returns the second derivative by two variables, from one corner of their
// steps, or from another if the function is not defined there.
func (d *Hessian) across(i, j int, weights []float64) (v float64, err error) {
	si, sj := &d.steps[i], &d.steps[j]
	for which := 0; which < 2 && si.open && (which == 0 || !finite(v)); which++ {
		d.x[i], d.x[j] = si.points[which], sj.points[which]
		if err := d.f(d.corner, d.x); err != nil {
			return 0, err
		}
		sum := 0.0
		for k, w := range weights {
			if w != 0 {
				sum += w * ((d.corner[k] - d.samples[i][which][k]) - (d.samples[j][which][k] - d.center[k]))
			}
		}
		v = sum / (d.x[i] - si.x) / (d.x[j] - sj.x)
	}
	d.x[i], d.x[j] = si.x, sj.x
	return v, nil
}
