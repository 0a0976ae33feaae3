package report

import (
	"math"

	"github.com/interior/interior/barrier/internal/vector"
	"github.com/interior/interior/nlp"
)

// Snapshot is a point in the user's units.
type Snapshot struct {
	Objective, ObjectiveError float64
	Residuals                 nlp.Residuals
	Source                    interface {
		// Export writes the point and the constraints' values.
		Export(dst *nlp.Point, c []float64) error
	}
}

// Record keeps the best point of a solve, so that a result is at hand however
// the solve ends.
type Record struct {
	result *nlp.Result
}

// NewPoint returns room for a point of n variables and m constraints, and for the
// constraints' values.
func NewPoint(n, m int) (p nlp.Point, c []float64) {
	b := make(vector.Block, 3*n+2*m)
	return nlp.Point{X: b.Take(n), Y: b.Take(m), ZLower: b.Take(n), ZUpper: b.Take(n)}, b
}

// Begin starts a new result. Until a point has been kept, it holds the start,
// inside the bounds, with values that are not numbers.
func (r *Record) Begin(d *nlp.Description) {
	unknown := nlp.Residuals{Violation: math.Inf(1), KKTError: math.Inf(1)}
	r.result = &nlp.Result{Objective: math.NaN(), ObjectiveError: math.Inf(1), Residuals: unknown, ProblemID: d.ID}
	r.result.Point, r.result.C = NewPoint(d.Size())
	for j, v := range d.Start {
		r.result.X[j] = vector.Clamp(v, d.Lower[j], d.Upper[j])
	}
	vector.Fill(r.result.C, math.NaN())
}

// Keep makes s the best point, unless the functions now fail there.
func (r *Record) Keep(s Snapshot) {
	if s.Source.Export(&r.result.Point, r.result.C) == nil {
		r.result.Objective, r.result.ObjectiveError, r.result.Residuals = s.Objective, s.ObjectiveError, s.Residuals
	}
}

// Result returns the best point with a status and its message. cause is a clause
// for the message, or empty.
func (r *Record) Result(d *nlp.Description, status nlp.Status, cause string) *nlp.Result {
	r.result.Status = status
	r.result.Message = message(cause, d, r.result)
	return r.result
}
