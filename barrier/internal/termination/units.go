package termination

import (
	"math"

	"github.com/interior/interior/barrier/internal/iterate"
	"github.com/interior/interior/linalg"
)

const (
	// outgrown is the size, in its unit, from which a variable calls for a new one.
	outgrown = 1e3
	// The units are reviewed when the error and the objective have both fallen by
	// shrinkCheck, since a first unit can be far too large for the end.
	shrinkCheck = 1e-4
	// firstReview is the number of steps after which a solve's units are first
	// reviewed for its slowness alone. The wait doubles each time.
	firstReview = 50
	// mostChecks bounds the refits that stuck steps may cause.
	mostChecks = 3
)

// unitReview decides when the point may show that the units were wrong.
type unitReview struct {
	allowed bool
	fresh   bool    // no step has been taken since the latest fit
	size    float64 // the largest variable then
	due     int     // the step of the next review
	wait    int
	checks  int
	error   float64 // under which the objective may have become small beside its unit
}

func newUnitReview(it *iterate.Point, allowed bool, iterations int) unitReview {
	return unitReview{allowed: allowed, fresh: true, error: shrinkCheck, size: linalg.MaxNorm(it.X), due: iterations + firstReview, wait: firstReview}
}

// overdue reports whether a variable has outgrown its unit, or the solve is slow.
func (r *unitReview) overdue(it *iterate.Point, iterations int) bool {
	if !r.allowed || r.fresh {
		return false
	}
	if iterations >= r.due {
		r.wait *= 2
		r.due = iterations + r.wait
		return true
	}
	if e := it.Optimality(0); e < r.error && math.Abs(it.F) < r.error && math.Abs(it.Form.ObjectiveScale) < 1 {
		r.error = e * shrinkCheck
		return true
	}
	return linalg.MaxNorm(it.X[:len(it.Form.Free)]) > outgrown*max(1, r.size)
}

// LeastObjectiveUnit returns the factor by which a refit may shrink the objective's
// unit. It need not be less than the objective itself.
func (g *gauge) LeastObjectiveUnit() float64 {
	return min(1, max(math.Abs(g.it.F), min(1, g.origin.objectiveUnit)*math.Abs(g.it.Form.ObjectiveScale)))
}

// AfterRefit takes in that the units have been fitted again.
func (j *Judge) AfterRefit(changed bool) {
	j.units.fresh, j.units.size = true, linalg.MaxNorm(j.it.X[:len(j.it.Form.Free)])
	if changed {
		j.units.error, j.polishing = shrinkCheck, 0
		j.distance, j.restorations.least = math.Inf(1), math.Inf(1)
		j.trend.rescale(j.it.F)
	}
}
