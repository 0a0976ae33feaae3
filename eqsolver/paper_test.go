package eqsolver_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/interior/interior/cutest"
	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

// equalities is an nlp.Problem that has nothing but equality rows.
type equalities struct {
	nlp.HessianEvaluator
	nlp.Description
}

func newEqualities(t *testing.T, p cutest.Problem) equalities {
	t.Helper()
	built, err := p.Build()
	require.NoError(t, err)
	d, err := built.Describe()
	require.NoError(t, err)
	evaluator, err := built.NewEvaluator(1)
	require.NoError(t, err)
	exact, ok := evaluator.(nlp.HessianEvaluator)
	require.True(t, ok)
	return equalities{exact, d}
}

func (p equalities) Structure() linalg.Structure {
	return linalg.Structure{W: p.Description.Hessian, A: p.Jacobian}
}

func (p equalities) Values(c, x []float64) (float64, error) {
	f, err := p.HessianEvaluator.Values(c, x)
	floats.Sub(c, p.RowLower)
	return f, err
}

func (p equalities) Hessian(h, x, y []float64) error { return p.HessianEvaluator.Hessian(h, x, 1, y) }

// examiner recomputes each step from the paper's formulas, in dense algebra.
type examiner struct {
	equalities
	t       *testing.T
	x, y    []float64
	penalty float64
}

func (e *examiner) merit(x []float64, penalty float64) float64 {
	c := make([]float64, len(e.y))
	f, err := e.Values(c, x)
	require.NoError(e.t, err)
	return f + penalty*floats.Norm(c, 2)
}

func (e *examiner) along(alpha float64, d []float64) []float64 {
	return floats.AddScaledTo(make([]float64, len(d)), e.x, alpha, d)
}

func (e *examiner) Observe(step *eqsolver.Step) error {
	t, s, d := e.t, e.Structure(), step.Direction.X
	n, m := s.Size()
	c, g, a, h := make([]float64, m), make([]float64, n), make([]float64, s.A.Len()), make([]float64, s.W.Len())
	_, err := e.Values(c, e.x)
	require.NoError(t, err)
	require.NoError(t, e.Derivatives(g, a, e.x))
	require.NoError(t, e.Hessian(h, e.x, e.y))
	dual := slices.Clone(g)
	s.A.AddMulTrans(dual, a, e.y)
	violation := floats.Norm(c, 2)
	residual := floats.Norm(dual, 2) + violation

	shift := max(0, -leastEigenvalue(t, s.W, h)) + min(0.5, residual)
	assert.InEpsilon(t, shift, step.Log.Shift, 1e-9, "(2.3)")

	wd := floats.ScaleTo(make([]float64, n), shift, d)
	s.W.AddMulSym(wd, h, d)
	floats.Add(dual, wd)
	s.A.AddMulTrans(dual, a, step.Direction.Y)
	s.A.AddMul(c, a, d)
	assert.Less(t, floats.Norm(dual, 2)+floats.Norm(c, 2), 1e-7*residual, "(2.5)")

	e.checkPenalty(step.Log.Penalty, floats.Dot(g, d), floats.Dot(d, wd), violation)
	e.checkSearch(d, step.Log.StepLength, floats.Dot(g, d)-e.penalty*violation)
	assert.InDeltaSlice(t, floats.AddScaledTo(c, e.y, step.Log.StepLength, step.Direction.Y), step.Y, 1e-12, "step 6")
	e.x, e.y = slices.Clone(step.X), slices.Clone(step.Y)
	return nil
}

func (e *examiner) checkPenalty(penalty, gd, dWd, violation float64) {
	assert.GreaterOrEqual(e.t, -gd+penalty*violation, (dWd/2+0.2*penalty*violation)*(1-1e-6), "(2.4) holds after step 4")
	if penalty != e.penalty {
		assert.Greater(e.t, penalty-e.penalty, 1e-4, "nu never falls, and each rise exceeds theta")
		assert.InEpsilon(e.t, (gd+dWd/2)/(0.8*violation)+1e-4, penalty, 1e-6, "(2.6)")
	}
	e.penalty = penalty
}

func (e *examiner) checkSearch(d []float64, alpha, slope float64) {
	before := e.merit(e.x, e.penalty)
	rounding := 1e-14 * (1 + e.penalty) * max(1, math.Abs(before))
	assert.Negative(e.t, slope)
	assert.LessOrEqual(e.t, e.merit(e.along(alpha, d), e.penalty), before+alpha*1e-8*slope+rounding, "(2.7): Phi falls")
	if alpha < 1 {
		assert.Greater(e.t, e.merit(e.along(2*alpha, d), e.penalty), before+2*alpha*1e-8*slope-rounding, "(2.7): alpha is the first")
	}
	h := 1e-6 * alpha
	assert.InDelta(e.t, slope, (e.merit(e.along(h, d), e.penalty)-before)/h, -1e-3*slope+rounding/h,
		"the directional derivative of Phi is g'd - nu|c|")
}

func leastEigenvalue(t *testing.T, p linalg.Pattern, values []float64) float64 {
	t.Helper()
	dense := mat.NewSymDense(p.Rows, nil)
	for k, v := range values {
		i, j := int(p.Row[k]), int(p.Col[k])
		dense.SetSym(i, j, dense.At(i, j)+v)
	}
	var eigen mat.EigenSym
	require.True(t, eigen.Factorize(dense, false))
	return floats.Min(eigen.Values(nil))
}

func TestPaperMethodKeepsItsFormulasAndLemmasAtEveryStep(t *testing.T) {
	for _, problem := range cutest.Paper() {
		t.Run(problem.Name, func(t *testing.T) {
			p := newEqualities(t, problem)
			x, y := slices.Clone(p.Start), slices.Repeat([]float64{1}, len(p.RowLower))
			e := &examiner{equalities: p, t: t, x: slices.Clone(x), y: slices.Clone(y), penalty: 1}
			steps, err := eqsolver.Solve(t.Context(), e, x, y, &eqsolver.Settings{Method: eqsolver.AlgorithmAPaper{}})
			require.NoError(t, err)
			assert.Positive(t, steps)
			assert.Equal(t, x, e.x, "the last step was examined")
			assert.InDelta(t, problem.Optimum, e.merit(x, 0), 1e-5)
		})
	}
}
