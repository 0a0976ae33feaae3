package kink_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/barrier/internal/kink"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
	"github.com/interior/interior/nlp/model/formula"
)

// problem has the variables x and y, and a row "link" = 0 unless that is empty.
func problem(objective, link string) *model.Model {
	m := model.New()
	m.Var("x")
	m.Var("y")
	f := formula.New(m)
	if m.Minimize(f.Expr(objective)); link != "" {
		m.Equal("link", f.Expr(link), 0)
	}
	return m
}

func TestACycleEndsSoonAtTheBestPointAndNamesItsKink(t *testing.T) {
	peak := problem("0", "")
	peak.Maximize(formula.New(peak).Expr("-log(1 + abs(x - 1)) - y*y"))
	for name, c := range map[string]struct {
		problem *model.Model
		best    float64
		culprit string
	}{
		"a concave function of abs": {problem("log(1 + abs(x - 1)) + y*y", ""), 0, "the objective"},
		"a condition":               {problem("ifelse(x > 1, x - 1, 1 - x) + y*y", ""), 0, "the objective"},
		"a maximum":                 {peak, 0, "the objective"},
		"an equality":               {problem("pow(x - 1, 2) + pow(y + 3, 2)", "y - abs(x)"), 10, "row link"},
	} {
		iterates := 0
		result, err := barrier.Solve(t.Context(), c.problem, &barrier.Settings{Callback: func(*barrier.Iterate) bool { iterates++; return true }})
		require.NoError(t, err, name)
		assert.Equal(t, nlp.Stalled, result.Status, name)
		assert.Contains(t, result.Message, "kink in "+c.culprit, name)
		assert.Less(t, result.Iterations, 100, name)
		assert.GreaterOrEqual(t, iterates, result.Iterations, name)
		assert.InDelta(t, c.best, result.Objective, 1e-3, name)
	}
}

// stops reports whether the watch ends iterates that hop between x = 1 ± width, with
// a KKT error that is multiplied by fall at each step.
func stops(t *testing.T, objective string, width, fall float64) bool {
	t.Helper()
	m := problem(objective, "")
	d, err := m.Describe()
	require.NoError(t, err)
	e, err := m.NewEvaluator(1)
	require.NoError(t, err)
	var w kink.Watch
	require.True(t, w.Begin(&d, e))
	residuals := nlp.Residuals{KKTError: 1}
	for range 200 {
		width, residuals.KKTError = -width, fall*residuals.KKTError
		if !w.Follow(&nlp.Point{X: []float64{1 + width, 0}, ZLower: make([]float64, 2), ZUpper: make([]float64, 2)}, residuals) {
			return true
		}
	}
	return false
}

func TestOnlyAKinkThatHoldsTheStepsUpEndsThem(t *testing.T) {
	for _, width := range []float64{0.1, 1e-6, 1e-15, 0} {
		assert.True(t, stops(t, "abs(x - 1)", width, 1), width)
		assert.True(t, stops(t, "1e-12*abs(x - 1)", width, 1), "in other units")
		assert.False(t, stops(t, "abs(x - 1)", width, 0.9), "while the error falls")
		assert.False(t, stops(t, "abs(x - 1) + 3*x", width, 1), "where the slope keeps its sign")
		assert.False(t, stops(t, "pow(x - 1, 2) + abs(x - 9) + x", width, 1), "far from the kink")
		assert.False(t, stops(t, "pow(abs(x - 1), 2) + floor(x/9)", width, 1), "where the slope has no jump")
	}
}
