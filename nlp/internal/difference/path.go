package difference

import "math"

// path is what the earlier points of a solve tell of the next. A nil path tells
// nothing.
type path struct {
	last    []float64 // nil at the first point
	stretch []float64 // each variable's fit step, over its usual one; 0 if unknown
	largest float64   // size of any row
}

// Follow says that the next estimates are at the points of a new solve, which
// saves evaluations in two ways. Each step starts from the length that was fit
// at the point before. And after a long move, which more moves will follow, one
// forward difference serves in place of two central ones; its error is the square
// root of the noise.
func (d *Jacobian) Follow() {
	if d.path == nil {
		d.path = &path{stretch: make([]float64, len(d.workers[0].x))}
	}
	clear(d.path.stretch)
	d.path.last, d.path.largest = d.path.last[:0], 0
}

// advance moves to x, and reports whether that is far from the last point.
func (p *path) advance(x []float64, box Box, relative float64) (far bool) {
	const steps = 100 // of central differences
	if p == nil {
		return false
	}
	for j, last := range p.last {
		far = far || math.Abs(x[j]-last) > steps*relative*max(box.unit(j), math.Abs(x[j]))
	}
	p.last = append(p.last[:0], x...)
	return far
}

// resume gives a new step the stretch of the last, and reports whether a forward
// difference may take its place. That cannot see a bend, so there must be no
// sign of one, nor a bound near, where functions are often singular.
func (p *path) resume(c *column, relative float64) (smooth bool) {
	const clearance = 1e3 // in forward steps
	s := &c.step
	if !s.open {
		return true
	}
	if p == nil || p.stretch[c.index] == 0 {
		return false
	}
	stretch := p.stretch[c.index]
	s.size = min(s.usual*stretch, max(s.usual, s.longest))
	if s.place(); !s.open {
		s.size = s.usual
		s.place()
	}
	return stretch >= 1 && clearance*s.size*math.Sqrt(relative) <= min(s.below, s.above)
}

// remember keeps what a step has settled on, if it has, for the next point.
func (p *path) remember(c *column) {
	if stretch := c.step.settled / c.step.usual; p != nil && stretch > 0 && finite(stretch) {
		p.stretch[c.index] = stretch
	}
}

// largestSize returns the largest of the sizes that it was given.
func (p *path) largestSize(size float64) float64 {
	if p == nil {
		return size
	}
	p.largest = max(p.largest, size)
	return p.largest
}
