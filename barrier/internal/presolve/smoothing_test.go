package presolve_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/barrier/internal/kink"
	"github.com/interior/interior/barrier/internal/presolve"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

func norm(e ...model.Expr) model.Expr { return model.Sqrt(model.SumSquares(e...)) }

func TestOptimumOnAKinkIsFoundAndNamed(t *testing.T) {
	type expr = model.Expr
	near := func(x, y expr) expr { return model.SumSquares(x.AddConst(-2), y.AddConst(-0.5)) }
	for _, c := range []struct {
		kink  string
		build func(m *model.Model, x, y expr)
		want  []float64
	}{
		{"abs in ball", func(m *model.Model, x, y expr) {
			m.Minimize(near(x, y))
			m.AtMost("ball", model.Abs(x).Add(model.Abs(y)), 1)
		}, []float64{1, 0}},
		{"abs in square", func(m *model.Model, x, y expr) {
			m.Minimize(near(x, y))
			m.AtLeast("square", model.Abs(x).Add(model.Abs(y)).Square().Neg(), -1)
		}, []float64{1, 0}},
		{"max in the objective", func(m *model.Model, x, y expr) {
			m.Minimize(model.Exp(model.Max(x, y, model.Const(3).Sub(x).Sub(y))))
		}, []float64{1, 1}},
		{"max in the objective", func(m *model.Model, x, y expr) {
			m.Minimize(model.Max(model.Abs(x.AddConst(-1)), model.Abs(x.AddConst(-3))).Add(y.Square()))
		}, []float64{2, 0}},
		{"min in the objective", func(m *model.Model, x, y expr) {
			m.Maximize(model.Log(model.Min(x, y.Scale(2))))
			m.AtMost("", x.Add(y), 3)
		}, []float64{2, 1}},
		{"norm in cost", func(m *model.Model, x, y expr) {
			cost := m.Var("cost")
			m.Minimize(cost)
			m.Equal("cost", cost.Sub(near(x, y)).Sub(norm(x.AddConst(-1), y).Scale(5)), 0)
		}, []float64{1, 0, 1.25}},
	} {
		m := model.New()
		c.build(m, m.Var("x", model.Start(0.7)), m.Var("y", model.Start(0.3)))
		w := watch(t, m, barrier.Settings{})
		result := w.endsAs(nlp.Acceptable)
		assert.InDeltaSlice(t, c.want, result.X, 1e-6, c.kink)
		assert.Contains(t, result.Message, "kink of "+c.kink)
		checkValues(t, m, result)
		assert.Less(t, 2*w.endsAs(nlp.Acceptable, result.Point).Iterations, result.Iterations, c.kink)
	}
}

func TestNormFromItsApexToAnOptimumBesideIt(t *testing.T) {
	m := model.New()
	x := m.Vars("x", 12)
	m.Minimize(model.Sum(x...))
	m.AtMost("ball", norm(x...), 1)
	result, _ := solve(t, m)
	assert.InDelta(t, -math.Sqrt(12), result.Objective, 1e-6)
}

func TestAnswerAtAnApexCanBeDifferentiated(t *testing.T) {
	for _, at := range []float64{0, 3} {
		m := model.New()
		x := m.Vars("x", 2, model.Start(at))
		m.Minimize(norm(x[0].AddConst(-at), x[1].AddConst(-at)))
		result := watch(t, m, barrier.Settings{}).endsAs(nlp.Acceptable)
		assert.Positive(t, result.Objective)
		assert.Less(t, result.Objective, 1e-8)
	}
}

func TestSquaredConeAtItsApex(t *testing.T) {
	m := model.New()
	x, r := m.Vars("x", 2, model.Start(3)), m.Var("r", model.Lower(0))
	m.Minimize(model.Sum(r.Scale(2), x[0], x[1].Square()))
	m.AtLeast("cone", r.Square().Sub(model.SumSquares(x[0].AddConst(-1), x[1])), 0)
	result, notes := solve(t, m)
	assert.InDeltaSlice(t, []float64{1, 0, 0}, result.X, 1e-6)
	assert.Contains(t, notes, "smooth form, in: cone")
}

func TestKinkOnTheWrongSideIsLeftAndReported(t *testing.T) {
	m := model.New()
	x := m.Vars("x", 2, model.Start(1))
	m.Minimize(model.Abs(x[0]).Square().Sub(model.Abs(x[1])))
	m.AtMost("small side", model.Abs(x[0].Add(x[1])), 5)
	m.AtLeast("large side", model.Abs(x[0]), 1)
	m.Equal("equality", model.Max(x...), 1)
	m.AtMost("product", model.Abs(x[0]).Mul(x[1]), 1)
	m.AtMost("smooth", model.Sqrt(model.SumSquares(x...).AddConst(1)), 9)
	m.AtMost("steps", model.Floor(x[0].Add(x[1])), 9)
	d, err := m.Describe()
	require.NoError(t, err)
	e, err := m.NewEvaluator(1)
	require.NoError(t, err)
	var p presolve.Presolver
	_, err = p.Run(t.Context(), &d, e.(presolve.Graph), 1e-7)
	require.NoError(t, err)

	var kinks []string
	for _, i := range p.Evaluator.(kink.Evaluator).Kinks() {
		if int(i) < len(p.Description.RowLower) {
			kinks = append(kinks, p.Description.RowName(int(i)))
		}
	}
	assert.Equal(t, []string{"large side", "equality", "product", "steps"}, kinks)
	assert.Len(t, p.Description.Start, 3)
	assert.Equal(t, "abs#1 in small side", p.Description.VariableName(2))
	assert.Equal(t, "abs#1 in small side", p.Description.RowName(7))
}

func TestFormFollowsTheSignOfAParameterAndTheSideOfABound(t *testing.T) {
	m := model.New()
	x, weight := m.Var("x", model.Start(2)), m.Param("weight", 4)
	m.Minimize(x.AddConst(-1).Square().Add(weight.Mul(model.Abs(x))))
	w := watch(t, m, barrier.Settings{})
	assert.InDelta(t, 0, w.endsAs(nlp.Acceptable).X[0], 1e-6)
	for _, v := range []float64{1, 0, -2, 0.5} {
		weight.Set(v)
		assert.InDelta(t, 1-v/2, w.endsAs(nlp.Optimal).X[0], 1e-6, v)
	}
	row := m.AtMost("", model.Abs(x), 0.5)
	assert.InDelta(t, 0.5, w.endsAs(nlp.Optimal).X[0], 1e-6)
	row.SetBounds(1.5, math.Inf(1))
	assert.InDelta(t, 1.5, w.endsAs(nlp.Optimal).X[0], 1e-6)
}

func TestDeepAndSharedKinksCostLittle(t *testing.T) {
	m := model.New()
	x := m.Var("x", model.Start(3))
	e := model.Abs(x.AddConst(-1))
	for range 200 {
		e = model.Max(e, e.Scale(0.5))
	}
	m.Minimize(e.Add(x.AddConst(-5).Square()))
	result := watch(t, m, barrier.Settings{}).run()
	require.True(t, result.Status.Solved(), result.Message)
	assert.InDelta(t, 4.5, result.X[0], 1e-5)
}
