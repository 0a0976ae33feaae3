package presolve_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

// tangle returns a convex model that gives every step of presolve work, each in
// terms of the parameter. Its optimum lies on no kink.
func tangle(seed uint64) (*model.Model, model.Param) {
	random := rand.New(rand.NewPCG(seed, 0))
	factor := func() float64 { return math.Copysign(0.5+2*random.Float64(), random.NormFloat64()) }
	m := model.New()
	x, p, cost := m.Vars("x", 10), m.Param("p", 1), m.Var("cost")
	apex := m.Var("apex", model.Lower(0))
	atMost := func(name string, e model.Expr, bound float64) {
		if k := factor(); k > 0 {
			m.AtMost(name, e.Scale(k), k*bound)
		} else {
			m.AtLeast(name, e.Scale(k), k*bound)
		}
	}
	m.Equal("first", x[0].Scale(factor()).Sub(p.Expr), 0.3)
	m.Equal("second", x[1].Mul(model.Exp(x[0])).Add(p.Square()), 2)
	for range 3 {
		atMost("cap", x[2].Mul(p.Expr).Add(x[1].Scale(factor())), factor())
		atMost("pair", model.Sum(x[3], x[4].Scale(2), x[0].Scale(factor())), factor())
		m.AtMost("disc", model.SumSquares(x[5], x[6].Sub(p.Expr)), 1+random.Float64())
	}
	atMost("floor", x[7].Neg(), factor())
	m.AtMost("cone", model.SumSquares(x[8].Sub(p.Expr), x[9].AddConst(30)).Sub(apex.Square()), 0)

	terms := []model.Expr{apex, model.Abs(x[9].AddConst(-50)).Mul(p.Expr), model.Sqrt(model.SumSquares(x[7].AddConst(20), x[3].Sub(p.Expr)))}
	for j, v := range x {
		terms = append(terms, v.Sub(x[(j+3)%10].Scale(0.3)).Sub(p.Scale(2*factor())).Square())
	}
	sense := math.Copysign(1, factor())
	m.Equal("cost", cost.Scale(2*sense).Sub(model.Sum(terms...)), 1)
	if m.Minimize(cost); sense < 0 {
		m.Maximize(cost)
	}
	return m, p
}

func eachTangle(t *testing.T, test func(t *testing.T, m *model.Model, p model.Param)) {
	for seed := range uint64(12) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			m, p := tangle(seed)
			test(t, m, p)
		})
	}
}

func TestAnswerIsThatOfTheProblemAsWritten(t *testing.T) {
	eachTangle(t, func(t *testing.T, m *model.Model, _ model.Param) {
		got, notes := solve(t, m)
		for _, step := range []string{"made bounds", "fixed", "merged", "substituted", "3 of abs"} {
			assert.Contains(t, notes, step)
		}
		want := watch(t, m, without).endsAs(nlp.Optimal, got.Point)
		assert.InDeltaSlice(t, want.X, got.X, 1e-5)
		assert.InDeltaSlice(t, want.Y, got.Y, 1e-4)
	})
}

func TestSensitivitiesAreThoseOfSolvingAgain(t *testing.T) {
	eachTangle(t, func(t *testing.T, m *model.Model, p model.Param) {
		const h = 1e-3
		w := watch(t, m, barrier.Settings{Tolerance: 1e-10})
		at := w.endsAs(nlp.Optimal)
		got, err := w.Sensitivity(t.Context(), p)
		require.NoError(t, err)
		p.Set(1 + h)
		above := w.endsAs(nlp.Optimal, at.Point)
		p.Set(1 - h)
		below := w.endsAs(nlp.Optimal, at.Point)
		check := func(got, above, below []float64) {
			require.Len(t, got, len(above))
			for k := range got {
				assert.InDelta(t, (above[k]-below[k])/(2*h), got[k], 1e-3*max(1, math.Abs(got[k])), k)
			}
		}
		check(got.X, above.X, below.X)
		check(got.Y, above.Y, below.Y)
		check([]float64{got.Objective}, []float64{above.Objective}, []float64{below.Objective})
	})
}

func TestInverseReducedHessianIsThatOfTheProblemAsWritten(t *testing.T) {
	eachTangle(t, func(t *testing.T, m *model.Model, _ model.Param) {
		m.AtLeast("", m.Var("idle", model.Bounds(1, 1)), 0)
		on, off, all := watch(t, m, barrier.Settings{}), watch(t, m, without), []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}
		off.endsAs(nlp.Optimal, on.endsAs(nlp.Optimal).Point)
		got, err := on.InverseReducedHessian(t.Context(), all...)
		require.NoError(t, err)
		want, err := off.InverseReducedHessian(t.Context(), all...)
		require.NoError(t, err)
		assert.InDeltaSlice(t, want.RawSymmetric().Data, got.RawSymmetric().Data, 1e-3)
	})
}

func TestWarmStartFromTheAnswerStaysThere(t *testing.T) {
	eachTangle(t, func(t *testing.T, m *model.Model, _ model.Param) {
		w := watch(t, m, barrier.Settings{})
		cold := w.endsAs(nlp.Optimal)
		same := w.endsAs(nlp.Optimal, cold.Point)
		assert.Zero(t, same.Iterations)
		assert.InDeltaSlice(t, cold.X, same.X, 1e-12)

		other := watch(t, m, barrier.Settings{}).endsAs(nlp.Optimal, cold.Point)
		assert.Less(t, 2*other.Iterations, cold.Iterations)
		guess := watch(t, m, barrier.Settings{}).endsAs(nlp.Optimal, nlp.Point{X: cold.X})
		assert.InDeltaSlice(t, cold.X, guess.X, 1e-5)
	})
}

func TestCallbackSeesTheUsersProblem(t *testing.T) {
	m, _ := tangle(0)
	var last []float64
	result := watch(t, m, barrier.Settings{Callback: func(it *barrier.Iterate) bool {
		checkValues(t, m, &nlp.Result{Point: it.Point, Objective: it.Objective, C: it.C, Residuals: it.Residuals})
		last = slices.Clone(it.X)
		return true
	}}).endsAs(nlp.Optimal)
	assert.Equal(t, result.X, last)
}

func TestScalingAndApproximateCurvatureApply(t *testing.T) {
	m, _ := tangle(1)
	want, _ := solve(t, m)
	scaling := &barrier.Scaling{Objective: 4, Rows: slices.Repeat([]float64{0.5}, len(want.Y)), Variables: slices.Repeat([]float64{2}, len(want.X))}
	assert.InDeltaSlice(t, want.X, watch(t, m, barrier.Settings{Scaling: scaling}).endsAs(nlp.Optimal).X, 1e-5)
	m.OmitHessian()
	got := watch(t, m, barrier.Settings{}).run()
	require.True(t, got.Status.Solved(), got.Message)
	assert.InDeltaSlice(t, want.X, got.X, 1e-4)
}

func TestEveryLimitLeavesAResultOfTheUsers(t *testing.T) {
	m, _ := tangle(2)
	for _, limit := range []int{-1, 2} {
		checkValues(t, m, watch(t, m, barrier.Settings{MaxIterations: limit}).endsAs(nlp.IterationLimit))
	}
}

func TestIterationsAllocateNothing(t *testing.T) {
	m, _ := tangle(3)
	allocations := func(steps int) float64 {
		s, err := barrier.NewSolver(m, &barrier.Settings{MaxIterations: steps, Callback: func(*barrier.Iterate) bool { return true }})
		require.NoError(t, err)
		return testing.AllocsPerRun(3, func() {
			result, err := s.Solve(t.Context())
			require.NoError(t, err)
			require.Equal(t, steps, result.Iterations)
		})
	}
	assert.Equal(t, allocations(2), allocations(6))
}
