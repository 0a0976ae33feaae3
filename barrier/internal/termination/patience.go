package termination

import (
	"math"

	"github.com/interior/interior/barrier/internal/iterate"
)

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
func (p *patience) spent(it *iterate.Point, iteration int) bool {
	if it.Violation < p.violation/10 || it.User.Residuals.Violation <= farFromFeasible {
		p.violation, p.deadline = it.Violation, iteration+patientSteps
	}
	return !p.endless && iteration > p.deadline
}
