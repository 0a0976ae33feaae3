package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheMultiplierIsTheSlopeOfTheFrontier(t *testing.T) {
	results, err := frontier(t.Context(), 9.99, 10, 10.01)
	require.NoError(t, err)
	assert.InDelta(t, (results[2].Objective-results[0].Objective)/0.02, results[1].Y[0], 1e-5)
}

func TestWithRiskToSpareTheBestAssetsAreFilledFirst(t *testing.T) {
	results, err := frontier(t.Context(), 100)
	require.NoError(t, err)
	assert.InDeltaSlice(t, []float64{0, 0, 1 - mostInOneAsset, mostInOneAsset}, results[0].X, 1e-7)
}

func Example() {
	main()
	// Output:
	// weights of [bonds property shares ventures]
	// risk  4%: infeasible
	// risk  6%: return  4.84%, slope 0.50, weights [0.57 0.26 0.12 0.05]
	// risk 10%: return  6.60%, slope 0.41, weights [0.21 0.41 0.26 0.12]
	// risk 14%: return  8.15%, slope 0.33, weights [0.00 0.39 0.37 0.23]
	// risk 25%: return 10.40%, slope 0.00, weights [0.00 0.00 0.40 0.60]
}
