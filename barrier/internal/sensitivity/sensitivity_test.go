package sensitivity_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

func solved(t *testing.T, p nlp.Problem, settings *barrier.Settings) (*barrier.Solver, *nlp.Result) {
	t.Helper()
	solver, err := barrier.NewSolver(p, settings)
	require.NoError(t, err)
	result, err := solver.Solve(t.Context())
	require.NoError(t, err)
	require.Equal(t, nlp.Optimal, result.Status, result.Message)
	return solver, result
}

func TestSensitivityAgreesWithSolvingAgain(t *testing.T) {
	const value, step = 1.5, 1e-4
	for _, sense := range []float64{1, -1} {
		m := model.New()
		p := m.Param("p", value)
		x := m.Vars("x", 4, model.Bounds(1, 5), model.Start(1, 5, 5, 1))
		fixed := m.Var("fixed", model.Bounds(2, 2))
		objective := x[0].Mul(x[3]).Mul(model.Sum(x[:3]...)).Add(x[2].Mul(p.Expr)).Mul(fixed).Scale(50 * sense)
		if m.Minimize(objective); sense < 0 {
			m.Maximize(objective)
		}
		m.AtLeast("product", model.Prod(x...).Mul(p.Expr).Scale(100), 3750)
		m.Equal("sphere", model.SumSquares(x...).Add(p.Square()), 42)
		m.AtMost("slack", x[1].Mul(p.Expr), 100)

		solver, _ := solved(t, m, &barrier.Settings{Scaling: &barrier.Scaling{Objective: 0.01, Variables: []float64{2, 4, 1, 1, 1}}})
		got, err := solver.Sensitivity(t.Context(), p)
		require.NoError(t, err)

		p.Set(value + step)
		_, above := solved(t, m, nil)
		p.Set(value - step)
		_, below := solved(t, m, nil)
		assert.InEpsilon(t, (above.Objective-below.Objective)/(2*step), got.Objective, 1e-4)
		for j := range got.X {
			assert.InDelta(t, (above.X[j]-below.X[j])/(2*step), got.X[j], 1e-4)
		}
		for i := range got.Y {
			assert.InDelta(t, (above.Y[i]-below.Y[i])/(2*step), got.Y[i], 1e-2)
		}
	}
}

func TestInverseReducedHessianLeavesOutWhatIsHeld(t *testing.T) {
	m := model.New()
	x := m.Vars("x", 2, model.Start(50))
	held, fixed := m.Var("held", model.Lower(1)), m.Var("fixed", model.Bounds(0, 0))
	m.Minimize(model.Sum(x[0].Square().Scale(100), x[1].Square().Scale(300), held.Square(), fixed))
	m.Equal("line", x[0].Add(x[1]), 1)
	solver, _ := solved(t, m, nil)

	got, err := solver.InverseReducedHessian(t.Context(), 0, 1, 2, 3)
	require.NoError(t, err)
	want := mat.NewSymDense(4, nil) // Z = (1, -1) and Z'HZ = 800
	want.SetSym(0, 0, 1.0/800)
	want.SetSym(1, 1, 1.0/800)
	want.SetSym(0, 1, -1.0/800)
	assert.True(t, mat.EqualApprox(want, got, 1e-7), "%v", mat.Formatted(got))

	_, err = solver.InverseReducedHessian(t.Context(), 4)
	assert.ErrorContains(t, err, "no variable 4")
}

func TestSensitivitySaysWhyItCannotBeHad(t *testing.T) {
	bowl := model.New()
	bowl.Minimize(bowl.Var("x", model.Start(1)).Square())
	solver, err := barrier.NewSolver(bowl, nil)
	require.NoError(t, err)
	_, err = solver.InverseReducedHessian(t.Context(), 0)
	require.ErrorContains(t, err, "ended as optimal")

	solver, _ = solved(t, bowl, &barrier.Settings{Hessian: barrier.BFGS})
	_, err = solver.InverseReducedHessian(t.Context(), 0)
	require.ErrorContains(t, err, "exact second derivatives")

	trough := model.New()
	trough.Minimize(model.Sum(trough.Vars("x", 2, model.Start(1))...).Square())
	solver, _ = solved(t, trough, nil)
	_, err = solver.InverseReducedHessian(t.Context(), 0)
	require.ErrorContains(t, err, "not isolated")
}
