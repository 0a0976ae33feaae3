package vector_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/interior/interior/barrier/internal/vector"
)

func TestLargestFindsTheMagnitudeAndItsPlace(t *testing.T) {
	size, at := vector.Largest([]float64{1, -3, 2})
	assert.Equal(t, 3.0, size)
	assert.Equal(t, 1, at)
	_, at = vector.Largest([]float64{0})
	assert.Equal(t, -1, at)
}

func TestPowerOfTwoIsTheNearestInRatio(t *testing.T) {
	for v, want := range map[float64]float64{1: 1, 1.4: 1, 1.5: 2, 0.3: 0.25, 1000: 1024} {
		assert.Equal(t, want, vector.PowerOfTwo(v), v)
	}
}

func TestPartsOfABlockCannotGrowIntoEachOther(t *testing.T) {
	b := make(vector.Block, 3)
	first, second := b.Take(1), b.Take(2)
	_ = append(first, 7)
	assert.Equal(t, []float64{0, 0}, second)
}

func TestSameComparesBitsAndLengths(t *testing.T) {
	assert.True(t, vector.Same(nil, []float64{}))
	assert.True(t, vector.Same([]float64{1, math.NaN()}, []float64{1, math.NaN()}))
	assert.False(t, vector.Same([]float64{1, 2}, []float64{1, math.Nextafter(2, 3)}))
	assert.False(t, vector.Same([]float64{1, 2}, []float64{1}))
}
