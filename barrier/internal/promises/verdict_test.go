package promises

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

// bothWays runs a test with presolve and without.
func bothWays(t *testing.T, test func(t *testing.T, settings *barrier.Settings)) {
	t.Run("presolved", func(t *testing.T) { test(t, &barrier.Settings{}) })
	t.Run("as written", func(t *testing.T) { test(t, &barrier.Settings{Without: barrier.Presolve}) })
}

func TestAMaximumBetweenBoundsIsLeft(t *testing.T) {
	m := model.New()
	m.Minimize(model.Cos(m.Var("x", model.Bounds(-1, 1))))
	assert.InDelta(t, math.Cos(1), solve(t, m, nil, nlp.Optimal).Objective, 1e-7)
}

func TestASaddleInsideAConstraintIsLeft(t *testing.T) {
	m := model.New()
	x := m.Vars("x", 2)
	m.Maximize(x[0].Mul(x[1]))
	m.AtMost("disc", model.SumSquares(x...), 1)
	assert.InDelta(t, 0.5, solve(t, m, nil, nlp.Optimal).Objective, 1e-7)
}

func TestAWarmStartAtAMaximumIsLeft(t *testing.T) {
	m := model.New()
	m.Minimize(model.Cos(m.Var("x", model.Bounds(-1, 1))))
	warm := &nlp.Point{X: []float64{0}, ZLower: []float64{1e-10}, ZUpper: []float64{1e-10}}
	assert.InDelta(t, math.Cos(1), solve(t, m, &barrier.Settings{WarmStart: warm}, nlp.Optimal).Objective, 1e-7)
}

func TestHugeMultipliersOfAWarmStartExcuseNothing(t *testing.T) {
	bothWays(t, func(t *testing.T, settings *barrier.Settings) {
		m := model.New()
		x := m.Vars("x", 2)
		m.Minimize(model.SumSquares(x...))
		m.Equal("once", model.Sum(x...), 2)
		m.Equal("twice", model.Sum(x...), 2)
		settings.WarmStart = &nlp.Point{X: []float64{7, -5}, Y: []float64{1e12, -1e12}}
		assert.InDelta(t, 2, solve(t, m, settings, nlp.Optimal).Objective, 1e-6)
	})
}

func TestALargeBudgetIsSpentWell(t *testing.T) {
	const budget = 1e10
	weights := []float64{0.5, 0.3, 0.2}
	m := model.New()
	x := m.Vars("x", 3, model.Lower(0), model.Start(1))
	var utility []model.Expr
	for j, w := range weights {
		utility = append(utility, model.Log(x[j]).Scale(w))
	}
	m.Maximize(model.Sum(utility...))
	m.AtMost("budget", model.Sum(x...), budget)
	for j, spent := range solve(t, m, nil, nlp.Optimal).X {
		assert.InEpsilon(t, weights[j]*budget, spent, 1e-3)
	}
}

func TestALogarithmWithoutABudgetIsUnbounded(t *testing.T) {
	m := model.New()
	m.Maximize(model.Log(m.Var("x", model.Lower(0), model.Start(1))))
	solve(t, m, nil, nlp.Unbounded)
}

func TestAPeakIsFittedAtAnyHeight(t *testing.T) {
	for _, height := range []float64{2e-7, 2e-4, 2, 2e5} {
		m := model.New()
		a, center, width := m.Var("a", model.Start(height/2)), m.Var("center", model.Start(0.4)), m.Var("width", model.Start(1.5))
		var residuals []model.Expr
		for at := -3.0; at <= 3; at += 0.25 {
			peak := a.Mul(model.Exp(center.AddConst(-at).Div(width).Square().Neg()))
			residuals = append(residuals, peak.AddConst(-height*(math.Exp(-at*at)+1e-3*math.Cos(40*at))))
		}
		m.Minimize(model.SumSquares(residuals...))
		result, err := barrier.Solve(t.Context(), m, nil)
		if assert.NoError(t, err) && assert.True(t, result.Status.Solved(), "height %g: %s", height, result.Message) {
			assert.InEpsilon(t, height, result.X[0], 1e-2)
			assert.InDelta(t, 0, result.X[1], 1e-3)
			assert.Less(t, result.Iterations, 40)
		}
	}
}

func TestLargeRowsThatContradictEachOtherAreInfeasible(t *testing.T) {
	bothWays(t, func(t *testing.T, settings *barrier.Settings) {
		m := model.New()
		x := m.Vars("x", 2)
		m.Minimize(model.SumSquares(x...))
		m.AtLeast("much", model.Sum(x...), 1e6+1)
		m.AtMost("little", model.Sum(x...), 1e6)
		solve(t, m, settings, nlp.Infeasible)
	})
}

func TestAViolationIsNotLostBesideVariablesThatRunAway(t *testing.T) {
	bothWays(t, func(t *testing.T, settings *barrier.Settings) {
		m := model.New()
		x := m.Vars("x", 2)
		m.Minimize(x[0])
		m.Equal("one", model.Sum(x...), 1)
		m.Equal("two", model.Sum(x...), 2)
		solve(t, m, settings, nlp.Infeasible)
	})
}

func TestTheObjectiveErrorCoversTheSumOverManyBounds(t *testing.T) {
	const n = 5000
	m := model.New()
	x := m.Vars("x", n, model.Bounds(0, 1))
	m.Minimize(model.Sum(x...).Scale(1.0 / n).AddConst(1e-2))
	result := solve(t, m, nil, nlp.Optimal)
	assert.InEpsilon(t, 1e-2, result.Objective, 1e-6)
	assert.GreaterOrEqual(t, result.ObjectiveError, 0.99*(result.Objective-1e-2))
	assert.Less(t, result.ObjectiveError, 1e-8)
}

// Widening each of these rows by 1e-8 would let the points bend by 1e-8 n²/8 in all.
func TestRowsAreNotWidened(t *testing.T) {
	const n = 500
	m := model.New()
	x := m.Vars("x", n+1)
	var misses []model.Expr
	var mean, want float64
	data := func(k int) float64 { return -square(float64(k)/n - 0.5) }
	for k := range x {
		misses, mean = append(misses, x[k].AddConst(-data(k))), mean+data(k)/(n+1)
		if k >= 2 {
			m.AtLeast("", model.Sum(x[k], x[k-1].Scale(-2), x[k-2]), 0)
		}
	}
	for k := range x {
		want += square(data(k) - mean)
	}
	m.Minimize(model.SumSquares(misses...))
	assert.InEpsilon(t, want, solve(t, m, nil, nlp.Optimal).Objective, 1e-5)
}

func TestCirclesThatStartOnEachOtherAreMovedApart(t *testing.T) {
	m := model.New()
	x, y := m.Vars("x", 3, model.Bounds(-2, 2)), m.Vars("y", 3, model.Bounds(-2, 2))
	for a := range x {
		for b := range a {
			m.AtLeast("", model.SumSquares(x[a].Sub(x[b]), y[a].Sub(y[b])), 1)
		}
	}
	m.Minimize(model.SumSquares(x...).Add(model.SumSquares(y...)))
	assert.InDelta(t, 1, solve(t, m, nil, nlp.Optimal).Objective, 1e-6)
}
