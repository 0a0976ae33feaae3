package barrier

import (
	"math"
	"slices"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp/solvelog"
)

// The monotone rule is (7) of Wächter and Biegler, Math. Program. 106 (2006).
const (
	subproblemTolerance = 10 // times mu
	muFall              = 0.2
	muPower             = 1.5
)

const (
	// muLead is the factor by which mu may fall ahead of the other errors. Once
	// the iterate is pressed against the bounds, they fall only slowly.
	muLead = 1e-3
	// muRise is the factor by which mu may exceed its value at the start.
	muRise = 1e3
	// heldShare of the mean product s z becomes mu when it is held.
	heldShare = 0.8
	// lastMu is the last mu, as a share of the tolerance.
	lastMu = 0.09
)

// schedule decides who sets mu. It is free, for the predictor to choose at each
// step, as long as the error keeps falling; otherwise it is held until its
// subproblem is solved, which is what ensures convergence (Nocedal, Wächter
// and Waltz, SIAM J. Optim. 19, 2009).
type schedule struct {
	adaptive, free bool
	recent         [4]float64 // errors of the latest free steps
	steps          int
	most           float64 // the cap on mu
	ratio          float64 // of the mean product to the other errors, at the start
}

func newSchedule(r *run, strategy MuStrategy) schedule {
	adaptive := strategy == AdaptiveMu && len(r.bounds) > 0
	return schedule{
		adaptive: adaptive, free: adaptive,
		most: muRise * max(r.meanProduct, r.mu), ratio: r.meanProduct / max(1, r.violation, r.stationarity),
	}
}

// limit bounds the predictor's choice of mu.
func (s *schedule) limit(r *run, mu float64) float64 {
	mu = max(mu, min(r.meanProduct, muLead*s.ratio*r.violation))
	return max(r.leastMu(), min(mu, s.most))
}

// progressed reports whether the error has fallen below that of a recent free
// step, and if so remembers it.
func (s *schedule) progressed(it *iterate) bool {
	n, m := float64(len(it.x)), float64(max(1, len(it.y)))
	e := linalg.Norm(it.dual)/math.Sqrt(n) + linalg.Norm(it.c)/math.Sqrt(m) + it.meanProduct
	if s.steps >= len(s.recent) && e > 0.9999*slices.Max(s.recent[:]) {
		return false
	}
	s.recent[s.steps%len(s.recent)] = e
	s.steps++
	return true
}

// holdMu ends the free choice of mu if the latest step made no progress.
func (r *run) holdMu() bool {
	s := &r.schedule
	if !s.free || s.progressed(r.iterate) {
		return false
	}
	s.free = false
	mu := max(heldShare*r.meanProduct, muLead*min(1, s.ratio)*min(1, r.scaledError(0)))
	r.mu = max(r.leastMu(), min(mu, s.most))
	r.ledger.notice(solvelog.MuFallback, "the error has stopped falling; mu is held until its subproblem is solved")
	return true
}

// lowerMu moves on from every subproblem that the iterate already solves.
func (r *run) lowerMu() {
	for r.mu > r.leastMu() && r.scaledError(r.mu) <= subproblemTolerance*r.mu {
		r.mu = r.nextMu()
		if r.schedule.adaptive && !r.schedule.free {
			r.schedule.free = r.schedule.progressed(r.iterate)
		}
	}
}

func (r *run) nextMu() float64 {
	return max(r.leastMu(), min(muFall*r.mu, math.Pow(r.mu, muPower)))
}

// leastMu is low enough for an optimal point, both scaled and unscaled.
func (r *run) leastMu() float64 {
	if len(r.bounds) == 0 {
		return 0
	}
	return r.settings.Tolerance * min(lastMu, math.Abs(r.form.objectiveScale))
}
