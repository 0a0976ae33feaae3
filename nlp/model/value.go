package model

import (
	"math"
	"math/rand/v2"

	"github.com/interior/interior/nlp"
)

// identify gives m the mark that its results will carry, if it has none yet.
func (m *Model) identify() {
	if d := &m.problem.Data; d.ID == 0 {
		d.ID = rand.Uint64() | 1
	}
}

// accepts reports whether a result may be read as one of m's. One that no solver
// marked, such as a point that the user wrote, need only have the right size.
func (m *Model) accepts(result *nlp.Result) bool {
	if m == nil || result == nil {
		return false
	}
	d := &m.problem.Data
	return len(result.X) == len(d.Start) && (result.ProblemID == 0 || result.ProblemID == d.ID)
}

// Value returns the value of any expression at a result's point, with the
// parameters as they are now. It is NaN if e is a mistake, if the result is that of
// another model, or if the model has gained variables since. With a nil result,
// only the variables are NaN.
func (e Expr) Value(result *nlp.Result) float64 {
	switch {
	case e.state == constant:
		return e.value
	case e.state == inGraph && result == nil:
		return e.model.problem.Graph.Value(e.ref, nil, e.model.problem.Params)
	case e.state == inGraph && e.model.accepts(result):
		return e.model.problem.Graph.Value(e.ref, result.X, e.model.problem.Params)
	default:
		return math.NaN()
	}
}

// Values returns the [Expr.Value] of each expression.
func Values(exprs []Expr, result *nlp.Result) []float64 {
	values := make([]float64, len(exprs))
	for k, e := range exprs {
		values[k] = e.Value(result)
	}
	return values
}
