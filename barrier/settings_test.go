package barrier_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

// steepCubic has a double root, so its violation falls slowly.
func steepCubic() *model.Model {
	m := model.New()
	x := m.Var("x", model.Start(3))
	m.Equal("cubic", x.AddConst(-1).Square().Mul(x).Scale(1e4), 0)
	return m
}

func TestAbsoluteTolerancesAreMet(t *testing.T) {
	loose := endsAs(t, nlp.Optimal, steepCubic(), &barrier.Settings{Tolerance: 1e-3})
	assert.LessOrEqual(t, loose.C[0], 1e-4)
	capped := endsAs(t, nlp.Optimal, steepCubic(), &barrier.Settings{Tolerance: 1e-3, Absolute: barrier.Tolerances{Violation: 1e-9}})
	assert.LessOrEqual(t, capped.C[0], 1e-9)

	result := endsAs(t, nlp.Optimal, productOnSphere(), &barrier.Settings{Tolerance: 1e-2, Absolute: barrier.Tolerances{Complementarity: 1e-11}})
	assert.LessOrEqual(t, result.ZLower[0]*(result.X[0]-1), 1.1e-11)
}

func TestAcceptableStepsEndASlowSolve(t *testing.T) {
	full := endsAs(t, nlp.Optimal, steepCubic(), nil)
	early := endsAs(t, nlp.Acceptable, steepCubic(), &barrier.Settings{AcceptableTolerance: 1e-3, AcceptableSteps: 2})
	assert.Less(t, early.Iterations, full.Iterations)
}

func TestBoundPushSetsTheStart(t *testing.T) {
	_, iterates := path(t, productOnSphere(), barrier.Settings{BoundPush: 0.1, BoundFraction: 0.05})
	assert.InDeltaSlice(t, []float64{1.1, 4.8, 4.8, 1.1}, iterates[0].X, 1e-12)
}

func TestPushDoesNotLeaveTheDomainThatTheStartIsIn(t *testing.T) {
	m := model.New()
	x := m.Var("x", model.Bounds(0, 1), model.Start(1e-5))
	m.Maximize(model.Log(x).Add(model.Log(x.Neg().AddConst(1e-4))))
	assert.InDelta(t, 5e-5, endsAs(t, nlp.Optimal, m, nil).X[0], 1e-10)
}

func TestWarmStartWithoutMultipliersIsAColdStartFromThere(t *testing.T) {
	warm := &nlp.Point{X: []float64{1, 5, 5, 1}, Y: make([]float64, 2)}
	cold := endsAs(t, nlp.Optimal, productOnSphere(), nil)
	assert.Equal(t, cold.Iterations, endsAs(t, nlp.Optimal, productOnSphere(), &barrier.Settings{WarmStart: warm}).Iterations)
}

func TestRealCallsAreCountedAndLimited(t *testing.T) {
	var calls int
	p := &nlp.Funcs{Start: []float64{-1.2, 1}, Objective: func(x []float64) float64 {
		calls++
		valley, floor := x[1]-x[0]*x[0], 1-x[0]
		return 100*valley*valley + floor*floor
	}}
	result := endsAs(t, nlp.IterationLimit, p, &barrier.Settings{MaxEvaluations: 40})
	assert.Equal(t, calls, result.Counts.Calls)
	assert.LessOrEqual(t, calls, 40)
	assert.Contains(t, result.Message, "limit on calls")
}

func TestPublishedMethodsNeverEnterRestoration(t *testing.T) {
	for _, method := range []eqsolver.Method{eqsolver.AlgorithmAPaper{}, eqsolver.ModifiedNewton{}} {
		result, _ := path(t, disjointDiscs(), barrier.Settings{Inner: method, MaxIterations: 200})
		assert.Zero(t, result.Counts.Restorations)
		assert.NotEqual(t, nlp.Infeasible, result.Status)
	}
}
