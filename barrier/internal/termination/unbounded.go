package termination

import (
	"math"

	"github.com/interior/interior/barrier/internal/iterate"
)

// The factors, over their first units, from which an objective and a variable count
// as infinite.
const (
	infiniteObjective = 1e20
	infiniteVariable  = 1e15
	// leastGain is what the objective must gain, in its first unit, on the way there.
	leastGain = 3
)

// origin is the start of an attempt, in the user's units.
type origin struct {
	objective, objectiveUnit float64
	sizes                    []float64 // of the free variables
}

func (o *origin) set(it *iterate.Point) {
	f := it.Form
	o.objective, o.objectiveUnit = it.User.Objective, 1/math.Abs(f.ObjectiveScale)
	o.sizes = append(o.sizes[:0], f.Unit...)
	for j := range o.sizes {
		o.sizes[j] *= max(1, math.Abs(it.X[j]))
	}
}

// unbounded reports whether the objective has improved, at feasible points, until
// it or a variable is beyond all measure, and the step d that led here has no bound
// ahead of it.
func (j *Judge) unbounded(d []float64) bool {
	it, o := j.it, &j.origin
	if !j.Main {
		return false
	}
	gain := it.Form.Sense() * (o.objective - it.User.Objective) / o.objectiveUnit
	// An objective that falls to 0 has a bound.
	if gain < leastGain || it.F > 0 || j.trend.change < 1e-3*math.Abs(it.F) || j.trend.ratio < 1 && j.trend.ratio > 0 {
		return false
	}
	if j.growth() < infiniteVariable && gain < infiniteObjective*max(1, math.Abs(o.objective/o.objectiveUnit)) {
		return false
	}
	return it.Accuracy(j.distance).Violation <= PromisedViolation && !it.Bounds.Ahead(d)
}

// growth returns the most that a variable has grown since the start.
func (j *Judge) growth() (most float64) {
	for k, size := range j.origin.sizes {
		most = max(most, math.Abs(j.it.X[k])*j.it.Form.Unit[k]/size)
	}
	return most
}
