package barrier

import "math"

const (
	// patientSteps is the number of steps in which the violation must fall tenfold.
	patientSteps = 300
	// farFromFeasible is the relative violation above which that is asked.
	farFromFeasible = 1e-2
)

// patience ends an attempt that crawls far from the feasible points, while
// there are steps left for another.
type patience struct {
	endless   bool
	violation float64 // at the latest tenfold fall
	deadline  int
}

func newPatience(endless bool) patience { return patience{endless: endless, violation: math.Inf(1)} }

// spent takes in the iterate of the given number.
func (p *patience) spent(it *iterate, iteration int) bool {
	if it.violation < p.violation/10 || it.residuals.Violation <= farFromFeasible {
		p.violation, p.deadline = it.violation, iteration+patientSteps
	}
	return !p.endless && iteration > p.deadline
}
