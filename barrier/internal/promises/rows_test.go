package promises

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

func TestMoreEqualitiesThanVariablesAreSolvedIfTheyAgree(t *testing.T) {
	for product, want := range map[float64]nlp.Status{12: nlp.Optimal, 11: nlp.Infeasible} {
		m := model.New()
		x := m.Vars("x", 2, model.Start(1, 2))
		m.Minimize(x[0])
		m.Equal("circle", model.SumSquares(x...), 25)
		m.Equal("gap", x[1].Sub(x[0]), 1)
		m.Equal("gap again", x[1].Sub(x[0]).Scale(3), 3)
		m.Equal("product", model.Prod(x...), product)
		// The rows meet at (3, 4) and at (-4, -3).
		at := solve(t, m, nil, want).X
		assert.InDelta(t, 7, math.Abs(at[0]+at[1]), 1e-6+(12-product)/2)
		assert.InDelta(t, 1, at[1]-at[0], 1e-6+(12-product)/2)
	}
}

func TestAFixedVariableHasTheMultiplierOfAnActiveBound(t *testing.T) {
	m, x := hs71()
	free := solve(t, m, nil, nlp.Optimal)
	m.SetBounds(x[0], 1, 1)
	fixed := solve(t, m, nil, nlp.Optimal)
	assert.InDelta(t, 1.0878712, fixed.ZLower[0], 1e-6)
	assert.Zero(t, fixed.ZUpper[0])
	assert.InDeltaSlice(t, free.Y, fixed.Y, 1e-6)
}

func TestAMaximizationHasTheMultipliersOfTheMinimization(t *testing.T) {
	m, x := hs71()
	m.Maximize(hs71Objective(x).Neg())
	result := solve(t, m, nil, nlp.Optimal)
	assert.InDelta(t, -hs71Optimum, result.Objective, 1e-6)
	assert.InDeltaSlice(t, []float64{-0.5522937, 0.1614686}, result.Y, 1e-6)
	assert.InDeltaSlice(t, []float64{1.0878712, 0, 0, 0}, result.ZLower, 1e-6)
}

func TestAProblemWithNothingFreeIsStillJudged(t *testing.T) {
	for value, want := range map[float64]nlp.Status{2: nlp.Optimal, 3: nlp.Infeasible} {
		p := &nlp.Funcs{
			Start: []float64{0}, Lower: []float64{2}, Upper: []float64{2},
			Rows: []nlp.Row{nlp.Equal("", func(x []float64) float64 { return x[0] }, value)},
		}
		assert.Equal(t, []float64{2}, solve(t, p, nil, want).X)
	}
}
