package iterate_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/barrier/internal/iterate"
	"github.com/interior/interior/barrier/internal/sample"
	"github.com/interior/interior/nlp"
)

func centered(t *testing.T, mu float64) *iterate.Point {
	p := iterate.New(sample.Wedge())
	require.NoError(t, p.StartCentered([]float64{0}, mu))
	return p
}

func TestResidualsAreThoseOfTheOptimalityConditions(t *testing.T) {
	p := centered(t, 0.25)
	assert.Equal(t, []float64{0.5, 1.5}, p.Dual)
	assert.Equal(t, 1.5, p.Stationarity)
	assert.Zero(t, p.Violation)
	assert.Equal(t, 0.25, p.Complementarity(0))
	assert.Zero(t, p.Complementarity(0.25))
}

func TestFractionToTheBoundary(t *testing.T) {
	p := centered(t, 0.25)
	alpha, blocking := p.Bounds.MaxStep(p.X, []float64{2, -2}, 0.9)
	assert.InDelta(t, 0.225, alpha, 1e-15)
	assert.Equal(t, 1, blocking)
	assert.True(t, math.IsInf(p.Bounds.Barrier([]float64{1, 0}), 1))
}

func TestBoundMultipliersTakeANewtonStepForTheirTarget(t *testing.T) {
	p := centered(t, 0.25)
	step := iterate.Step{
		X: []float64{0.625, 0.375}, Y: []float64{-1}, DX: []float64{0.125, -0.125}, Length: 1, Targets: iterate.Targets{Mu: 0.125}, Tau: 0.99,
	}
	length, err := p.Follow(step)
	require.NoError(t, err)
	assert.Equal(t, 1.0, length)
	result := nlp.Point{X: make([]float64, 2), Y: make([]float64, 1), ZLower: make([]float64, 2), ZUpper: make([]float64, 2)}
	require.NoError(t, p.Export(&result, make([]float64, 1)))
	assert.Equal(t, []float64{0.125, 0.375}, result.ZLower) // z + (0.125 - s z - z ds)/s
}

func TestWarmStartIsRecenteredWithoutChangingTheActiveBound(t *testing.T) {
	p := iterate.New(sample.Wedge())
	require.NoError(t, p.MoveTo(sample.Solution().X))
	require.NoError(t, p.AdoptMultipliers(sample.Solution(), 1e-9))
	assert.Less(t, p.Optimality(0), 1e-11)
	require.NoError(t, p.Recenter(1e-4))
	assert.InDeltaSlice(t, []float64{1, 1e-4}, p.X, 1e-11)
	assert.Less(t, p.Complementarity(1e-4), 1e-11)
}
