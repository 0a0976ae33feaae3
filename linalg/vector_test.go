package linalg_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/interior/interior/linalg"
)

func TestNormsAndFiniteness(t *testing.T) {
	assert.Equal(t, 5.0, linalg.Norm([]float64{3, -4}))
	assert.Equal(t, 4.0, linalg.MaxNorm([]float64{3, math.NaN(), -4}))
	assert.Zero(t, linalg.MaxNorm(nil))
	assert.True(t, linalg.Finite(math.MaxFloat64))
	assert.False(t, linalg.Finite(math.NaN()))
	assert.False(t, linalg.Finite(math.Inf(-1)))
}
