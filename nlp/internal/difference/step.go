package difference

import "math"

// step chooses the two points at which one variable is sampled besides x.
type step struct {
	x            float64
	below, above float64 // how far the variable may move
	size         float64 // the distance wanted between points
	longest      float64 // that size may grow to
	points       [2]float64
	open         bool // the derivatives are still to be found
	shrunk       bool
}

// inside is the share of the way to a bound that a step may go. Functions are
// often singular on the bound itself.
const inside = 0.9

func newStep(x float64, box Box, j int, relative float64) step {
	const longest = 1e-2 // of the largest size that the variable may be meant to have
	lower, upper := box.bounds(j)
	scale := max(box.unit(j), math.Abs(x))
	s := step{
		x: x, below: inside * max(0, x-lower), above: inside * max(0, upper-x),
		size: relative * scale, longest: longest * max(1, scale, box.reach(j)),
	}
	s.place()
	return s
}

// place puts a point on each side of x, or both on the side with more room if
// that spaces them wider. A variable with no room to move is closed.
func (s *step) place() {
	central := min(s.size, s.below, s.above)
	oneSided := min(s.size, max(s.below, s.above)/2)
	switch {
	case central >= oneSided:
		s.points = [2]float64{s.x + central, s.x - central}
	case s.above > s.below:
		s.points = [2]float64{s.x + oneSided, s.x + 2*oneSided}
	default:
		s.points = [2]float64{s.x - oneSided, s.x - 2*oneSided}
	}
	const shortest = 1e-300 // above the subnormal numbers, whose rounding is coarse
	s.open = s.spacing() > shortest && s.points[1] != s.x && s.points[0] != s.points[1]
}

// spacing returns the distance from x to the nearer point.
func (s *step) spacing() float64 { return math.Abs(s.points[0] - s.x) }

// avoid keeps later points well short of one where the function is undefined.
func (s *step) avoid(point float64) {
	const retreat = 100
	if point > s.x {
		s.above = min(s.above, (point-s.x)/retreat)
	} else {
		s.below = min(s.below, (s.x-point)/retreat)
	}
}

// fit passes a parabola through the values at x and at the two points, and
// returns its slope at x and its second difference over the spacing.
func (s *step) fit(f, first, second float64) (slope, bend float64) {
	a, b := s.points[0]-s.x, s.points[1]-s.x
	slopeA, slopeB := (first-f)/a, (second-f)/b
	lead := (slopeB - slopeA) / (b - a) * a
	return slopeA - lead, math.Abs(2 * lead * a)
}
