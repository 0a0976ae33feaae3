package report

import "math"

// Fourth differences at a spacing h tell functions apart by how they shrink with
// h: as h^4 where the function is smooth, as h across a kink, and not at all
// across a jump or under noise. More and Wild, SIAM J. Sci. Comput. 33 (2011),
// estimate noise in this way.

// A stencil has the functions' values at nine points of a line.
type stencil struct {
	middle, h float64
	uneven    bool // so that no ripple or staircase keeps step with the points
	values    [9][]float64
}

func (s *stencil) position(k int) float64 { return s.middle + s.offset(k)*s.h }

func (s *stencil) offset(k int) float64 {
	if s.uneven && k%4 != 0 {
		return float64(k-4) + irregular(k*k) - 0.75
	}
	return float64(k - 4)
}

// fill evaluates the points that the stencil lacks.
func (p *probe) fill(s stencil, direction []float64) *stencil {
	for k, v := range s.values {
		if v == nil {
			s.values[k] = p.values(p.along(direction, s.position(k)))
		}
	}
	return &s
}

// difference returns a function's fourth difference about point k, from 2 to 6,
// on even points.
func (s *stencil) difference(i, k int) float64 {
	v := &s.values
	return v[k-2][i] - 4*v[k-1][i] + 6*v[k][i] - 4*v[k+1][i] + v[k+2][i]
}

// peak returns a function's greatest fourth difference, and its point.
func (s *stencil) peak(i int) (size float64, at int) {
	at = 4
	for k := 2; k <= 6; k++ {
		if v := math.Abs(s.difference(i, k)); v > size {
			size, at = v, k
		}
	}
	return size, at
}

// scatter returns the standard deviation of the noise that would give a
// function its fourth divided differences.
func (s *stencil) scatter(i int) float64 {
	const width = 5
	var norm float64
	for from := range width {
		var difference, weights float64
		for k := from; k < from+width; k++ {
			weight := 1.0
			for l := from; l < from+width; l++ {
				if l != k {
					weight /= s.offset(k) - s.offset(l)
				}
			}
			difference, weights = difference+weight*(s.values[k][i]-s.values[4][i]), math.Hypot(weights, weight)
		}
		norm = math.Hypot(norm, difference/weights)
	}
	return norm / math.Sqrt(width)
}

// halved returns the stencil of half the spacing about point k, to be filled.
func (s *stencil) halved(k int) stencil {
	next := stencil{middle: s.position(k), h: s.h / 2}
	for l := range 5 {
		next.values[2*l] = s.values[k-2+l]
	}
	return next
}

// of returns one function's values.
func (s *stencil) of(i int) []float64 {
	values := make([]float64, len(s.values))
	for k, v := range s.values {
		values[k] = v[i]
	}
	return values
}
