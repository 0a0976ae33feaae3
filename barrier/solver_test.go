package barrier_test

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.uber.org/zap"
	"go.uber.org/zap/zaptest/observer"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/dense"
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

// solvesTo solves again, and checks the first variable.
func solvesTo(t *testing.T, s *barrier.Solver, want float64) *nlp.Result {
	t.Helper()
	result, err := s.Solve(t.Context())
	require.NoError(t, err)
	require.True(t, result.Status.Solved(), result.Message)
	assert.InDelta(t, want, result.X[0], 1e-6)
	return result
}

func TestReusedSolverSolvesTheModelAsItNowIs(t *testing.T) {
	m := model.New()
	x := m.Var("x")
	m.Minimize(x.AddConst(-1).Square())
	s, _ := solved(t, m, nil)
	m.Minimize(x.AddConst(-7).Square())
	solvesTo(t, s, 7)
	m.Maximize(x.AddConst(-3).Square().Neg())
	solvesTo(t, s, 3)
	row := m.AtMost("cap", x, 2)
	solvesTo(t, s, 2)
	row.SetBounds(4, 4)
	solvesTo(t, s, 4)
	row.SetBounds(math.Inf(-1), math.Inf(1))
	assert.Positive(t, solvesTo(t, s, 3).Counts.Hessians)
	m.OmitHessian()
	assert.Zero(t, solvesTo(t, s, 3).Counts.Hessians)
}

func TestReusedSolverFollowsReplacedFunctions(t *testing.T) {
	bowl := func(at float64) func([]float64) float64 {
		return func(x []float64) float64 { return (x[0] - at) * (x[0] - at) }
	}
	p := &nlp.Funcs{Start: []float64{0}, Objective: bowl(1), Gradient: func(g, x []float64) { g[0] = 2 * (x[0] - 1) }}
	s, _ := solved(t, p, nil)
	p.Objective, p.Gradient = bowl(7), nil
	solvesTo(t, s, 7)
	p.HessianPattern = linalg.Pattern{Rows: 1, Cols: 1, Row: []int32{0}, Col: []int32{0}}
	p.SparseHessian = func(h, _ []float64, sigma float64, _ []float64) { h[0] = 2 * sigma }
	assert.Positive(t, solvesTo(t, s, 7).Counts.Hessians)
	p.Objective = bowl(5)
	_, err := s.InverseReducedHessian(t.Context(), 0)
	require.ErrorContains(t, err, "has changed")
	p.SparseHessian = nil
	assert.Zero(t, solvesTo(t, s, 5).Counts.Hessians)
}

// switched is a problem whose evaluators cannot tell that it has changed.
type switched struct{ nlp.Problem }

func (p *switched) NewEvaluator(threads int) (nlp.Evaluator, error) {
	e, err := p.Problem.NewEvaluator(threads)
	return struct{ nlp.HessianEvaluator }{e.(nlp.HessianEvaluator)}, err
}

// orderings counts how often a pattern is analyzed.
type orderings struct {
	dense.Backend
	count int
}

func (o *orderings) Analyze(ctx context.Context, s linalg.Structure, threads int) (linalg.Factorizer, error) {
	o.count++
	return o.Backend.Analyze(ctx, s, threads)
}

func TestReusedSolverKeepsItsOrderingWhileThePatternsStay(t *testing.T) {
	m, backend := model.New(), new(orderings)
	x, y, cost, p := m.Var("x"), m.Var("y"), m.Var("cost"), m.Param("p", 1)
	m.Minimize(cost)
	m.Equal("", y.Sub(p.Expr), 0)
	row := m.AtLeast("", cost.Sub(x.Sub(y).Square()).Sub(model.Abs(x)), 0)
	s, _ := solved(t, m, &barrier.Settings{KKT: backend})
	p.Set(3)
	row.SetBounds(2, math.Inf(1))
	assert.InDelta(t, 4.75, solvesTo(t, s, 2.5).Objective, 1e-6)
	assert.Equal(t, 1, backend.count)

	bowl := func(at float64) *model.Model {
		m := model.New()
		m.Minimize(m.Var("x").AddConst(-at).Square())
		return m
	}
	own := &switched{bowl(1)}
	s, _ = solved(t, own, &barrier.Settings{KKT: backend})
	own.Problem = bowl(7)
	solvesTo(t, s, 7)
	assert.Equal(t, 2, backend.count)
}

func TestSensitivityRefusesAModelThatHasChanged(t *testing.T) {
	m := model.New()
	x, p := m.Var("x"), m.Param("p", 1)
	m.Minimize(x.Sub(p.Square()).Square())
	row := m.AtMost("", x.Square(), 100)
	s, _ := solved(t, m, nil)
	for name, change := range map[string]func(){
		"parameter": func() { p.Set(2) },
		"bound":     func() { m.SetBounds(x, -9, 9) },
		"row bound": func() { row.SetBounds(math.Inf(-1), 99) },
		"objective": func() { m.Minimize(x.Sub(p.Expr).Square()) },
		"row":       func() { m.AtMost("", x, 50) },
	} {
		_, err := s.Solve(t.Context())
		require.NoError(t, err)
		_, err = s.Sensitivity(t.Context(), p)
		require.NoError(t, err, name)
		change()
		_, err = s.Sensitivity(t.Context(), p)
		require.ErrorContains(t, err, "has changed", name)
		_, err = s.InverseReducedHessian(t.Context(), 0)
		require.ErrorContains(t, err, "has changed", name)
	}
}

func TestContextHoldsWhileAModelCompiles(t *testing.T) {
	m := model.New()
	x := m.Vars("x", 20_000, model.Lower(1))
	m.Minimize(model.SumSquares(x...))
	core, log := observer.New(zap.InfoLevel)
	s, err := barrier.NewSolver(m, &barrier.Settings{Logger: zap.New(core)})
	require.NoError(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	result, err := s.Solve(ctx)
	require.NoError(t, err)
	assert.Equal(t, nlp.Canceled, result.Status)
	assert.Equal(t, 1.0, result.X[0])
	assert.Zero(t, result.Counts.Values)
	assert.Subset(t, log.All()[log.Len()-1].ContextMap()["interior"], map[string]any{"status": "canceled"})

	_, err = nlp.DescribeContext(ctx, m)
	require.ErrorIs(t, err, context.Canceled, "the model is still not compiled")
	_, err = barrier.Multistart(ctx, m, barrier.Starts{}, nil)
	require.ErrorIs(t, err, context.Canceled)
	solvesTo(t, s, 1)
}

// capped is a model with a description of its own.
type capped struct{ *model.Model }

func (c capped) Describe() (nlp.Description, error) {
	d, err := c.Model.Describe()
	d.Upper = []float64{2}
	return d, err
}

func TestTypeThatEmbedsAModelKeepsItsDescription(t *testing.T) {
	m := model.New()
	m.Minimize(m.Var("x").AddConst(-7).Square())
	assert.InDelta(t, 2, endsAs(t, nlp.Optimal, capped{m}, nil).X[0], 1e-6)
}
