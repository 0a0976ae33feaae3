package fit_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/fit"
	"github.com/interior/interior/nlp/model"
)

func losses() map[string]fit.Loss {
	return map[string]fit.Loss{"square": {}, "Huber": fit.Huber(0.05), "soft l1": fit.SoftL1(0.05), "Cauchy": fit.Cauchy(0.05)}
}

func TestLossesHaveTheirStatedValues(t *testing.T) {
	for loss, want := range map[fit.Loss]float64{
		{}: 36, fit.Huber(7): 36, fit.Huber(2): 20, fit.SoftL1(2): 8 * (math.Sqrt(10) - 1), fit.Cauchy(2): 4 * math.Log(10),
	} {
		p := &fit.Problem{Start: []float64{0}, Count: 2, Weights: []float64{4, 0}, Loss: loss, Residuals: func(r, x []float64) error {
			r[0], r[1] = x[0], math.NaN()
			return nil
		}}
		assert.InEpsilon(t, want, solutionAt(t, p, []float64{-3}).Objective, 1e-15, loss)
	}
}

func TestTheDerivativesOfEveryLossMatchDifferences(t *testing.T) {
	times, levels := decayData()
	for name, loss := range losses() {
		p := decayModel(times, levels, func(m *model.Model, b []model.Expr) {
			m.AtMost("product", b[0].Mul(b[1]), 2)
			m.Minimize(model.Cos(b[2]))
		})
		p.Loss, p.Weights = loss, times
		report, err := nlp.CheckDerivatives(t.Context(), p, []float64{3.1, 0.7, 0.98})
		require.NoError(t, err)
		assert.True(t, report.Hessian)
		assert.Empty(t, report.Mismatches, name)
	}
}

func TestFunctionsAndExpressionsHaveTheSameGaussNewtonMatrix(t *testing.T) {
	times, levels := decayData()
	x, v := []float64{2, 0.5, 1.5}, []float64{1, -2, 3}
	product := func(p *fit.Problem) []float64 {
		p.Weights = times
		d, err := p.Describe()
		require.NoError(t, err)
		require.NoError(t, d.Check())
		e, err := p.NewEvaluator(1)
		require.NoError(t, err)
		h, hv := make([]float64, d.Hessian.Len()), make([]float64, 3)
		require.NoError(t, e.(nlp.GaussNewtonEvaluator).GaussNewton(h, x, 0.5, []float64{7}))
		d.Hessian.AddMulSym(hv, h, v)
		return hv
	}
	want := []float64{7 * v[1], 7 * v[0], 0}
	for _, t := range times {
		gradient := []float64{math.Exp(-x[1] * t), -t * x[0] * math.Exp(-x[1]*t), 1}
		for j, g := range gradient {
			want[j] += t * g * (gradient[0]*v[0] + gradient[1]*v[1] + gradient[2]*v[2])
		}
	}
	curve := decayCurve(times, levels)
	curve.Rows = []nlp.Row{nlp.AtMost("product", func(b []float64) float64 { return b[0] * b[1] }, 2)}
	assert.InEpsilonSlice(t, want, product(curve), 1e-6)
	assert.InEpsilonSlice(t, want, product(decayModel(times, levels, func(m *model.Model, b []model.Expr) {
		m.AtMost("product", b[0].Mul(b[1]), 2)
	})), 1e-13)
}

func TestEveryWayToStateAFitGivesTheSameAnswer(t *testing.T) {
	times, levels := decayData()
	levels[7] += 2
	for name, loss := range losses() {
		given := decayCurve(times, levels)
		given.Jacobian = func(jac *mat.Dense, b []float64) {
			for i, t := range times {
				jac.SetRow(i, []float64{math.Exp(-b[1] * t), -t * b[0] * math.Exp(-b[1]*t), 1})
			}
		}
		exact, concurrent := decayModel(times, levels, nil), decayCurve(times, levels)
		exact.Loss, concurrent.Concurrent = loss, true
		want, wantStatistics := solve(t, exact)
		for _, p := range []*fit.Problem{decayCurve(times, levels), given, concurrent} {
			p.Loss = loss
			got, statistics := solve(t, p)
			assert.InEpsilonSlice(t, want.X, got.X, 1e-4, name)
			assert.InEpsilonSlice(t, wantStatistics.StandardErrors, statistics.StandardErrors, 1e-3, name)
		}
		assert.Equal(t, name != "square", math.Abs(want.X[1]-0.7) < 0.02, "%s: only a robust loss ignores the outlier", name)
	}
}

func TestAPatternKeepsALargeFitSparse(t *testing.T) {
	const n = 2000
	calls := 0
	p := &fit.Problem{Start: slices.Repeat([]float64{0.5}, n), Count: 2*n - 1, JacobianPattern: linalg.Pattern{Rows: 2*n - 1, Cols: n}}
	p.Residuals = func(r, x []float64) error {
		calls++
		for j := range n {
			if r[j] = x[j] - 1; j > 0 {
				r[n+j-1] = x[j] - x[j-1]*x[j-1]
			}
		}
		return nil
	}
	for j := range n {
		if p.JacobianPattern.Append(j, j); j > 0 {
			p.JacobianPattern.Append(n+j-1, j)
			p.JacobianPattern.Append(n+j-1, j-1)
		}
	}
	d, err := p.Describe()
	require.NoError(t, err)
	assert.Equal(t, 2*n-1, d.Hessian.Len())
	result, err := barrier.Solve(t.Context(), p, nil)
	require.NoError(t, err)
	assert.InDeltaSlice(t, slices.Repeat([]float64{1}, n), result.X, 1e-5)
	assert.Less(t, calls, n)
}

func TestASolverFollowsNewDataAndBounds(t *testing.T) {
	times, levels := decayData()
	p := decayCurve(times, levels)
	p.Upper = []float64{10, 10, 10}
	residuals := p.Residuals
	p.Residuals = func(r, b []float64) error {
		assert.LessOrEqual(t, b[1], p.Upper[1])
		return residuals(r, b)
	}
	solver, err := barrier.NewSolver(p, nil)
	require.NoError(t, err)
	first, err := solver.Solve(t.Context())
	require.NoError(t, err)
	for i := range levels {
		levels[i]++
	}
	_, err = p.Statistics(t.Context(), first)
	require.ErrorContains(t, err, "solve it again")
	second, err := solver.SolveFrom(t.Context(), first.Point)
	require.NoError(t, err)
	assert.InDelta(t, first.X[2]+1, second.X[2], 1e-5)

	p.Upper = []float64{10, 0.5, 10}
	third, err := solver.Solve(t.Context())
	require.NoError(t, err)
	assert.InDelta(t, 0.5, third.X[1], 1e-6)
}

func TestAnEndedContextStopsAFitBeforeItsModelIsCompiled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	times := make([]float64, 20_000)
	result, err := barrier.Solve(ctx, decayModel(times, times, nil), nil)
	require.NoError(t, err)
	assert.Equal(t, nlp.Canceled, result.Status)
	assert.Zero(t, result.Counts.Values)
	assert.Empty(t, result.C)
}

func TestTheLimitOnCallsIsOnTheResiduals(t *testing.T) {
	p, calls := decayCurve(decayData()), 0
	residuals := p.Residuals
	p.Residuals = func(r, x []float64) error { calls++; return residuals(r, x) }
	result, err := barrier.Solve(t.Context(), p, &barrier.Settings{MaxEvaluations: 15})
	require.NoError(t, err)
	assert.False(t, result.Status.Solved())
	assert.Equal(t, 15, calls)
	assert.Equal(t, 15, result.Counts.Calls)
}

func TestAnErrorOfTheResidualsEndsTheSolve(t *testing.T) {
	failure := errors.New("the simulator crashed")
	_, err := barrier.Solve(t.Context(), &fit.Problem{Start: []float64{1}, Count: 1, Residuals: func(_, _ []float64) error { return failure }}, nil)
	require.ErrorIs(t, err, failure)
}

func TestEachMistakeIsNamed(t *testing.T) {
	times, levels := decayData()
	with := func(p *fit.Problem, spoil func(*fit.Problem)) *fit.Problem { spoil(p); return p }
	curve := func(spoil func(*fit.Problem)) *fit.Problem { return with(decayCurve(times, levels), spoil) }
	var late *model.Model
	for want, p := range map[string]*fit.Problem{
		"the problem is nil":                   nil,
		"Count is 0":                           {},
		"30 values of t, but 29 of y":          decayCurve(times, levels[1:]),
		"y[1] is NaN":                          decayCurve([]float64{1, 2}, []float64{1, math.NaN()}),
		"no function for the residuals":        fit.Curve(nil, times, levels, []float64{1}),
		"the start is empty":                   fit.Curve(decay, times, levels, nil),
		"len(Weights) is 1, but there are 30":  curve(func(p *fit.Problem) { p.Weights = []float64{1} }),
		"weight 0 is -1":                       curve(func(p *fit.Problem) { p.Weights = slices.Repeat([]float64{-1}, 30) }),
		"the loss's scale is 0":                curve(func(p *fit.Problem) { p.Loss = fit.Huber(0) }),
		"len(Lower) is 1, but len(Start) is 3": curve(func(p *fit.Problem) { p.Lower = []float64{0} }),
		"row empty: it has no Func":            curve(func(p *fit.Problem) { p.Rows = []nlp.Row{{Name: "empty"}} }),
		"Jacobian is too large":                {Start: make([]float64, 1000), Count: 1 << 20, Residuals: func(_, _ []float64) error { return nil }},
		"the model is nil":                     fit.Expressions(nil, model.Const(1)),
		"row r[0] uses a zero Expr":            fit.Expressions(model.New(), model.Expr{}),
		"takes only Name, Weights and Loss":    with(decayModel(times, levels, nil), func(p *fit.Problem) { p.Lower = []float64{0, 0, 0} }),
		"cannot be maximized":                  decayModel(times, levels, func(m *model.Model, b []model.Expr) { m.Maximize(b[0]) }),
		"row late was added to the model after": with(decayModel(times, levels, func(m *model.Model, _ []model.Expr) { late = m }),
			func(*fit.Problem) { late.AtMost("late", model.Const(0), 1) }),
	} {
		_, err := barrier.Solve(t.Context(), p, nil)
		require.ErrorContains(t, err, want)
		_, err = p.Statistics(t.Context(), nil)
		require.ErrorContains(t, err, want)
	}
}

func TestAResidualThatIsNotFiniteIsNamed(t *testing.T) {
	line := func(t float64, b []float64) float64 { return b[0] + math.Log(t) }
	p := fit.Curve(line, []float64{1, 2, 0, 3}, []float64{1, 2, 3, 4}, []float64{1})
	result, err := barrier.Solve(t.Context(), p, nil)
	require.NoError(t, err)
	assert.Equal(t, nlp.EvaluationError, result.Status)
	assert.Contains(t, result.Message, "residual 2 is -Inf")
}
