// Package termination gives every verdict of a solve. A [Judge] reads the
// iterate and answers: go on, recover in some way, or end with a status.
package termination

import (
	"context"
	"errors"

	"github.com/interior/interior/nlp"
)

// Verdict is an error that ends a run with a status. It passes through the
// inner solver, which returns a hook's error at once.
type Verdict struct { //nolint:errname // It is an error only on its way through the inner solver.
	Status nlp.Status
	Cause  string // a clause for the result's message, or empty
}

func (v Verdict) Error() string { return "the solve has ended: " + v.Status.String() }

// Signal is an error that only takes control back from the inner solver.
type Signal string //nolint:errname // As Verdict.

func (s Signal) Error() string { return string(s) }

// The signals.
const (
	ErrInterrupted   Signal = "the outer loop has a decision to make"
	errUnits         Signal = "the units may be wrong"
	errShallow       Signal = "the last subproblem is solved, but not the problem"
	ErrRestored      Signal = "the violation is low enough to return to the main problem"
	ErrImpatient     Signal = "many steps have come no nearer to a feasible point"
	ErrNoRestoration Signal = "the violation is too large to be minimized"
	ErrJammed        Signal = "the steps no longer reduce the violation"
	ErrIdle          Signal = "the steps no longer change anything"
	ErrCycling       Signal = "the steps go round a point at which a derivative jumps, as those of abs, max, min and sqrt do, or is wrong"
	ErrLeftBounds    Signal = "the inner solver moved to a point at which the objective is +Inf"
)

// EvaluationError is a failure of the user's functions that ends the solve.
type EvaluationError struct{ Err error }

func (e EvaluationError) Error() string { return e.Err.Error() }

func (e EvaluationError) Unwrap() error { return e.Err }

// Blame marks an error as one of the user's functions.
func Blame(err error) error {
	if err == nil || errors.Is(err, nlp.ErrUndefined) {
		return err
	}
	return EvaluationError{err}
}

// Stopped is the verdict on a solve that the user's callback has stopped.
func Stopped() Verdict { return Verdict{nlp.Canceled, "the callback stopped the solve"} }

// NoStart is the verdict on a problem with the given fault at and near its start.
func NoStart(fault string) Verdict {
	return Verdict{nlp.EvaluationError, fault + " at the start, and no point nearby does better; choose a start and bounds inside their domain"}
}

// Of turns the error that ended a run into a verdict. What is no verdict on the
// problem is handed back.
func Of(err error) (Verdict, error) {
	var v Verdict
	var failure EvaluationError
	switch {
	case errors.As(err, &v):
		return v, nil
	case errors.Is(err, context.DeadlineExceeded):
		return Verdict{Status: nlp.TimeLimit}, nil
	case errors.Is(err, context.Canceled):
		return Verdict{Status: nlp.Canceled}, nil
	case errors.Is(err, nlp.ErrCallLimit):
		return Verdict{nlp.IterationLimit, nlp.ErrCallLimit.Error()}, nil
	case errors.As(err, &failure):
		return Verdict{nlp.EvaluationError, failure.Error() + "; to have the step shortened instead, return nlp.ErrUndefined"}, failure.Err
	case errors.Is(err, nlp.ErrUndefined):
		return Verdict{nlp.EvaluationError, "they are no longer finite at a point where they were; make them depend on x alone"}, nil
	}
	return Verdict{}, err
}
