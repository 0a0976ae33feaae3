package gonumopt_test

import (
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/gonumopt"
)

func square(v float64) float64 { return v * v }

// quartic is (x0 - 3)^4 + (x0 - 2 x1)^2.
func quartic() optimize.Problem {
	return optimize.Problem{
		Func: func(x []float64) float64 { return square(square(x[0]-3)) + square(x[0]-2*x[1]) },
		Grad: func(g, x []float64) { g[0], g[1] = 4*(x[0]-3)*square(x[0]-3)+2*(x[0]-2*x[1]), -4*(x[0]-2*x[1]) },
		Hess: func(h *mat.SymDense, x []float64) {
			h.CopySym(mat.NewSymDense(2, []float64{12*square(x[0]-3) + 2, -4, -4, 8}))
		},
	}
}

func area() nlp.Row { return nlp.AtMost("area", func(x []float64) float64 { return x[0] * x[1] }, 1) }

func TestTheHessianIsUsedWhenTheRowsHaveGradients(t *testing.T) {
	row := area()
	learned, err := barrier.Solve(t.Context(), gonumopt.Constrain(quartic(), []float64{1, 0}, nil, nil, row), nil)
	require.NoError(t, err)

	row.Gradient = func(g, x []float64) { g[0], g[1] = x[1], x[0] }
	p := gonumopt.Constrain(quartic(), []float64{1, 0}, nil, nil, row)
	report, err := nlp.CheckDerivatives(t.Context(), p, nil)
	require.NoError(t, err)
	assert.True(t, report.Hessian)
	assert.Empty(t, report.Mismatches)

	given, err := barrier.Solve(t.Context(), p, &barrier.Settings{Hessian: barrier.ExactHessian})
	require.NoError(t, err)
	assert.Equal(t, nlp.Optimal, given.Status)
	assert.InDelta(t, 1, given.C[0], 1e-6)
	assert.InDeltaSlice(t, learned.X, given.X, 1e-6)
}

func TestStatusEndsTheSolve(t *testing.T) {
	failure := errors.New("out of licences")
	for want, status := range map[string]func() (optimize.Status, error){
		"out of licences":         func() (optimize.Status, error) { return optimize.Failure, failure },
		"FunctionEvaluationLimit": func() (optimize.Status, error) { return optimize.FunctionEvaluationLimit, nil },
	} {
		p, calls := quartic(), 0
		p.Status = func() (optimize.Status, error) {
			if calls++; calls < 20 {
				return optimize.NotTerminated, nil
			}
			return status()
		}
		result, err := barrier.Solve(t.Context(), gonumopt.Constrain(p, []float64{1, 0}, nil, nil, area()), nil)
		require.ErrorContains(t, err, want)
		assert.Equal(t, nlp.EvaluationError, result.Status)
		assert.InDelta(t, result.X[0]*result.X[1], result.C[0], 0)
		assert.Equal(t, 20, calls)
	}
}
