package barrier

import (
	"math"

	"github.com/interior/interior/linalg"
)

// The factors, over their size at the start, from which an objective and a
// variable count as infinite. Beyond the second, rounding hides the rows.
const (
	infiniteObjective = 1e20
	infiniteVariable  = 1e15
)

// unbounded reports whether the objective has improved beyond all measure, at
// feasible points, and the step d that led here has no bound ahead of it.
func (r *run) unbounded(d []float64) bool {
	gain := (r.startObjective - r.objective) * math.Copysign(1, r.form.objectiveScale) / max(1, math.Abs(r.startObjective))
	if gain < math.Sqrt(infiniteVariable) || r.mission != nil {
		return false
	}
	size := linalg.MaxNorm(r.form.point)
	far := size > infiniteVariable*max(1, linalg.MaxNorm(r.form.description.Start))
	lostInRounding := far && r.record.best.class >= feasiblePoint && r.violation <= floorUlps*epsilon*size
	return (far || gain > infiniteObjective) && (r.feasible() || lostInRounding) && !r.bounds.ahead(d)
}

// ahead reports whether a good part of the step d heads for a bound.
func (list bounds) ahead(d []float64) bool {
	part := linalg.MaxNorm(d) / 10
	for k := range list {
		if -list[k].sign*d[list[k].variable] > part {
			return true
		}
	}
	return false
}
