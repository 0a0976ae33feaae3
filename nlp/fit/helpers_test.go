package fit_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/fit"
	"github.com/interior/interior/nlp/model"
)

func solve(t *testing.T, p *fit.Problem) (*nlp.Result, *fit.Statistics) {
	t.Helper()
	result, err := barrier.Solve(t.Context(), p, nil)
	require.NoError(t, err)
	require.True(t, result.Status.Solved(), result.Message)
	s, err := p.Statistics(t.Context(), result)
	require.NoError(t, err)
	return result, s
}

// solutionAt passes x off as the solution of a problem with no bound or row.
func solutionAt(t *testing.T, p *fit.Problem, x []float64) *nlp.Result {
	t.Helper()
	e, err := p.NewEvaluator(1)
	require.NoError(t, err)
	f, err := e.Values(nil, x)
	require.NoError(t, err)
	zeros := make([]float64, len(x))
	return &nlp.Result{Status: nlp.Optimal, Objective: f, Point: nlp.Point{X: x, ZLower: zeros, ZUpper: zeros}}
}

// decayData is 3 exp(-0.7 t) + 1 with small errors.
func decayData() (times, levels []float64) {
	for i := range 30 {
		t := float64(i) / 5
		times, levels = append(times, t), append(levels, decay(t, []float64{3, 0.7, 1})+0.02*math.Sin(float64(i*i)))
	}
	return times, levels
}

func decay(t float64, b []float64) float64 { return b[0]*math.Exp(-b[1]*t) + b[2] }

func decayCurve(times, levels []float64) *fit.Problem {
	return fit.Curve(decay, times, levels, []float64{1, 1, 0})
}

// decayModel returns the same fit as expressions, after constrain has had its turn.
func decayModel(times, levels []float64, constrain func(m *model.Model, b []model.Expr)) *fit.Problem {
	m := model.New()
	b := m.Vars("b", 3, model.Start(1, 1, 0))
	if constrain != nil {
		constrain(m, b)
	}
	residuals := make([]model.Expr, len(times))
	for i, t := range times {
		residuals[i] = b[0].Mul(model.Exp(b[1].Scale(-t))).Add(b[2]).AddConst(-levels[i])
	}
	return fit.Expressions(m, residuals...)
}
