package main

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/nlp"
)

func TestWithoutDragTheBallFollowsTheParabolaThatGrazesTheWall(t *testing.T) {
	result, err := kick(t.Context(), 0)
	require.NoError(t, err)
	require.Equal(t, nlp.Optimal, result.Status)

	a := wallHeight / (wallAt * (targetAt - wallAt)) // y = a x (targetAt - x)
	angle := math.Atan(a * targetAt)
	assert.InDeltaSlice(t, []float64{math.Sqrt(gravity/(2*a)) / math.Cos(angle), angle}, result.X, 1e-6)
}

func Example() {
	main()
	// Output:
	// optimal: kick at 20.50 m/s and 48.6 degrees
	// each metre more of wall costs 0.41 m/s
}
