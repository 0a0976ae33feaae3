package barrier

import (
	"math"

	"github.com/interior/interior/eqsolver"
)

// progress notices steps that are accepted and yet lead nowhere.
type progress struct {
	violation float64 // |c| at the latest iterate

	// Since the violation last fell by a good share:
	mark      float64 // |c| then
	sinceMark int

	// Since the error or the objective last improved:
	leastError, leastObjective float64
	idle                       int

	deadline     int
	least        float64
	restorations int     // in this attempt
	restoredFrom float64 // the least |c| at which restoration began
}

func (p *progress) restart(it *iterate) {
	p.violation = norm(it.c)
	p.mark, p.sinceMark = p.violation, 0
	p.leastError, p.leastObjective, p.idle = it.scaledError(0), it.f, 0
}

// watch returns errJammed or errIdle when the inner solver should be stopped.
func (p *progress) watch(r *run, step *eqsolver.Step) error {
	before := p.violation
	p.violation = norm(r.c)
	if r.mission == nil && r.uses(Restoration) && p.jammed(r, step, before) {
		return errJammed
	}
	if e := r.scaledError(0); e < 0.9*p.leastError {
		p.leastError, p.idle = e, 0
	} else if math.Abs(r.f-p.leastObjective) > 1e-10*max(1e-8, math.Abs(r.f)) {
		p.leastObjective, p.idle = r.f, 0
	} else if p.idle++; p.idle >= 30 {
		return errIdle
	}
	return nil
}

// jammed reports whether the steps have stopped making for the rows.
func (p *progress) jammed(r *run, step *eqsolver.Step, before float64) bool {
	// What the step would have taken off the violation, were the rows linear.
	promised := step.Log.StepLength * (1 - step.Direction.Remainder/before)
	if r.violation <= 1e-6 || p.violation < 0.9*p.mark || promised > 0.1 {
		p.mark, p.sinceMark = p.violation, 0
		return false
	}
	p.sinceMark++
	if promised < 1e-4 {
		p.sinceMark += 2
	}
	return p.sinceMark >= 15
}

// mayRestore reports whether restoration has anything to do.
func (p *progress) mayRestore(r *run) bool {
	return r.violation > r.settings.Tolerance && p.restorations < 50 && (!r.feasible() || r.violation > 1e-6)
}
