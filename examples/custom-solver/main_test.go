package main

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/eqsolver/eqsolvertest"
	"github.com/interior/interior/nlp"
)

func TestConforms(t *testing.T) {
	assert.NoError(t, eqsolvertest.Check(l1Newton{}))
}

func TestFindsTheSquareBox(t *testing.T) {
	result, err := solve(t.Context())
	require.NoError(t, err)
	assert.Equal(t, nlp.Optimal, result.Status)
	assert.InDeltaSlice(t, []float64{math.Sqrt(32), math.Sqrt(32), 1}, result.X, 1e-6)
}
