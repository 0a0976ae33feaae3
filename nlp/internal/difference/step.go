package difference

import "math"

// step chooses the two points at which one variable is sampled besides x.
type step struct {
	x              float64
	below, above   float64 // how far the variable may move
	size           float64 // the distance wanted between points
	usual, longest float64 // what size starts from, and may grow to
	settled        float64 // the size for the next point, once this one has proved fit
	points         [2]float64
	open           bool // the derivatives are still to be found
	shrunk         bool
	forward        bool // only the first point is sampled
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
		size: relative * scale, usual: relative * scale, longest: longest * max(1, scale),
	}
	if x == 0 { // which tells nothing of its size
		s.longest = max(s.longest, longest*box.reach(j))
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

// goForward turns a central step into the forward one for the same scale.
func (s *step) goForward(relative float64) {
	s.forward, s.points[0] = true, s.x+s.size*math.Sqrt(relative)
}

// canGrow reports whether there is room for a step that is longer by much.
func (s *step) canGrow() bool {
	const much = 3
	return much*s.size <= min(s.longest, max(s.below, s.above)/2)
}

// settle moves from a size that was fit towards the usual one, but not below the
// size that is heard, nor above the one that is straight.
func (s *step) settle(heard, straight float64) {
	if s.size < s.usual {
		s.settled = max(s.size, min(straight, s.usual))
	} else {
		s.settled = min(s.size, max(heard, s.usual))
	}
}

// spacing returns the distance from x to the nearer point.
func (s *step) spacing() float64 { return math.Abs(s.points[0] - s.x) }

// avoid keeps later points well short of those where the function is undefined.
func (s *step) avoid(undefined [2]bool) {
	const retreat = 100
	for which, point := range s.points {
		switch {
		case !undefined[which]:
		case point > s.x:
			s.above = min(s.above, (point-s.x)/retreat)
		default:
			s.below = min(s.below, (s.x-point)/retreat)
		}
	}
}

// fit passes a parabola through the values at x and at the two points, and
// returns its slope at x and its second difference over the spacing.
func (s *step) fit(f, first, second float64) (slope, bend float64) {
	a, b := s.points[0]-s.x, s.points[1]-s.x
	if s.forward {
		return (first - f) / a, 0
	}
	slopeA, slopeB := (first-f)/a, (second-f)/b
	lead := (slopeB - slopeA) / (b - a) * a
	return slopeA - lead, math.Abs(2 * lead * a)
}
