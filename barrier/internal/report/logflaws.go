package report

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/barrier/internal/vector"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp/solvelog"
)

// flaws examines the functions around the probe's point. declared is the noise
// that the user knows of. If the solve failed and nothing shows there, it looks
// more widely around the end of the trail.
func (p *probe) flaws(declared float64, t trail, failed bool) []solvelog.Flaw {
	const narrow, wide = 1e-3, 16e-3
	noise, terms, ripples := p.noise()
	genuine := slices.Clone(noise)
	for _, i := range ripples {
		genuine[i] = 0
	}
	var found []solvelog.Flaw
	for _, i := range greatest(genuine, namedInLog) {
		found = append(found, solvelog.Flaw{Kind: solvelog.Noise, Row: p.rowName(i), Size: noise[i]})
	}
	found = append(found, p.breaks(narrow, noise, terms)...)
	if found == nil && failed && t.defined != nil {
		last := *p
		last.moveTo(t.defined, nil)
		if found = last.breaks(narrow, noise, terms); found == nil {
			found = last.breaks(wide, noise, terms)
		}
		p.err = last.err
	}
	if t.undefined != nil {
		found = append(found, p.edge(t.undefined)...)
	}
	if p.err != nil {
		return nil
	}
	return slices.DeleteFunc(found, func(f solvelog.Flaw) bool { return f.Kind == solvelog.Noise && f.Size < 10*declared })
}

// greatest returns the places of at most count positive values, the greatest first.
func greatest(values []float64, count int) []int {
	var places []int
	for i, v := range values {
		if v > 0 {
			places = append(places, i)
		}
	}
	slices.SortStableFunc(places, func(a, b int) int { return cmp.Compare(values[b], values[a]) })
	return places[:min(len(places), count)]
}

func notFinite(v float64) bool { return !linalg.Finite(v) }

// breaks looks for kinks and jumps within 4h of the probe's point, relative to
// the variables' sizes.
func (p *probe) breaks(h float64, noise, terms []float64) []solvelog.Flaw {
	const suspects = 3
	direction := p.across(4 * h)
	s := p.fill(stencil{h: h}, direction)
	roughness := make([]float64, len(noise))
	for i := range terms {
		// The difference must stay above the noise as the stencil closes in.
		if size, _ := s.peak(i); size > 1e7*h*max(noise[i], leastNoise/10)*terms[i] {
			roughness[i] = size / terms[i]
		}
	}
	var found []solvelog.Flaw
	for _, i := range greatest(roughness, suspects) {
		if last, power := p.closeIn(s, direction, i); power < smoothPower {
			found = append(found, p.describeBreak(last, direction, i, power, terms[i]))
		}
	}
	return found
}

// A fourth difference that shrinks as a lower power of h than jumpPower shows a
// jump, and one up to smoothPower a kink or a cusp.
const jumpPower, smoothPower = 0.4, 1.5

// closeIn halves a stencil again and again about a function's greatest fourth
// difference. It returns the last, and the power of h by which that shrank.
func (p *probe) closeIn(s *stencil, direction []float64, i int) (_ *stencil, power float64) {
	const judged, finest = 8, 5e-6
	size, at := s.peak(i)
	sizes := []float64{size}
	for s.h > finest {
		s = p.fill(s.halved(at), direction)
		size, at = s.peak(i)
		sizes = append(sizes, size)
		// Where a kink lies between the points changes the difference up to fourfold.
		if n := len(sizes) - 1; n >= 3 && size <= sizes[n-3]*math.Exp2(-3*smoothPower)/4 {
			return s, math.Inf(1)
		}
	}
	return s, math.Log2(sizes[len(sizes)-1-judged]/size) / judged
}

// describeBreak says what a stencil has closed in on.
func (p *probe) describeBreak(s *stencil, direction []float64, i int, power, terms float64) solvelog.Flaw {
	size, at := s.peak(i)
	before, after := p.along(direction, s.position(at-4)), p.along(direction, s.position(at+4))
	if power >= jumpPower {
		return solvelog.Flaw{Kind: solvelog.Kink, Row: p.rowName(i), Size: size / s.h / terms, Variables: p.bent(before, after, i)}
	}
	// Values that are rounded to a few digits make a staircase of small, flat steps.
	const fewDigits = 1e-2
	jump := size / 3
	if len(slices.Compact(s.of(i))) == 2 && jump < fewDigits*terms {
		return solvelog.Flaw{Kind: solvelog.Noise, Row: p.rowName(i), Size: jump / math.Sqrt(12) / terms}
	}
	from := p.values(before)[i]
	j := p.crossing(before, after, func(values []float64) bool { return math.Abs(values[i]-from) > jump/2 })
	place := []solvelog.Named{{Name: p.d.VariableName(j), Value: before[j]}}
	return solvelog.Flaw{Kind: solvelog.Jump, Row: p.rowName(i), Size: jump / terms, Variables: place}
}

// bent names the variables by which a function's derivative differs most between
// two points.
func (p *probe) bent(before, after []float64, function int) []solvelog.Named {
	change := make([]float64, len(before))
	for side, point := range [][]float64{before, after} {
		at := p.derivatives(point)
		if at == nil {
			return nil
		}
		p.eachDerivative(at, func(i, j int, v float64) {
			if i == function {
				change[j] += float64(2*side-1) * v * p.sizes[j]
			}
		})
	}
	most, _ := vector.Largest(change)
	for j, v := range change {
		change[j] = math.Abs(v) - most/100
	}
	var named []solvelog.Named
	for _, j := range greatest(change, namedInLog) {
		named = append(named, solvelog.Named{Name: p.d.VariableName(j), Value: (before[j] + after[j]) / 2})
	}
	return named
}

// edge finds where the functions cease to be finite, on the way to a point beyond.
func (p *probe) edge(beyond []float64) []solvelog.Flaw {
	const parts = 1 << 20
	undefined := func(values []float64) bool { return slices.ContainsFunc(values, notFinite) }
	way := floats.SubTo(make([]float64, len(beyond)), beyond, p.x)
	first := sort.Search(parts, func(k int) bool { return undefined(p.values(p.along(way, float64(k)/parts))) })
	before, after := p.along(way, float64(first-1)/parts), p.along(way, float64(first)/parts)
	values := p.values(after)
	if first == 0 || !undefined(values) {
		return nil
	}
	j := p.crossing(before, after, undefined)
	flaw := solvelog.Flaw{
		Kind: solvelog.Edge, Size: math.Abs(before[j]-p.x[j]) / p.sizes[j],
		Variables: []solvelog.Named{{Name: p.d.VariableName(j), Value: before[j]}},
	}
	if slices.ContainsFunc(values, linalg.Finite) {
		flaw.Row = p.rowName(slices.IndexFunc(values, notFinite))
	}
	return []solvelog.Flaw{flaw}
}

// crossing moves the variables from one point to another in turn, and returns
// the one that takes the functions across, by bisection.
func (p *probe) crossing(from, to []float64, across func(values []float64) bool) int {
	return sort.Search(len(from)-1, func(j int) bool { return across(p.values(slices.Concat(to[:j+1], from[j+1:]))) })
}
