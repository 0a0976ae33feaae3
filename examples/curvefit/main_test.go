package main

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/mat"
)

func TestStandardErrorsFollowTheCurvatureOfTheSumOfSquares(t *testing.T) {
	estimates, standardErrors, err := fit(t.Context())
	require.NoError(t, err)

	squares := func(share []float64) (sum float64) { // of each estimate
		for i, c := range concentrations {
			residual := share[0]*estimates[0]*c/(share[1]*estimates[1]+c) - rates[i]
			sum += residual * residual
		}
		return sum
	}
	var hessian mat.SymDense
	var inverse mat.Dense
	ones := []float64{1, 1}
	fd.Hessian(&hessian, squares, ones, &fd.Settings{Formula: fd.Central, Step: 1e-4})
	require.NoError(t, inverse.Inverse(&hessian))
	for j, estimate := range estimates {
		assert.InEpsilon(t, estimate*math.Sqrt(2*squares(ones)/10*inverse.At(j, j)), standardErrors[j], 1e-4)
	}
}

func Example() {
	main()
	// Output:
	// limit = 212.7 ± 7.2
	// half  = 0.0641 ± 0.0087
}
