package termination

import (
	"math"

	"github.com/interior/interior/barrier/internal/iterate"
	"github.com/interior/interior/linalg"
)

// The factors, over their size at the start, from which an objective and a
// variable count as infinite. Beyond the second, rounding hides the constraints.
const (
	infiniteObjective = 1e20
	infiniteVariable  = 1e15
)

// unbounded reports whether the objective has improved beyond all measure, at
// feasible points, and the step d that led here has no bound ahead of it.
func (j *Judge) unbounded(d []float64) bool {
	it := j.it
	gain := (j.startObjective - it.User.Objective) * it.Form.Sense() / max(1, math.Abs(j.startObjective))
	if gain < math.Sqrt(infiniteVariable) || !j.Main {
		return false
	}
	size := linalg.MaxNorm(it.Form.UserPoint(it.X))
	far := size > infiniteVariable*max(1, linalg.MaxNorm(it.Form.Description.Start))
	lostInRounding := far && j.best.class >= feasiblePoint && it.Violation <= iterate.RoundingError*size
	return (far || gain > infiniteObjective) && (j.feasible(it) || lostInRounding) && !it.Bounds.Ahead(d)
}
