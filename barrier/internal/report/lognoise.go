package report

import (
	"math"
	"slices"

	"github.com/interior/interior/barrier/internal/vector"
	"github.com/interior/interior/linalg"
)

// leastNoise is the relative scatter that rounding alone may cause.
const leastNoise = 1000 * vector.Epsilon

// noise returns each function's relative noise, or 0, what that is relative to,
// and the functions in which it is a mere ripple. It looks a little way off the probe's point, where a kink is unlikely and
// the functions are not flat.
func (p *probe) noise() (noise, terms []float64, ripples []int) {
	const offset, steady, finest = 0.03, 4, 2e-7
	direction := p.inward()
	coarse := p.fill(stencil{middle: offset, h: 1e-3, uneven: true}, direction)
	if slices.ContainsFunc(coarse.values[4], notFinite) {
		direction = p.across(2 * offset)
		coarse = p.fill(stencil{middle: -offset, h: coarse.h, uneven: true}, direction)
	}
	terms = p.termsAround(coarse)
	noise = make([]float64, len(terms))
	for undecided := true; undecided && coarse.h > finest; {
		fine := p.fill(stencil{middle: coarse.middle, h: coarse.h / 10, uneven: true}, direction)
		undecided = false
		for i := range terms {
			scatter := fine.scatter(i)
			if noise[i] > 0 || !(scatter > leastNoise*terms[i]) {
				continue
			}
			// A function that swings by all of its size merely varies fast.
			if size, _ := vector.Largest(coarse.of(i)); steady*scatter > coarse.scatter(i) && steady*scatter < size {
				noise[i] = scatter / terms[i]
			} else {
				undecided = true
			}
		}
		coarse = fine
	}
	return noise, terms, p.ripples(noise, direction, coarse.middle)
}

// ripples returns the noisy functions whose given derivatives follow their values
// over a very short way. They vary fast, but are smooth.
func (p *probe) ripples(noise, direction []float64, t float64) (smooth []int) {
	const h, tolerance = 1e-9, 1e-3
	if p.d.DerivativeError > 0 || slices.Max(noise) == 0 {
		return nil
	}
	there := *p
	if there.at = p.derivatives(p.along(direction, t)); there.at == nil {
		return nil
	}
	slopes, gross := there.slopes(direction)
	before, after := p.values(p.along(direction, t-h)), p.values(p.along(direction, t+h))
	for i, slope := range slopes {
		if noise[i] > 0 && math.Abs((after[i]-before[i])/(2*h)-slope) < tolerance*gross[i] {
			smooth = append(smooth, i)
		}
	}
	return smooth
}

// termsAround adds to the functions' terms what their curvature shows. At a
// minimum of 0 they cancel in both the value and the slope.
func (p *probe) termsAround(s *stencil) []float64 {
	here := p.values(p.x)
	terms := p.terms(here)
	for i := range terms {
		// Noise would swell the one estimate, and a slope the other.
		near := math.Abs(s.values[8][i]-2*s.values[4][i]+s.values[0][i]) / (16 * s.h * s.h)
		far := math.Abs(s.values[4][i]-here[i]) / (s.middle * s.middle)
		if p.d.DerivativeError > 0 { // and noise swells finite differences most of all
			terms[i] = math.Abs(here[i]) + far*math.Abs(s.middle)
		}
		if size := max(math.Abs(s.values[4][i]), min(near, far)); linalg.Finite(size) {
			terms[i] = max(terms[i], size)
		}
	}
	return terms
}
