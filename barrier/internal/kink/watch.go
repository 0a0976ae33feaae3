// Package kink notices when the steps of a solve go round a kink of its functions.
//
// Newton's method has no way to rest on a kink. Its residuals stay as they are, while
// each step is cut short where the Lagrangian's slope along it jumps from falling to
// rising. Both signs are free of units, and both must be seen.
package kink

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/barrier/internal/vector"
	"github.com/interior/interior/nlp"
)

const (
	// After idleSteps in which no residual has fallen to noticeableFall of its least,
	// the next examinedSteps are examined. They cycle if half of them end at a kink.
	idleSteps      = 24
	examinedSteps  = 12
	noticeableFall = 0.9

	// A jump in a slope keeps half its size over the latter half of the bisections that
	// find its place. A smooth change loses half with each.
	bisections = 16
	// shortestStep is the least that is examined, relative to the variables.
	shortestStep = 1e-8
)

// Evaluator is one that knows which of its functions may have a kink.
type Evaluator interface {
	nlp.Evaluator
	// Kinks lists those with an abs, max, min, norm, condition or rounding. The
	// objective follows the last row.
	Kinks() []int32
}

// Watch follows the iterates of one solve. Its zero value follows none.
type Watch struct {
	d         *nlp.Description
	functions Evaluator

	last        []float64
	least       nlp.Residuals
	idle, kinks int // steps without a fall, and those of them that ended at a kink
	culprit     int // the function that had the latest kink
	cycling     bool
	evaluations int

	x, step []float64
	samples [3]slopes
	at      nlp.Evaluation
}

// Begin starts a solve, and reports whether its functions have anything to watch for.
func (w *Watch) Begin(d *nlp.Description, e nlp.Evaluator) bool {
	*w = Watch{}
	functions, ok := e.(Evaluator)
	if !ok || len(functions.Kinks()) == 0 {
		return false
	}
	w.d, w.functions, w.least = d, functions, nlp.Residuals{Violation: math.Inf(1), KKTError: math.Inf(1)}
	w.last = slices.Clone(d.Start)
	return true
}

// Follow takes in an iterate, and reports whether the solve should go on.
func (w *Watch) Follow(p *nlp.Point, r nlp.Residuals) bool {
	if w.idle++; fell(&w.least.Violation, r.Violation) || fell(&w.least.KKTError, r.KKTError) || w.idle > idleSteps+examinedSteps {
		w.idle, w.kinks = 0, 0
	}
	if w.idle > idleSteps && w.endsAtKink(w.last, p) {
		w.kinks++
	}
	copy(w.last, p.X)
	w.cycling = 2*w.kinks >= examinedSteps
	return !w.cycling
}

func fell(least *float64, v float64) bool {
	if v < noticeableFall**least {
		*least = v
		return true
	}
	return false
}

// Cycling reports whether the watch has stopped the solve.
func (w *Watch) Cycling() bool { return w.cycling }

// Conclude counts the watch's work in a result. If the solve has stalled on a kink, it
// makes the message say so.
func (w *Watch) Conclude(result *nlp.Result) {
	if w.functions == nil {
		return
	}
	if result.Status == nlp.Stalled && (w.cycling || w.endsAtKink(result.X, &result.Point)) {
		name := "the objective"
		if w.culprit < len(w.d.RowLower) {
			name = "row " + w.d.RowName(w.culprit)
		}
		result.Message = "The solve stalled on a kink in " + name + ", where it has no derivative. The point is the best seen, and need not be " +
			"optimal; round the kink off, or state it with a variable and rows of its own."
	}
	result.Counts.Derivatives += w.evaluations
}

// endsAtKink reports whether, within one step's length of the step from a point to p,
// the Lagrangian is least along it at a kink.
func (w *Watch) endsAtKink(from []float64, p *nlp.Point) bool {
	if w.x == nil {
		n := len(p.X)
		b := make(vector.Block, 3*n+len(w.samples)*(len(p.Y)+1)+w.d.Jacobian.Len())
		for k := range w.samples {
			w.samples[k].each = b.Take(len(p.Y) + 1)
		}
		w.x, w.step, w.at.Gradient, w.at.Jacobian = b.Take(n), b.Take(n), b.Take(n), b
	}
	w.setStep(from, p.X)
	before, middle, after := &w.samples[0], &w.samples[1], &w.samples[2]
	w.measure(before, p, -2)
	w.measure(after, p, 1)
	var jump float64
	for k := range bisections {
		if !(before.sum < 0 && after.sum >= 0) {
			return false
		}
		if w.measure(middle, p, (before.t+after.t)/2); middle.sum < 0 {
			before, middle = middle, before
		} else {
			after, middle = middle, after
		}
		if k == bisections/2 {
			jump = after.sum - before.sum
		}
	}
	floats.Sub(after.each, before.each)
	kinked := w.functions.Kinks()
	culprit := slices.MaxFunc(kinked, func(a, b int32) int { return cmp.Compare(after.each[a], after.each[b]) })
	if !(after.each[culprit] > 0 && after.sum-before.sum > jump/2) {
		return false
	}
	w.culprit = int(culprit)
	return true
}

// setStep finds the step, and makes it so long that rounding cannot pass for a jump.
func (w *Watch) setStep(from, to []float64) {
	floats.SubTo(w.step, to, from)
	length := 0.0
	for j, move := range w.step {
		if move != 0 {
			length = max(length, math.Abs(move/to[j]))
		}
	}
	if length > 0 {
		floats.Scale(max(1, shortestStep/length), w.step)
		return
	}
	for j, v := range to { // in no round ratios, which could run along the kink
		w.step[j] = shortestStep * max(1, math.Abs(v)) * math.Sin(float64(j+1))
	}
}

// slopes are those along the step, at t times the step from an iterate.
type slopes struct {
	t    float64
	each []float64 // of each function, times its multiplier
	sum  float64   // of the Lagrangian; NaN where it has none
}

func (w *Watch) measure(s *slopes, p *nlp.Point, t float64) {
	d, m := w.d, len(p.Y)
	s.t, s.sum = t, math.NaN()
	clear(s.each)
	for j, v := range p.X {
		// A function need not be defined on a bound.
		w.x[j] = vector.Clamp(v+t*w.step[j], v-(v-d.Lower[j])/2, v+(d.Upper[j]-v)/2)
	}
	if w.evaluations++; w.functions.Derivatives(w.at.Gradient, w.at.Jacobian, w.x) != nil {
		return
	}
	for k, i := range d.Jacobian.Row {
		if move := p.Y[i] * w.step[d.Jacobian.Col[k]]; move != 0 {
			s.each[i] += w.at.Jacobian[k] * move
		}
	}
	if s.each[m] = floats.Dot(w.at.Gradient, w.step); d.Maximize {
		s.each[m] = -s.each[m]
	}
	s.sum = floats.Sum(s.each) + floats.Dot(p.ZUpper, w.step) - floats.Dot(p.ZLower, w.step)
}
