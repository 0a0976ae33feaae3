package barrier_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

func disjointDiscs() *model.Model {
	m := model.New()
	x, y := m.Var("x", model.Start(3)), m.Var("y", model.Start(1))
	m.Minimize(y)
	m.AtMost("left", model.SumSquares(x.AddConst(2), y), 1)
	m.AtMost("right", model.SumSquares(x.AddConst(-2), y), 1)
	m.AtMost("harmless", x, 10)
	return m
}

func TestInfeasibleEndsAtTheLeastViolationAndNamesTheRows(t *testing.T) {
	result := endsAs(t, nlp.Infeasible, disjointDiscs(), nil)
	assert.InDeltaSlice(t, []float64{0, 0}, result.X, 1e-5)
	assert.Contains(t, result.Message, "left (3)")
	assert.Contains(t, result.Message, "right (3)")
	assert.NotContains(t, result.Message, "harmless")
}

func TestViolatedRowOfFixedVariablesIsInfeasibleAtOnce(t *testing.T) {
	m := model.New()
	m.Minimize(m.Var("x", model.Start(1)).Square())
	m.AtMost("cap", m.Var("fixed", model.Bounds(2, 2)), 1)
	result := endsAs(t, nlp.Infeasible, m, nil)
	assert.Contains(t, result.Message, "row cap is violated")
	assert.Zero(t, result.Iterations)
}

// Wächter and Biegler (Math. Program. 88, 2000) show that no method whose steps
// meet the linearized rows can solve this problem from this start.
func TestRestorationFreesStepsThatJamAtBounds(t *testing.T) {
	m := model.New()
	x, s := m.Var("x", model.Start(-2)), m.Vars("s", 2, model.Lower(0), model.Start(1))
	m.Minimize(x)
	m.Equal("parabola", x.Square().Sub(s[0]), 1)
	m.Equal("line", x.Sub(s[1]), 0.5)
	result := endsAs(t, nlp.Optimal, m, &barrier.Settings{Without: barrier.Retry})
	assert.InDelta(t, 1, result.X[0], 1e-6)
	assert.Positive(t, result.Counts.Restorations)
}

func TestMoreEqualitiesThanVariables(t *testing.T) {
	three := func(sum float64) *model.Model {
		m := model.New()
		x, y := m.Var("x"), m.Var("y")
		m.Equal("x", x, 1)
		m.Equal("y", y, 2)
		m.Equal("sum", x.Add(y), sum)
		return m
	}
	assert.InDeltaSlice(t, []float64{1, 2}, endsAs(t, nlp.Optimal, three(3), nil).X, 1e-7)
	assert.InDeltaSlice(t, []float64{2, 3}, endsAs(t, nlp.Infeasible, three(6), nil).X, 1e-7)
}

func TestDependentRows(t *testing.T) {
	m := model.New()
	x := m.Vars("x", 4) // At the start the circle's gradient is zero too.
	m.Minimize(model.Sum(x[0], x[1], x[2].Square(), x[3].AddConst(-1).Square()))
	circle := model.SumSquares(x[:2]...)
	m.Equal("circle", circle, 1)
	m.Equal("twice", circle.Scale(2), 2)
	m.Equal("nothing", x[2].Sub(x[2]), 0)
	assert.InDelta(t, -math.Sqrt2, endsAs(t, nlp.Optimal, m, nil).Objective, 1e-7)
}
