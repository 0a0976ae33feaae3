package eqsolver

import (
	"math"

	"github.com/interior/interior/linalg"
)

const (
	// y may be running away if it is over largeMultiplier, and has grown by
	// multiplierGrowth in each of growingSteps or has made the Hessian indefinite.
	largeMultiplier  = 1e4
	multiplierGrowth = 1.3
	growingSteps     = 8
	// stabilization is the dual shift then, as a share of the error. It falls by
	// stabilizationDecay with each step that it keeps from halving the violation.
	stabilization      = 1e-7
	stabilizationDecay = 0.1
	// Over hugeMultiplier it needs no other sign, and falls only by hugeDecay.
	hugeMultiplier = 1e7
	hugeDecay      = 0.7
)

// multiplierDamping is a dual shift for multipliers that run away, as in stabilized SQP.
// Where no bounded ones exist, as when the constraints pin a variable to the edge
// of its domain, y grows by the factor by which the violation falls, and soon swamps
// every other term. With this shift, only a violation that matters beside the error
// can make it grow much.
//
// A merely large y is no such sign. That of a finely discretized equation is large and
// right, and any shift keeps the steps from solving it.
type multiplierDamping struct {
	weight   float64
	resisted int     // steps with a huge y that have not halved the violation
	size     float64 // of y
	growing  int     // steps in a row
}

// shift returns the dual shift at y. indefinite says that the latest Hessian was, and
// remainder is the share of the violation that its direction left.
func (m *multiplierDamping) shift(y []float64, residual float64, indefinite bool, remainder float64) float64 {
	if remainder > 0.5 {
		if m.weight *= stabilizationDecay; m.size > hugeMultiplier {
			m.resisted++
		}
	}
	size := linalg.MaxNorm(y)
	m.growing, m.size = streak(m.growing, size > multiplierGrowth*m.size), size
	if size <= largeMultiplier {
		return 0
	}
	if indefinite || m.growing >= growingSteps {
		m.weight = stabilization
	}
	if size > hugeMultiplier {
		return max(m.weight, stabilization*math.Pow(hugeDecay, float64(m.resisted))) * min(1, residual)
	}
	return m.weight * min(1, residual)
}
