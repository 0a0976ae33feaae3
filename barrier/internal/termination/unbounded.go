package termination

import (
	"math"

	"github.com/interior/interior/barrier/internal/iterate"
	"github.com/interior/interior/nlp"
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
	// feasible says that an iterate since then has been. At points beyond all measure,
	// rounding hides any violation.
	feasible bool
}

func (o *origin) set(it *iterate.Point) {
	f := it.Form
	o.objective, o.objectiveUnit = it.User.Objective, 1/math.Abs(f.ObjectiveScale)
	o.feasible = false
	o.sizes = append(o.sizes[:0], f.Unit...)
	for j := range o.sizes {
		o.sizes[j] *= max(1, math.Abs(it.X[j]))
	}
}

// runaway returns the verdict on an iterate that has gone beyond all measure, or nil.
func (g *gauge) runaway(d []float64) error {
	switch {
	case !g.diverged(d):
		return nil
	case g.origin.feasible:
		return Verdict{Status: nlp.Unbounded}
	}
	return Verdict{nlp.Stalled, "the steps went to infinity without meeting the constraints"}
}

// diverged reports whether the objective has improved, along the constraints, until
// it or a variable is beyond all measure, and the step d that led here has no bound
// ahead of it.
func (g *gauge) diverged(d []float64) bool {
	it, o := g.it, &g.origin
	if !g.Main {
		return false
	}
	gain := it.Form.Sense() * (o.objective - it.User.Objective) / o.objectiveUnit
	// An objective that falls to 0 has a bound.
	if gain < leastGain || it.F > 0 || g.trend.change < 1e-3*math.Abs(it.F) || g.trend.ratio < 1 && g.trend.ratio > 0 {
		return false
	}
	if o.growth(it) < infiniteVariable && gain < infiniteObjective*max(1, math.Abs(o.objective/o.objectiveUnit)) {
		return false
	}
	return it.Accuracy(g.distance).Violation <= PromisedViolation && !it.Bounds.Ahead(d)
}

// growth returns the most that a variable has grown since the start.
func (o *origin) growth(it *iterate.Point) (most float64) {
	for k, size := range o.sizes {
		most = max(most, math.Abs(it.X[k])*it.Form.Unit[k]/size)
	}
	return most
}
