package promises

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

func TestAnInfeasibleProblemEndsAtItsLeastViolationAndNamesTheRow(t *testing.T) {
	m := model.New()
	x := m.Vars("x", 2, model.Bounds(0, 1))
	m.Minimize(x[0])
	m.AtLeast("demand", model.Sum(x...), 3)
	result := solve(t, m, nil, nlp.Infeasible)
	assert.InDeltaSlice(t, []float64{1, 1}, result.X, 1e-5)
	assert.Contains(t, result.Message, "demand")
}

func TestAnUnboundedProblemIsCalledSo(t *testing.T) {
	m := model.New()
	x := m.Vars("x", 2, model.Lower(0))
	m.Maximize(model.Sum(x...))
	m.AtMost("lead", x[0].Sub(x[1]), 1)
	solve(t, m, nil, nlp.Unbounded)
	solve(t, m, &barrier.Settings{Hessian: barrier.BFGS}, nlp.Unbounded)
	solve(t, m, &barrier.Settings{Hessian: barrier.LBFGS}, nlp.Unbounded)
}

func TestASolveThatStartsOnAMaximumLeavesIt(t *testing.T) {
	m := model.New()
	x := m.Var("x")
	m.Minimize(x.Square().AddConst(-1).Square())
	assert.InDelta(t, 1, math.Abs(solve(t, m, nil, nlp.Optimal).X[0]), 1e-6)
}

func TestFeasibleSetsWithNoInteriorAreNotCalledInfeasible(t *testing.T) {
	for name, constrain := range map[string]func(*model.Model, []model.Expr){
		"opposed inequalities": func(m *model.Model, x []model.Expr) {
			m.AtLeast("", model.Sum(x...), 2)
			m.AtMost("", model.Sum(x...), 2)
		},
		"a corner of the box": func(m *model.Model, x []model.Expr) {
			m.SetBounds(x[0], 0, 1)
			m.SetBounds(x[1], 0, 1)
			m.AtLeast("", model.Sum(x...), 2)
		},
		"touching discs": func(m *model.Model, x []model.Expr) {
			m.AtMost("", model.SumSquares(x...), 2)
			m.AtMost("", model.SumSquares(x[0].AddConst(-2), x[1].AddConst(-2)), 2)
		},
	} {
		t.Run(name, func(t *testing.T) {
			m := model.New()
			x := m.Vars("x", 2, model.Start(-3, 0.5))
			m.Minimize(model.SumSquares(x...))
			constrain(m, x)
			assert.InDeltaSlice(t, []float64{1, 1}, solve(t, m, nil, nlp.Optimal).X, 1e-4)
		})
	}
}

func TestALargeObjectiveOrASteepStartDoesNotEndASolveEarly(t *testing.T) {
	for _, weight := range []float64{1e-3, 1e6, 1e15} {
		m, x := hs71()
		m.Minimize(hs71Objective(x).Scale(weight))
		assert.InDeltaSlice(t, hs71Solution(), solve(t, m, nil, nlp.Optimal).X, 1e-4, "weight %g", weight)
	}
	m := model.New()
	m.Minimize(model.Cosh(m.Var("x", model.Start(60)).AddConst(-1)))
	assert.InDelta(t, 1, solve(t, m, nil, nlp.Optimal).X[0], 1e-5)
}

func TestAWrongGradientIsNoSuccess(t *testing.T) {
	p := &nlp.Funcs{
		Start:     []float64{3},
		Objective: func(x []float64) float64 { return square(x[0]) },
		Gradient:  func(g, x []float64) { g[0] = -2 * x[0] },
	}
	assert.Contains(t, solve(t, p, nil, nlp.Stalled).Message, "derivatives")
}
