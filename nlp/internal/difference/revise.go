package difference

import "math"

// levels says what a step should do to a function, relative to its size. On the
// scale that the first step assumes, it changes it by relative and bends it by
// relative^2.
type levels struct {
	relative float64 // the step that balances rounding and truncation
	change   float64 // the least that gives a slope its digits
	audible  float64 // the least that stands well clear of noise
}

func levelsOf(noise float64) levels {
	relative := math.Cbrt(noise)
	audible := math.Pow(noise, 0.8)
	return levels{relative: relative, change: max(relative/100, audible), audible: audible}
}

// evidence is what a column's samples say of its step. Its measures are the
// largest over the rows, each relative to its row's size.
type evidence struct {
	undefined [2]bool // at each point
	change    float64 // the first difference
	bend      float64 // the second difference
	sharpness float64 // the second difference, with a floor under the size
}

func (d *Jacobian) weigh(c *column) evidence {
	const tiny = 1e-300
	var e evidence
	for _, k := range c.entries {
		f, first, second := d.center[d.row[k]], d.samples[0][k], d.samples[1][k]
		if !finite(f) { // no step can help this row
			continue
		}
		if c.step.forward {
			second = first
		}
		slope, bend := c.step.fit(f, first, second)
		size := max(d.sizes[d.row[k]], math.Abs(slope*c.step.x), tiny)
		e.undefined[0] = e.undefined[0] || !finite(first)
		e.undefined[1] = e.undefined[1] || !finite(second)
		e.change = max(e.change, math.Abs(first-f)/size, math.Abs(second-f)/size)
		e.bend = max(e.bend, bend/size)
		e.sharpness = max(e.sharpness, bend/max(d.floor, math.Abs(f), math.Abs(slope*c.step.x)))
	}
	return e
}

// revise closes a step that was fit, and otherwise chooses a better one.
func (l levels) revise(s *step, e evidence) {
	const (
		tooLong    = 10  // times the ideal step
		comfort    = 10  // times the shortest step that is heard
		mostGrowth = 1e3 // in one round
	)
	loudness := max(e.change/l.change, math.Sqrt(e.bend/l.audible)) // too faint below 1
	length := math.Sqrt(e.sharpness) / l.relative                   // ideal at 1
	switch {
	case s.forward && e.change > l.audible && !e.undefined[0]:
		s.open = false
		return
	case s.forward:
		s.forward = false
	case e.undefined[0] || e.undefined[1]:
		s.avoid(e.undefined)
	case length > tooLong:
		s.size, s.shrunk = s.spacing()/length, true
	case loudness < 1 && !s.shrunk && s.canGrow():
		if s.size *= min(comfort/loudness, mostGrowth); loudness == 0 {
			s.size = max(s.size, l.relative) // the unit may be wrong by any factor
		}
		s.size = min(s.size, s.longest)
	default:
		s.open = false
		s.settle(s.size*comfort/loudness, s.spacing()/length)
		return
	}
	s.place()
}
