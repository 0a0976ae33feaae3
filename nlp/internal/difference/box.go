package difference

import "math"

// Box holds the variables' bounds and typical sizes. Nil bounds stand for none,
// and nil units for 1.
type Box struct{ Lower, Upper, Units []float64 }

func (b Box) bounds(j int) (lower, upper float64) {
	lower, upper = math.Inf(-1), math.Inf(1)
	if b.Lower != nil {
		lower = b.Lower[j]
	}
	if b.Upper != nil {
		upper = b.Upper[j]
	}
	return lower, upper
}

func (b Box) unit(j int) float64 {
	if b.Units == nil {
		return 1
	}
	return b.Units[j]
}

// reach returns the largest size that its bounds allow variable j, or 0 if they
// set no limit in earnest.
func (b Box) reach(j int) float64 {
	const meantAsInfinite = 1e15
	lower, upper := b.bounds(j)
	if reach := max(-lower, upper); reach < meantAsInfinite {
		return reach
	}
	return 0
}

// SetUnits sets each of b.Units to the given one, if there is one that is positive
// and finite, and otherwise to what the start and the bounds tell.
func (b Box) SetUnits(given, start []float64) {
	for j := range b.Units {
		if j < len(given) && given[j] > 0 && finite(given[j]) {
			b.Units[j] = given[j]
		} else {
			b.Units[j] = b.Unit(j, start[j])
		}
	}
}

// Unit returns the size that its start and its bounds tell of variable j. It errs
// on the small side: a step that is too short always shows, and is lengthened.
func (b Box) Unit(j int, start float64) float64 {
	lower, upper := b.bounds(j)
	if size := math.Abs(min(max(start, lower), upper)); size > 0 {
		return size
	}
	if reach := b.reach(j); reach > 0 {
		return min(reach, 1)
	}
	return 1
}
