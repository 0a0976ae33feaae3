package presolve_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.uber.org/zap"
	"go.uber.org/zap/zaptest/observer"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp"
)

var without = barrier.Settings{Without: barrier.Presolve}

// watched is a solver whose log a test can read.
type watched struct {
	*barrier.Solver
	t   *testing.T
	log *observer.ObservedLogs
	// notes holds the messages of the latest solve's notices.
	notes string
}

func watch(t *testing.T, p nlp.Problem, settings barrier.Settings) *watched {
	t.Helper()
	core, log := observer.New(zap.DebugLevel)
	settings.Logger = zap.New(core)
	s, err := barrier.NewSolver(p, &settings)
	require.NoError(t, err)
	return &watched{Solver: s, t: t, log: log}
}

// run solves, from warm if there is one.
func (w *watched) run(warm ...nlp.Point) (result *nlp.Result) {
	w.t.Helper()
	var err error
	if len(warm) == 0 {
		result, err = w.Solve(w.t.Context())
	} else {
		result, err = w.SolveFrom(w.t.Context(), warm[0])
	}
	require.NoError(w.t, err)
	w.notes = ""
	for _, entry := range w.log.TakeAll() {
		if fields, _ := entry.ContextMap()["interior"].(map[string]any); fields["kind"] != nil {
			w.notes += fmt.Sprintln(fields["message"])
		}
	}
	return result
}

// endsAs requires a status, reached without going back to the problem as written,
// which would hide any mistake in presolve.
func (w *watched) endsAs(want nlp.Status, warm ...nlp.Point) *nlp.Result {
	w.t.Helper()
	result := w.run(warm...)
	require.Equal(w.t, want.String(), result.Status.String(), result.Message)
	require.NotContains(w.t, w.notes, "without presolve")
	return result
}

// solve returns the optimum of p, checked, and the log's notices.
func solve(t *testing.T, p nlp.Problem) (*nlp.Result, string) {
	t.Helper()
	w := watch(t, p, barrier.Settings{})
	result := w.endsAs(nlp.Optimal)
	checkOptimum(t, p, result)
	return result, w.notes
}

func evaluate(t *testing.T, p nlp.Problem, x []float64) (nlp.Description, nlp.Evaluation) {
	t.Helper()
	d, err := p.Describe()
	require.NoError(t, err)
	e, err := p.NewEvaluator(1)
	require.NoError(t, err)
	at := nlp.Evaluation{C: make([]float64, len(d.RowLower)), Gradient: make([]float64, len(x)), Jacobian: make([]float64, d.Jacobian.Len())}
	at.F, err = e.Values(at.C, x)
	require.NoError(t, err)
	require.NoError(t, e.Derivatives(at.Gradient, at.Jacobian, x))
	return d, at
}

// checkValues holds the values and residuals of a result to the user's own problem,
// and returns g + J'y.
func checkValues(t *testing.T, p nlp.Problem, r *nlp.Result) (d nlp.Description, push []float64) {
	t.Helper()
	d, at := evaluate(t, p, r.X)
	push = make([]float64, len(r.X))
	assert.Equal(t, d.Residuals(push, r.X, r.Y, at), r.Residuals)
	assert.Equal(t, at.F, r.Objective)
	assert.Equal(t, at.C, r.C)
	return d, push
}

// checkOptimum checks the bounds' multipliers too, which the residuals leave out.
func checkOptimum(t *testing.T, p nlp.Problem, r *nlp.Result) {
	t.Helper()
	d, push := checkValues(t, p, r)
	assert.LessOrEqual(t, r.Residuals.Violation, 1e-6)
	assert.LessOrEqual(t, r.Residuals.KKTError, 1e-5)
	for j, x := range r.X {
		assert.True(t, d.Lower[j] <= x && x <= d.Upper[j], d.VariableName(j))
		assert.InDelta(t, push[j], r.ZLower[j]-r.ZUpper[j], 1e-5*max(1, math.Abs(push[j])), d.VariableName(j))
		assert.InDelta(t, 0, r.ZLower[j]*min(1, x-d.Lower[j])+r.ZUpper[j]*min(1, d.Upper[j]-x), 1e-5, d.VariableName(j))
		assert.GreaterOrEqual(t, min(r.ZLower[j], r.ZUpper[j]), 0.0)
	}
}
