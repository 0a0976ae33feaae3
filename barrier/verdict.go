package barrier

import (
	"context"
	"errors"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

// What an optimal point promises on the user's own problem, at the default
// tolerance or a tighter one.
const (
	promisedViolation = 1e-6
	promisedKKTError  = 1e-5
)

// verdict is an error that ends a run with a status. It passes through the
// inner solver, which returns a hook's error at once.
type verdict struct {
	status nlp.Status
	cause  string // a clause for the result's message, or empty
}

func (v verdict) Error() string { return "the solve has ended: " + v.status.String() }

// signal is an error that only takes control back from the inner solver.
type signal string

func (s signal) Error() string { return string(s) }

const (
	errNewSubproblem signal = "the subproblem has changed"
	errRestored      signal = "the violation is low enough to return to the main problem"
	errImpatient     signal = "many steps have come no nearer to a feasible point"
	errJammed        signal = "the steps no longer reduce the violation"
	errIdle          signal = "the steps no longer change anything"
	errLeftBounds    signal = "the inner solver moved to a point at which the objective is +Inf"
)

// verdictOf turns the error that ended a run into a verdict. What is no verdict
// on the problem is handed back.
func verdictOf(err error) (verdict, error) {
	var v verdict
	var failure evaluationError
	switch {
	case errors.As(err, &v):
		return v, nil
	case errors.Is(err, context.DeadlineExceeded):
		return verdict{status: nlp.TimeLimit}, nil
	case errors.Is(err, context.Canceled):
		return verdict{status: nlp.Canceled}, nil
	case errors.As(err, &failure):
		return verdict{nlp.EvaluationError, failure.Error() + "; to have the step shortened instead, return nlp.ErrUndefined"}, failure.error
	case errors.Is(err, nlp.ErrUndefined):
		return verdict{nlp.EvaluationError, "they are no longer finite at a point where they were; make them depend on x alone"}, nil
	}
	return verdict{}, err
}

// within reports whether the iterate meets a tolerance, both scaled and on the
// user's own problem.
func (r *run) within(tolerance float64) bool {
	slack := max(1, tolerance/defaultTolerance)
	if r.residuals.Violation > slack*promisedViolation || r.residuals.KKTError > slack*promisedKKTError {
		return false
	}
	if r.literal && len(r.bounds) == 0 {
		return linalg.Norm(r.dual)+linalg.Norm(r.c) <= tolerance // the paper's R
	}
	return r.scaledError(0) <= tolerance
}

func (r *run) optimal() bool { return r.within(r.settings.Tolerance) }

func (r *run) acceptable() bool { return r.within(r.settings.AcceptableTolerance) }

// feasibility is the violation that an optimal point may have.
func (r *run) feasibility() float64 {
	return promisedViolation * max(1, r.settings.Tolerance/defaultTolerance)
}

func (r *run) feasible() bool { return r.residuals.Violation <= r.feasibility() }
