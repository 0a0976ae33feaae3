// Package mu chooses the barrier parameter.
//
// It is free, for the predictor to choose at each step, as long as the error
// keeps falling; otherwise it is held until its subproblem is solved, which is
// what ensures convergence (Nocedal, Wächter and Waltz, SIAM J. Optim. 19, 2009).
package mu

import (
	"math"
	"slices"

	"github.com/interior/interior/barrier/internal/iterate"
	"github.com/interior/interior/barrier/internal/vector"
	"github.com/interior/interior/linalg"
)

// Initial is the first mu of a cold start, where z is 1.
const Initial = 0.1

// The monotone rule is (7) of Wächter and Biegler, Math. Program. 106 (2006).
const (
	subproblemTolerance = 10 // times mu
	fall                = 0.2
	power               = 1.5
)

const (
	// lead is the factor by which mu may fall ahead of the other errors. Once the
	// iterate is pressed against the bounds, they fall only slowly.
	lead = 1e-3
	// rise is the factor by which mu may exceed its value at the start.
	rise = 1e3
	// heldShare of the mean product s z becomes mu when it is held.
	heldShare = 0.8
	// If mu must then rise by collapse, the predictor has pinned the iterate to bounds that
	// it should have kept clear of. It is not asked again.
	collapse = 100
	// lastShare is the last mu, as a share of the tolerance.
	lastShare = 0.09
	// deepening is the factor by which it falls where that is not enough.
	deepening = 1e-2
	// leastTau is the least fraction to the boundary.
	leastTau = 0.99
)

// Parameter is the barrier parameter of one iterate, which it only reads.
type Parameter struct {
	it        *iterate.Point
	tolerance float64
	value     float64
	depth     float64 // of the last mu, below its first value

	Floor          float64
	adaptive, free bool
	recent         [4]float64 // errors of the latest free steps
	steps          int
	// support scales the floors under mu. It falls each time that mu is held, or mu could
	// go up and down between them and the predictor's choice for ever.
	support float64
	most    float64 // the cap on mu
	target  float64 // of [Parameter.Track]
	ratio   float64 // of the mean product to the other errors, at the start

	targets, rhs []float64 // of the corrector
}

// New returns the parameter for solving to the given tolerance.
func New(it *iterate.Point, tolerance float64) *Parameter {
	return &Parameter{it: it, tolerance: tolerance, depth: 1}
}

// Value returns mu.
func (p *Parameter) Value() float64 { return p.value }

// Begin sets mu for an iterate that is about to get new multipliers.
func (p *Parameter) Begin(mu float64) { p.value, p.depth, p.target = mu, 1, 0 }

// Restart begins the schedule anew, at an iterate that no step has led to.
func (p *Parameter) Restart(adaptive bool) {
	it := p.it
	if it.Bounds.Len() == 0 {
		p.value, adaptive = 0, false
	}
	p.adaptive, p.free, p.recent, p.steps, p.support = adaptive, adaptive, [4]float64{}, 0, 1
	p.most, p.ratio = rise*max(it.MeanProduct, p.value), it.MeanProduct/max(1, it.Violation, it.Stationarity)
}

// Adaptive reports whether the predictor may choose mu, and Free whether it does now.
func (p *Parameter) Adaptive() bool { return p.adaptive }

// Free reports whether the predictor chooses mu at present.
func (p *Parameter) Free() bool { return p.free }

// Least is low enough for each product s z to meet the tolerance, and for their sum
// to leave the objective as many digits, or lower if [Parameter.Deepen] has asked.
func (p *Parameter) Least() float64 {
	count := float64(p.it.Bounds.Len())
	if count == 0 {
		return 0
	}
	share := p.it.ObjectiveShare()
	return p.depth * p.tolerance * lastShare * min(share, max(share, 100*math.Abs(p.it.F))/count)
}

// Deepen lowers the last mu, since its solution has proved not good enough.
func (p *Parameter) Deepen() {
	p.depth *= deepening
	p.value = p.Least()
}

// Last reports whether mu can fall no further.
func (p *Parameter) Last() bool { return p.value <= 2*p.Least() }

// Tolerance returns the error to which the subproblem is to be solved.
func (p *Parameter) Tolerance() float64 {
	if p.Last() {
		return p.tolerance
	}
	return max(p.tolerance, subproblemTolerance*p.value)
}

// Tau returns the fraction to the boundary: the share of the way to a bound that
// a step may go.
func (p *Parameter) Tau() float64 { return vector.Clamp(1-p.value, leastTau, 1-1e-12) }

// Choose moves on from every subproblem that the iterate already solves.
func (p *Parameter) Choose() {
	for !p.Last() && p.it.Optimality(p.value) <= p.Tolerance() {
		p.Lower()
		if p.adaptive && !p.free {
			p.free = p.progressed()
		}
	}
}

// Lower applies the monotone rule once.
func (p *Parameter) Lower() {
	p.value = max(p.Least(), min(fall*p.value, math.Pow(p.value, power)))
}

// Hold ends the free choice of mu if the latest step made no progress, and
// reports whether it has.
func (p *Parameter) Hold() bool {
	if !p.free || p.progressed() {
		return false
	}
	predicted := p.value
	p.free = false
	p.set(max(p.floor(), heldShare*p.it.MeanProduct, p.support*lead*min(1, p.ratio)*min(1, p.it.Optimality(0))))
	p.support *= fall
	if p.value > collapse*predicted && !p.it.Form.Description.Quadratic {
		p.adaptive = false
	}
	return true
}

func (p *Parameter) set(mu float64) { p.value = max(p.Least(), min(mu, p.most)) }

// progressed reports whether the error has fallen below that of a recent free
// step, and if so remembers it.
func (p *Parameter) progressed() bool {
	it := p.it
	n, m := float64(len(it.X)), float64(max(1, len(it.Y)))
	e := linalg.Norm(it.Dual)/math.Sqrt(n) + linalg.Norm(it.C)/math.Sqrt(m) + it.MeanProduct
	if p.steps >= len(p.recent) && e > 0.9999*slices.Max(p.recent[:]) {
		return false
	}
	p.recent[p.steps%len(p.recent)] = e
	p.steps++
	return true
}

// Track keeps mu from exceeding target, and from falling far under it while the iterate is
// far from stationary. It reports whether a mu that is held has fallen.
func (p *Parameter) Track(target float64) bool {
	p.target, p.most = target, min(p.most, target)
	if p.value <= max(target, 2*p.Least()) {
		return false
	}
	p.set(fall * target)
	return !p.free
}

func (p *Parameter) floor() float64 { return p.support * p.target * min(0.1, 10*p.it.Stationarity) }
