package nlp

import (
	"fmt"
	"slices"
	"strconv"
)

// Status says how a solve ended. The zero value is no status at all, so a
// result that was never filled in cannot pass for a success.
type Status int

// The ways in which a solve ends.
const (
	// Optimal: the scaled error is under the tolerance and, on the user's own
	// problem, the [Residuals] are at most 1e-6 (violation) and 1e-5 (KKT
	// error). A tolerance looser than 1e-8 loosens both in step.
	Optimal Status = iota + 1
	// Acceptable: the point is nearly optimal, and rounding or the error in
	// the derivatives allows no better.
	Acceptable
	// Infeasible: the point is a local minimum of the violation, which is not 0.
	Infeasible
	// Unbounded: the objective improves without limit along feasible points.
	Unbounded
	// IterationLimit: the allowed number of steps was taken.
	IterationLimit
	// TimeLimit: the time limit or the context's deadline passed.
	TimeLimit
	// Canceled: the context was canceled or the callback stopped the solve.
	Canceled
	// EvaluationError: the functions failed, or were not finite where needed.
	EvaluationError
	// Stalled: no step makes progress.
	Stalled
)

func statusNames() [Stalled + 1]string {
	return [...]string{
		"unknown", "optimal", "acceptable", "infeasible", "unbounded",
		"iteration_limit", "time_limit", "canceled", "evaluation_error", "stalled",
	}
}

// Solved reports whether s is [Optimal] or [Acceptable].
func (s Status) Solved() bool { return s == Optimal || s == Acceptable }

// String returns the name used in logs and JSON, such as "iteration_limit".
func (s Status) String() string {
	if s < 0 || s > Stalled {
		return "status(" + strconv.Itoa(int(s)) + ")"
	}
	return statusNames()[s]
}

// MarshalText implements [encoding.TextMarshaler].
func (s Status) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (s *Status) UnmarshalText(text []byte) error {
	names := statusNames()
	i := slices.Index(names[:], string(text))
	if i < 0 {
		return fmt.Errorf("unknown status %q", text)
	}
	*s = Status(i)
	return nil
}
