package termination

import (
	"cmp"
	"errors"

	"github.com/interior/interior/nlp"
)

// standing ranks the points of a solve: by class, and then by a figure.
type standing struct {
	class  class
	figure float64
}

type class int

const (
	unseen          class = iota
	infeasiblePoint       // by violation
	leastViolated         // a local minimum of the violation; by violation
	feasiblePoint         // by objective
	acceptablePoint       // by error
	finalPoint            // by objective, should it prove to be a saddle
)

// admit makes s the best standing if it is, and reports that.
func (j *Judge) admit(s standing) bool {
	best := s.class > j.best.class || s.class == j.best.class && (s.figure <= j.best.figure || s.class == finalPoint)
	if best {
		j.best = s
	}
	return best
}

// Unranked reports whether no point has been ranked yet.
func (j *Judge) Unranked() bool { return j.best.class == unseen }

// Rank reports whether the iterate is the best point so far.
func (j *Judge) Rank() bool {
	it := j.it
	j.origin.feasible = j.origin.feasible || it.User.Residuals.Violation <= PromisedViolation
	cost := it.User.Objective * it.Form.Sense()
	s := standing{infeasiblePoint, it.User.Residuals.Violation}
	switch {
	case j.Converged():
		s = standing{finalPoint, cost}
	case j.acceptable():
		s = standing{acceptablePoint, it.Optimality(0)}
	case j.feasible() && j.origin.feasible:
		s = standing{feasiblePoint, cost}
	}
	best := j.admit(s)
	if j.best.class == finalPoint && s.class != finalPoint { // It was a saddle, and has been left.
		j.best.class = feasiblePoint
	}
	return best
}

// AfterAttempt takes in how an attempt ended. It reports whether that makes the
// iterate the best point, and whether another attempt might do better.
func (j *Judge) AfterAttempt(ended error) (best, retry bool) {
	var v Verdict
	if !errors.As(ended, &v) {
		return false, false
	}
	switch v.Status {
	case nlp.Optimal, nlp.Unbounded:
		return j.admit(standing{class: finalPoint}), false
	case nlp.Infeasible:
		// With linear constraints, a local minimum of the violation is the global one.
		return j.admit(standing{leastViolated, j.it.User.Residuals.Violation}), v.Cause == "" && !j.it.Form.Description.Quadratic
	default:
		return false, v.Status == nlp.Stalled && !j.settledInNoise()
	}
}

// Final weighs how the last attempt ended against the best point of all.
func (j *Judge) Final(v Verdict) Verdict {
	if proven := v.Cause != ""; v.Status == nlp.Stalled || v.Status == nlp.Infeasible && !proven {
		switch {
		case j.best.class == acceptablePoint:
			v = Verdict{Status: nlp.Acceptable}
		case j.best.class == leastViolated && v.Status == nlp.Stalled:
			v = Verdict{Status: nlp.Infeasible}
		case j.best.class == feasiblePoint && v.Status == nlp.Infeasible:
			v = Verdict{nlp.Stalled, "the steps left the feasible points and found no way back"}
		}
	}
	if v = j.temper(v); v.Status == nlp.Acceptable || v.Status == nlp.Stalled {
		v.Cause = cmp.Or(j.it.Form.CurvatureFault(j.it.X, j.it.Y), v.Cause)
	}
	return v
}
