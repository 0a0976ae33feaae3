package diagnosis

import (
	"bytes"
	"io"
	"math"
	"math/rand/v2"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.uber.org/zap"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/cutest"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
	"github.com/interior/interior/nlp/solvelog"
)

// diagnose solves p, and diagnoses the last line of its log.
func diagnose(t *testing.T, p nlp.Problem, settings barrier.Settings) solvelog.Diagnosis {
	t.Helper()
	var log bytes.Buffer
	settings.Logger = zap.New(solvelog.NewBriefCore(solvelog.NewJSONCore(&log)))
	_, err := barrier.Solve(t.Context(), p, &settings)
	require.NoError(t, err)
	var d solvelog.Diagnosis
	for s, err := range solvelog.NewReader(&log).Solves() {
		require.NoError(t, err)
		d = solvelog.Diagnose(s)
	}
	return d
}

// firstFinding requires that the first finding for p has the given code.
func firstFinding(t *testing.T, code solvelog.Code, p nlp.Problem, settings barrier.Settings) solvelog.Finding {
	t.Helper()
	d := diagnose(t, p, settings)
	t.Log(d)
	require.NotEmpty(t, d.Findings)
	require.Equal(t, code, d.Findings[0].Code)
	return d.Findings[0]
}

func TestHealthySolveHasNoFindings(t *testing.T) {
	for _, name := range []string{"HS6", "HS35", "HS71"} {
		entry, _ := cutest.Lookup(name)
		p, err := entry.Build()
		require.NoError(t, err)
		assert.Empty(t, diagnose(t, p, barrier.Settings{}).Findings, name)
	}
}

// This solve fails with dependent rows, so its log gathers all the evidence there is.
func TestLoggingLeavesTheResultAsItIs(t *testing.T) {
	m := model.New()
	x := m.Vars("x", 3, model.Start(1, 2, 3))
	m.Minimize(model.Exp(x[0]))
	m.Equal("small", model.SumSquares(x...), 1)
	m.Equal("large", model.SumSquares(x...), 2)
	var results [2]*nlp.Result
	for i, logger := range []*zap.Logger{nil, zap.New(solvelog.NewJSONCore(io.Discard))} {
		var err error
		results[i], err = barrier.Solve(t.Context(), m, &barrier.Settings{Logger: logger, MaxIterations: 300})
		require.NoError(t, err)
		results[i].Times = nlp.Times{}
	}
	assert.Equal(t, results[0], results[1])
}

func TestWrongSignInAGradientIsASuspectDerivative(t *testing.T) {
	p := &nlp.Funcs{
		Start: []float64{1, 2}, VariableNames: []string{"a", "b"},
		Objective: func(x []float64) float64 { return x[0]*x[0] + x[1]*x[1] },
		Gradient:  func(g, x []float64) { g[0], g[1] = 2*x[0], -2*x[1] },
	}
	f := firstFinding(t, solvelog.SuspectDerivatives, p, barrier.Settings{MaxIterations: 200})
	assert.Equal(t, []string{"b"}, f.Evidence.Variables)
	assert.InEpsilon(t, -float64(f.Evidence.Figures["given"]), float64(f.Evidence.Figures["estimate"]), 1e-4)
}

// Newton's method finds where the given gradient vanishes, and calls that optimal.
func TestWrongGradientIsSuspectEvenAfterASuccess(t *testing.T) {
	p := &nlp.Funcs{
		Start: []float64{0, 0}, VariableNames: []string{"a", "b"},
		Objective: func(x []float64) float64 { return (x[0]-1)*(x[0]-1) + (x[1]-2)*(x[1]-2) },
		Gradient:  func(g, x []float64) { g[0], g[1] = 2*(x[0]-1), 2*x[1] },
		Rows:      []nlp.Row{nlp.AtMost("sum", func(x []float64) float64 { return x[0] + x[1] }, 1)},
	}
	assert.Equal(t, []string{"b"}, firstFinding(t, solvelog.SuspectDerivatives, p, barrier.Settings{}).Evidence.Variables)
}

func TestEntryMissingFromAHessianPatternIsCalledSo(t *testing.T) {
	p := &nlp.Funcs{
		Start:          []float64{1, 2},
		Objective:      func(x []float64) float64 { return x[0]*x[0] + x[1]*x[1] + 1.9*x[0]*x[1] },
		Gradient:       func(g, x []float64) { g[0], g[1] = 2*x[0]+1.9*x[1], 2*x[1]+1.9*x[0] },
		HessianPattern: linalg.Pattern{Rows: 2, Cols: 2, Row: []int32{0, 1}, Col: []int32{0, 1}},
		SparseHessian:  func(h, _ []float64, sigma float64, _ []float64) { h[0], h[1] = 2*sigma, 2*sigma },
	}
	assert.Contains(t, firstFinding(t, solvelog.SuspectDerivatives, p, barrier.Settings{}).Message, "missing from the sparsity pattern")
}

func TestRootOfAFreeVariableGivesEvaluationErrors(t *testing.T) {
	m := model.New()
	x, y := m.Var("x", model.Start(1)), m.Var("y", model.Start(1))
	m.Minimize(x.AddConst(1).Square().Add(y.Square()))
	m.Equal("flow", x.PowConst(2.5).Sub(y), 0)
	f := firstFinding(t, solvelog.EvaluationErrors, m, barrier.Settings{MaxIterations: 200})
	assert.Equal(t, []string{"flow"}, f.Evidence.Rows)
}

func TestRowThatIsDefinedNowhereGivesEvaluationErrors(t *testing.T) {
	m := model.New()
	x := m.Var("x")
	m.Equal("level", model.Log(x.Square().Neg()), 0)
	assert.Contains(t, firstFinding(t, solvelog.EvaluationErrors, m, barrier.Settings{}).Message, "row level")
}

func TestMissingBoundGivesDivergence(t *testing.T) {
	m := model.New()
	sales, price := m.Var("sales", model.Lower(0)), m.Var("price", model.Bounds(1, 2))
	m.Maximize(sales.Mul(price))
	assert.Equal(t, []string{"sales"}, firstFinding(t, solvelog.Divergence, m, barrier.Settings{}).Evidence.Variables)
}

func TestDisjointRowsGiveLocalInfeasibility(t *testing.T) {
	m := model.New()
	x := m.Vars("x", 3)
	m.Minimize(model.SumSquares(x...))
	m.AtMost("disc", model.SumSquares(x[:2]...), 1)
	m.AtLeast("demand", model.Sum(x[:2]...), 3)
	m.Equal("harmless", x[2], 1)
	f := firstFinding(t, solvelog.LocalInfeasibility, m, barrier.Settings{})
	assert.ElementsMatch(t, []string{"disc", "demand"}, f.Evidence.Rows)
	assert.Empty(t, f.Evidence.Variables)
	assert.Contains(t, f.Message, "row disc <= 1; row demand >= 3.")
}

func TestLocalInfeasibilityNamesTheBoundsInTheWay(t *testing.T) {
	m := model.New()
	coal, wind := m.Var("coal", model.Bounds(0, 5)), m.Var("wind", model.Bounds(2, 2))
	loss, idle := m.Var("loss", model.Lower(1)), m.Var("idle", model.Lower(0))
	m.Minimize(coal.Add(idle))
	m.AtLeast("demand", coal.Add(wind).Sub(loss), 10)
	f := firstFinding(t, solvelog.LocalInfeasibility, m, barrier.Settings{})
	assert.Equal(t, []string{"coal", "wind", "loss"}, f.Evidence.Variables)
	assert.Contains(t, f.Message, "row demand >= 10; variable coal <= 5; variable wind = 2; variable loss >= 1.")
}

func TestClosedNetworkGivesDependentRows(t *testing.T) {
	m := model.New()
	flow := m.Vars("flow", 4, model.Start(1))
	m.Minimize(model.Sum(model.Cosh(flow[0]), model.Cosh(flow[1]), model.Cosh(flow[2]), model.Cosh(flow[3])))
	m.Equal("north", flow[0].Sub(flow[1]), 2)
	m.Equal("harmless", flow[3], 1)
	m.Equal("east", flow[1].Sub(flow[2]), 1)
	m.Equal("south", flow[2].Sub(flow[0]), -3)
	f := firstFinding(t, solvelog.DependentRows, m, barrier.Settings{})
	assert.ElementsMatch(t, []string{"north", "east", "south"}, f.Evidence.Rows)
}

func TestJumpGivesRoughFunctions(t *testing.T) {
	m := model.New()
	x := m.Var("x", model.Start(3))
	m.Minimize(x.Square().Add(model.If(model.Less(x, model.Const(1)), model.Const(10), model.Const(0))))
	assert.Equal(t, []string{"x"}, firstFinding(t, solvelog.RoughFunctions, m, barrier.Settings{}).Evidence.Variables)
}

// Newton's method on |x|^p overshoots the minimum for every p below 1.5.
func TestCuspGivesRoughFunctions(t *testing.T) {
	m := model.New()
	x := m.Var("x", model.Start(1))
	m.Minimize(x.Square().PowConst(0.65))
	firstFinding(t, solvelog.RoughFunctions, m, barrier.Settings{MaxIterations: 100})
}

func TestUndeclaredNoiseInABlackBoxNamesNoise(t *testing.T) {
	p := &nlp.Funcs{Start: []float64{-1.2, 1}, Objective: func(x []float64) float64 {
		a, b := x[1]-x[0]*x[0], 1-x[0]
		return (1 + 100*a*a + b*b) * (1 + 1e-6*math.Sin(1e9*x[0]+3e9*x[1]))
	}}
	d := diagnose(t, p, barrier.Settings{MaxIterations: 300})
	require.NotEmpty(t, d.Findings)
	assert.Contains(t, d.Findings[0].Advice, "set Noise")
	assert.NotContains(t, d.String(), "Mend the derivatives")

	p.Noise = 1e-6
	assert.NotContains(t, diagnose(t, p, barrier.Settings{MaxIterations: 300}).String(), "set Noise")
}

// No ordering keeps the factor of a random graph sparse.
func TestRandomCouplingsGiveHeavyFill(t *testing.T) {
	m, random := model.New(), rand.New(rand.NewPCG(1, 2))
	x := m.Vars("x", 3000)
	var terms []model.Expr
	for j := range x {
		terms = append(terms, x[j].AddConst(-1))
		for range 5 {
			terms = append(terms, x[j].Sub(x[random.IntN(len(x))]))
		}
	}
	m.Minimize(model.SumSquares(terms...))
	firstFinding(t, solvelog.HeavyFill, m, barrier.Settings{})
}

func TestSlowSimulationGivesCostlySteps(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := &nlp.Funcs{Start: []float64{1}, Objective: func(x []float64) float64 {
			time.Sleep(time.Minute) // of the test's own clock
			return math.Exp(x[0])
		}}
		f := firstFinding(t, solvelog.CostlySteps, p, barrier.Settings{TimeLimit: 10 * time.Minute})
		assert.Contains(t, f.Message, "100% of it went into the model's functions")
	})
}

func TestExaminingTheFunctionsKeepsToTheLimitOnCalls(t *testing.T) {
	for limit := 10; limit < 400; limit += 13 {
		calls := 0
		p := &nlp.Funcs{
			Start:     []float64{1, 2},
			Objective: func(x []float64) float64 { calls++; return x[0]*x[0] + x[1]*x[1] },
			Gradient:  func(g, x []float64) { g[0], g[1] = 2*x[0], -2*x[1] },
		}
		diagnose(t, p, barrier.Settings{MaxEvaluations: limit, MaxIterations: 30})
		require.LessOrEqual(t, calls, limit)
	}
}

func TestWrongGradientThatVanishesAtTheStartIsSuspect(t *testing.T) {
	p := &nlp.Funcs{
		Start:     []float64{0},
		Objective: func(x []float64) float64 { return (x[0] - 1) * (x[0] - 1) },
		Gradient:  func(g, x []float64) { g[0] = 2 * x[0] },
	}
	firstFinding(t, solvelog.SuspectDerivatives, p, barrier.Settings{})
}

func TestConflictIsAmongTheUsersOwnRowsAfterPresolve(t *testing.T) {
	m := model.New()
	x := m.Vars("x", 3)
	m.Minimize(model.SumSquares(x...))
	m.AtMost("cap", x[0].Scale(2), 2) // presolve makes these two bounds
	m.AtMost("quota", x[1], 1)
	m.AtLeast("demand", x[0].Add(x[1]).Sub(x[2].Square()), 3)
	f := firstFinding(t, solvelog.LocalInfeasibility, m, barrier.Settings{})
	assert.Contains(t, f.Message, ": row cap <= 2; row quota <= 1; row demand >= 3.")
}

func TestRepeatedEqualityIsNamedThoughPresolveMergesIt(t *testing.T) {
	m := model.New()
	x := m.Vars("x", 3)
	m.Minimize(model.SumSquares(x...))
	m.Equal("harmless", x[0].Sub(x[1]), 1)
	m.Equal("metres", x[0].Add(x[1]), 2)
	m.Equal("feet", x[0].Add(x[1]).Scale(3.25), 6.5)
	m.Equal("pinned", x[2], 1)
	assert.ElementsMatch(t, []string{"metres", "feet"}, firstFinding(t, solvelog.DependentRows, m, barrier.Settings{}).Evidence.Rows)
}

func TestKinkInAModelIsNamedWherePresolveCannotSmoothIt(t *testing.T) {
	m := model.New()
	x, y := m.Var("x", model.Start(3)), m.Var("y", model.Start(1))
	m.Minimize(model.If(model.Less(x, model.Const(1)), x.Scale(-3).AddConst(3), x.AddConst(-1)).Add(y.Sub(x).Square()))
	f := firstFinding(t, solvelog.RoughFunctions, m, barrier.Settings{MaxIterations: 300})
	assert.Equal(t, []string{"x"}, f.Evidence.Variables)
}
