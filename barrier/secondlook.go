package barrier

import (
	"context"
	"math"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

const (
	// mostExcused is the residual, relative to the gradient, that large
	// multipliers may excuse without a second look.
	mostExcused = 1e-4
	// doubtMu is the mu from which the second look begins.
	doubtMu = 1e-4
)

// doubt takes a second look at a point that is optimal only relative to its huge
// multipliers. On dependent rows they can grow and cancel each other, and then
// hide any residual. Once in each attempt they are thrown away; if the steps
// build them up again, the problem needs them.
type doubt struct {
	raised bool
}

// conclude ends the run at its optimal iterate, or readies it for a second look.
func (r *run) conclude(ctx context.Context) error {
	if !r.doubt.arises(r) {
		return verdict{status: nlp.Optimal}
	}
	r.ledger.notice(solvelog.Retry, "the multipliers are large enough to hide a residual; going on with new ones")
	r.mu = doubtMu
	return r.resume(ctx)
}

// arises reports whether r's optimal iterate is due a second look.
func (d *doubt) arises(r *run) bool {
	if d.raised || !r.uses(SecondLook) || r.mission != nil || r.literal || r.dualScale == 1 {
		return false
	}
	hidden := linalg.MaxNorm(r.dual) + epsilon*linalg.MaxNorm(r.y) // Rounding can hide a residual altogether.
	d.raised = hidden > mostExcused*max(1, r.form.steepest()*math.Abs(r.form.objectiveScale))
	return d.raised
}
