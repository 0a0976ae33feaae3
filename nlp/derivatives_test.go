package nlp_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/interior/interior/nlp"
)

func threeVariablesInFull() *nlp.Funcs {
	p := threeVariables()
	p.Gradient, p.Jacobian, p.Hessian = threeGradient, threeJacobian, threeHessian
	return p
}

func mismatches(t *testing.T, p nlp.Problem, x []float64) []string {
	t.Helper()
	report, err := nlp.CheckDerivatives(t.Context(), p, x)
	require.NoError(t, err)
	var lines []string
	for _, m := range report.Mismatches {
		lines = append(lines, m.String())
	}
	return lines
}

func TestCheckerNamesEachWrongEntryWithBothValues(t *testing.T) {
	p := threeVariablesInFull()
	require.Empty(t, mismatches(t, p, nil))

	p.Gradient = func(g, x []float64) { threeGradient(g, x); g[2] *= 1.001 }
	p.Jacobian = func(jac *mat.Dense, x []float64) { threeJacobian(jac, x); jac.Set(1, 2, math.NaN()) }
	p.Hessian = func(h *mat.SymDense, x []float64, sigma float64, y []float64) {
		threeHessian(h, x, sigma, y)
		h.SetSym(1, 0, sigma*2*x[0]-y[0])
	}
	assert.Equal(t, []string{
		"d sine / d c is given as NaN, but differences give 1",
		"d objective / d c is given as 1.001, but differences give 1",
		"d2 product / d b d a is given as -1, but differences give 1",
	}, mismatches(t, p, p.Start))
}

func TestCheckerFindsEntriesMissingFromPatterns(t *testing.T) {
	p := threeVariables()
	p.Gradient = threeGradient
	p.JacobianPattern = pattern(2, 3, 0, 0, 0, 1)
	p.HessianPattern = pattern(3, 3, 1, 0)
	p.SparseHessian = func(h, x []float64, sigma float64, y []float64) { h[0] = sigma*2*x[0] + y[0] }
	assert.Equal(t, []string{
		"d sine / d c is missing from the pattern, but differences give 1",
		"d2 objective / d a d a is missing from the pattern, but differences give 6",
	}, mismatches(t, p, p.Start))
}

func TestCheckerLooksPastAStartThatHidesAMistake(t *testing.T) {
	p := threeVariablesInFull()
	p.Gradient = func(g, x []float64) { threeGradient(g, x); g[2] = math.Exp(-x[2]) }
	p.Hessian = nil
	assert.Empty(t, mismatches(t, p, p.Start))
	assert.Len(t, mismatches(t, p, nil), 1)
}

func TestCheckerJudgesRightlyOnAnyScale(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	power := func(most int) float64 { return math.Pow10(random.IntN(2*most+1) - most) }
	for range 2000 {
		unit, weight, offset, cancel := power(8), power(20), power(10), random.IntN(2) == 0
		scales := fmt.Sprint(unit, weight, offset, cancel)
		slip := 1.0
		p := &nlp.Funcs{
			Start: []float64{unit * (0.3 + 0.7*random.Float64())},
			Objective: func(x []float64) float64 {
				if cancel {
					return weight * (offset + math.Sin(x[0]/unit) - offset)
				}
				return weight * (offset + math.Sin(x[0]/unit))
			},
			Gradient: func(g, x []float64) { g[0] = slip * weight * math.Cos(x[0]/unit) / unit },
			Hessian: func(h *mat.SymDense, x []float64, sigma float64, _ []float64) {
				h.SetSym(0, 0, -sigma*weight*math.Sin(x[0]/unit)/unit/unit)
			},
		}
		require.Empty(t, mismatches(t, p, nil), scales)
		if slip = 1.01; offset <= 1e3 {
			require.Len(t, mismatches(t, p, nil), 1, scales)
		}
	}
}

func TestCheckerStaysInsideTheBounds(t *testing.T) {
	p := threeVariablesInFull()
	p.Lower, p.Upper = []float64{2, 3, -1}, []float64{2, 3 + 1e-7, -0.5}
	objective := p.Objective
	p.Objective = func(x []float64) float64 {
		for j, v := range x {
			require.True(t, p.Lower[j] <= v && v <= p.Upper[j], "x[%d] = %v", j, v)
		}
		return objective(x)
	}
	assert.Empty(t, mismatches(t, p, nil))
}

func TestCheckerNeedsFewEvaluationsOnALargeProblem(t *testing.T) {
	const n = 5000
	var calls int
	p := chain(n, &calls)
	require.Empty(t, mismatches(t, p, nil))
	assert.Less(t, calls, 200)

	gradient, hessian := p.Gradient, p.SparseHessian
	p.Gradient = func(g, x []float64) { gradient(g, x); g[777] *= 1.01 }
	p.SparseHessian = func(h, x []float64, sigma float64, y []float64) { hessian(h, x, sigma, y); h[2+2*4000] *= 2 }
	assert.Equal(t, []string{
		"d objective / d x[777] is given as 2.02, but differences give 2",
		"d2 c[4000] / d x[4001] d x[4000] is given as 2, but differences give 1",
	}, mismatches(t, p, p.Start))
}

func TestCheckerGivesUpOnAProblemThatIsWrongThroughout(t *testing.T) {
	p := chain(400, new(int))
	p.Gradient = func(_, _ []float64) {}
	report, err := nlp.CheckDerivatives(t.Context(), p, nil)
	require.NoError(t, err)
	assert.True(t, report.Truncated)
	assert.Less(t, len(report.Mismatches), 400)
}

func TestCheckerSaysWhyItCannotRun(t *testing.T) {
	p := threeVariablesInFull()
	p.Lower = []float64{0, 0, 0}
	_, err := nlp.CheckDerivatives(t.Context(), p, []float64{1})
	require.ErrorContains(t, err, "the point has 1 values")
	_, err = nlp.CheckDerivatives(t.Context(), p, []float64{1, -1, 1})
	require.ErrorContains(t, err, "variable b: -1 is outside its bounds")

	canceled, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = nlp.CheckDerivatives(canceled, p, nil)
	require.ErrorIs(t, err, context.Canceled)

	p.Rows[1].Func = func([]float64) float64 { return math.NaN() }
	_, err = nlp.CheckDerivatives(t.Context(), p, nil)
	require.ErrorContains(t, err, "row sine is NaN")
}
