package barrier_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

// path solves p and returns the result with every iterate.
func path(t *testing.T, p nlp.Problem, settings barrier.Settings) (result *nlp.Result, iterates []barrier.Iterate) {
	t.Helper()
	settings.Callback = func(it *barrier.Iterate) bool {
		kept := *it
		kept.Point = nlp.Point{X: slices.Clone(it.X), Y: slices.Clone(it.Y)}
		iterates = append(iterates, kept)
		return true
	}
	result, err := barrier.Solve(t.Context(), p, &settings)
	require.NoError(t, err)
	return result, iterates
}

func TestMultiplierEstimateIsRightAtASolution(t *testing.T) {
	m := model.New()
	x := m.Vars("x", 2, model.Start(-1))
	m.Minimize(model.Sum(x...))
	m.Equal("circle", model.SumSquares(x...), 2)

	_, with := path(t, m, barrier.Settings{})
	assert.InDelta(t, 0.5, with[0].Y[0], 1e-8)
	_, without := path(t, m, barrier.Settings{Without: barrier.MultiplierEstimate})
	assert.Zero(t, without[0].Y[0])
}

func TestMultiplierBalanceKeepsAnInequalitysSign(t *testing.T) {
	m := model.New()
	x := m.Vars("x", 2, model.Start(3, -4))
	m.Minimize(model.SumSquares(x[0].AddConst(-0.1), x[1]))
	m.AtMost("disc", model.SumSquares(x...), 1)
	wrong := func(it barrier.Iterate) bool { return it.Y[0] < -1e-6 }

	result, with := path(t, m, barrier.Settings{BoundPush: 0.01})
	assert.Equal(t, nlp.Optimal, result.Status)
	assert.False(t, slices.ContainsFunc(with, wrong))
	_, without := path(t, m, barrier.Settings{BoundPush: 0.01, Without: barrier.MultiplierBalance})
	assert.True(t, slices.ContainsFunc(without, wrong))
}

func TestSlackResetIgnoresTheCurvatureOfARowThatHolds(t *testing.T) {
	m := model.New()
	x := m.Var("x")
	m.Minimize(x.AddConst(-30).Square())
	m.AtLeast("harmless", model.Exp(x), 0)

	with := endsAs(t, nlp.Optimal, m, nil)
	assert.InDelta(t, 30, with.X[0], 1e-6)
	without, _ := path(t, m, barrier.Settings{Without: barrier.SlackReset})
	assert.Less(t, 2*with.Iterations, without.Iterations)
}

func TestQuadraticStartFindsTheSizeOfTheSolution(t *testing.T) {
	const n = 40
	m := model.New()
	x := m.Vars("x", n, model.Lower(0))
	var costs []model.Expr
	for j := range n {
		costs = append(costs, x[j].Scale(2+math.Sin(float64(j))))
		m.AtLeast("", model.Sum(x[j], x[(j+1)%n], x[(j+7)%n].Scale(-0.5)), math.Pow(10, float64(j%7)))
	}
	m.Minimize(model.Sum(costs...))

	with := endsAs(t, nlp.Optimal, m, &barrier.Settings{Scaling: &barrier.Scaling{}})
	without := endsAs(t, nlp.Optimal, m, &barrier.Settings{Scaling: &barrier.Scaling{}, Without: barrier.QuadraticStart})
	assert.InEpsilon(t, without.Objective, with.Objective, 1e-7)
	assert.Less(t, 3*with.Iterations, 2*without.Iterations)
}

// Unscaled, no floating-point x brings this row's residual under the tolerance.
func TestRoundingFloorAcceptsTheBestPointThereIs(t *testing.T) {
	m := model.New()
	m.Equal("root", m.Var("x", model.Start(1)).Square(), 2e10)
	assert.InEpsilon(t, math.Sqrt(2e10), endsAs(t, nlp.Optimal, m, &barrier.Settings{Scaling: &barrier.Scaling{}}).X[0], 1e-15)
	without, _ := path(t, m, barrier.Settings{Scaling: &barrier.Scaling{}, Without: barrier.RoundingFloor})
	assert.NotEqual(t, nlp.Optimal, without.Status)
}

// A short step towards the far x raises |c| in the second equation, which is no measure of
// how far y has to go.
func TestASquareSystemIsSolvedHoweverItsEquationsAreWeighted(t *testing.T) {
	m := model.New()
	x, y := m.Var("x", model.Start(1)), m.Var("y", model.Start(100))
	m.Equal("linear", x, 3)
	m.Equal("curved", y.Sub(x.Square()).Scale(1e3), 99e3)
	steps := func(without eqsolver.Safeguards) int {
		inner := eqsolver.AlgorithmA{Without: without | eqsolver.SecondOrderCorrection}
		return endsAs(t, nlp.Optimal, m, &barrier.Settings{Inner: inner, Scaling: &barrier.Scaling{}, Without: barrier.Presolve}).Iterations
	}
	assert.Equal(t, 2, steps(0))
	assert.Greater(t, steps(eqsolver.Funnel), 4)
}

// failsOnce is a method whose first solver makes no step.
type failsOnce struct {
	eqsolver.AlgorithmA
	bound *int
}

func (f failsOnce) Bind(p eqsolver.Problem, kkt *eqsolver.KKT) eqsolver.Solver {
	if *f.bound++; *f.bound == 1 {
		return idler{}
	}
	return f.AlgorithmA.Bind(p, kkt)
}

func TestRetryFollowsAStalledAttempt(t *testing.T) {
	m := model.New()
	m.Minimize(model.Cosh(m.Var("x", model.Start(2))))
	endsAs(t, nlp.Stalled, m, &barrier.Settings{Inner: failsOnce{bound: new(int)}, Without: barrier.Retry})
	assert.InDelta(t, 0, endsAs(t, nlp.Optimal, m, &barrier.Settings{Inner: failsOnce{bound: new(int)}}).X[0], 1e-8)
}

func TestMuFallsOnlyUnderTheMonotoneRuleAndFasterUnderTheAdaptive(t *testing.T) {
	monotone, iterates := path(t, productOnSphere(), barrier.Settings{MuStrategy: barrier.MonotoneMu})
	assert.InDelta(t, 0.1, iterates[0].Mu, 0)
	for k := 1; k < len(iterates); k++ {
		if before, mu := iterates[k-1].Mu, iterates[k].Mu; mu != before && mu > 1e-9 {
			assert.LessOrEqual(t, mu, 0.2*before*(1+1e-12))
		}
	}
	assert.Less(t, endsAs(t, nlp.Optimal, productOnSphere(), nil).Iterations, monotone.Iterations)
}
