package plot

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// Axis describes one axis. The zero value is linear and fits the data.
type Axis struct {
	Label string
	Log   bool
	// Min and Max fix the range if Min < Max. Points beyond it lie on its edge.
	Min, Max float64
}

// largest keeps differences of values, and ranges rounded outward, finite.
const largest = 1e300

// intervals is about how many the ticks cut an axis into.
const intervals = 5

func (a Axis) shows(v float64) bool {
	return math.Abs(v) <= largest && (!a.Log || v >= 1/largest)
}

// scale is an axis fitted to its data. It maps [Min, Max] to the pixels
// [from, to].
type scale struct {
	Axis
	from, to float64
	ticks    []tick
}

type tick struct {
	value float64
	label string
}

func (t tick) width() float64 { return digitWidth * float64(len(t.label)) }

func (s scale) widestLabel() (width float64) {
	for _, t := range s.ticks {
		width = max(width, t.width())
	}
	return width
}

func (a Axis) fit(values []float64, from, to float64) scale {
	s := scale{Axis: a, from: from, to: to}
	fixed := a.Min < a.Max && a.shows(a.Min) && a.shows(a.Max)
	if !fixed && len(values) == 0 {
		return s
	}
	if !fixed {
		s.Min, s.Max = slices.Min(values), slices.Max(values)
	}
	if a.Log {
		s.ticks = logTicks(s.Min, s.Max)
	} else {
		fractional := slices.ContainsFunc(values, func(v float64) bool { return v != math.Trunc(v) })
		s.ticks = linearTicks(s.Min, s.Max, !fixed && !fractional)
	}
	if fixed {
		s.ticks = slices.DeleteFunc(s.ticks, func(t tick) bool { return t.value < a.Min || t.value > a.Max })
	} else {
		s.Min, s.Max = s.ticks[0].value, s.ticks[len(s.ticks)-1].value
	}
	return s
}

func (s scale) pixel(v float64) float64 {
	lo, hi := s.Min, s.Max
	if s.Log {
		v, lo, hi = math.Log(v), math.Log(lo), math.Log(hi)
	}
	return s.from + (s.to-s.from)*min(1, max(0, (v-lo)/(hi-lo)))
}

// linearTicks returns two or more round values that enclose [lo, hi].
func linearTicks(lo, hi float64, whole bool) []tick {
	// Labels have room for four digits, so a narrower range is drawn as flat.
	if size := max(math.Abs(lo), math.Abs(hi)); size < 1/largest {
		lo, hi = 0, 1
	} else if hi-lo < 4e-3*size {
		lo, hi = lo-2e-3*size, hi+2e-3*size
	}
	step := roundUp((hi - lo) / intervals)
	if whole {
		step = max(step, 1)
	}
	var ticks []tick
	for k := math.Floor(lo / step); k <= math.Ceil(hi/step); k++ {
		ticks = append(ticks, newTick(k*step))
	}
	return ticks
}

// logTicks returns two or more powers of ten that enclose [lo, hi], with their
// doubles and halves if there is room.
func logTicks(lo, hi float64) []tick {
	first, last := int(math.Floor(math.Log10(lo))), int(math.Ceil(math.Log10(hi)))
	first = min(first, last-1)
	step := (last - first + intervals) / (intervals + 1)
	var ticks []tick
	for e := last; e > first-step; e -= step {
		power := math.Pow10(max(e, -307))
		if last-first <= 2 && e < last {
			ticks = append(ticks, newTick(5*power), newTick(2*power))
		}
		ticks = append(ticks, newTick(power))
	}
	slices.Reverse(ticks)
	return ticks
}

// roundUp returns the least of 1, 2 or 5 times a power of ten that is >= v.
func roundUp(v float64) float64 {
	power := math.Pow10(int(math.Floor(math.Log10(v))))
	for _, m := range [...]float64{1, 2, 5} {
		if m*power >= v {
			return m * power
		}
	}
	return 10 * power
}

// newTick rounds away the error of k*step, and writes 1e-08 as 1e-8.
func newTick(v float64) tick {
	if v == 0 {
		return tick{0, "0"} // not -0
	}
	label := strconv.FormatFloat(v, 'g', 5, 64)
	value, _ := strconv.ParseFloat(label, 64) // it was just formatted
	return tick{value, strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-").Replace(label)}
}
