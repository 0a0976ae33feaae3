package mu_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/barrier/internal/iterate"
	"github.com/interior/interior/barrier/internal/mu"
	"github.com/interior/interior/barrier/internal/sample"
)

func started(t *testing.T, adaptive bool) *mu.Parameter {
	f := sample.Wedge()
	f.Description.Quadratic = false
	it := iterate.New(f)
	require.NoError(t, it.StartCentered([]float64{0}, 0.1))
	p := mu.New(it, 1e-8)
	p.Begin(0.1)
	p.Restart(adaptive)
	return p
}

func TestMonotoneRuleIsSuperlinearAndEnds(t *testing.T) {
	p := started(t, false)
	p.Lower()
	assert.InDelta(t, 0.02, p.Value(), 1e-15)
	p.Lower()
	assert.InDelta(t, math.Pow(0.02, 1.5), p.Value(), 1e-15)
	for range 10 {
		p.Lower()
	}
	assert.True(t, p.Last())
	assert.Positive(t, p.Value())
}

func TestPredictorTakesTheCubeOfTheAffineStepsGain(t *testing.T) {
	p := started(t, true)
	p.Predict([]float64{-0.25, -0.25}, 0) // which halves every s and every z
	assert.InDelta(t, 0.1/64, p.Value(), 1e-15)
}

func TestMuIsHeldWhenTheErrorStandsStill(t *testing.T) {
	p := started(t, true)
	steps := 1
	for ; steps < 100 && !p.Hold(); steps++ {
		require.True(t, p.Free())
	}
	assert.Equal(t, 5, steps)
	assert.False(t, p.Free())
}

func TestMuFallsSlowlyWhereTheHessianIsIndefinite(t *testing.T) {
	p := started(t, true)
	before := p.Value()
	p.Predict([]float64{-0.25, -0.25}, 1)
	assert.InDelta(t, 0.3*before, p.Value(), 1e-15)
}

func TestThePredictorIsNotAskedAgainAfterMuHasCollapsed(t *testing.T) {
	p := started(t, true)
	p.Begin(1e-9)
	for range 5 {
		p.Hold()
	}
	assert.Greater(t, p.Value(), 1e-7)
	assert.False(t, p.Adaptive())
}
