package optimality_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/cmd/interior/internal/optimality"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

func TestErrorsAtAPointThatIsNoSolution(t *testing.T) {
	for _, maximize := range []bool{false, true} {
		m := model.New()
		x := m.Var("x", model.Lower(1))
		if m.Minimize(x.Mul(x)); maximize {
			m.Maximize(x.Mul(x).Scale(-1))
		}
		m.Equal("twice", x.Scale(2), 5)
		m.AtMost("cap", x, 7)
		at := func(capMultiplier float64) *nlp.Result {
			point := nlp.Point{X: []float64{4}, Y: []float64{-5, capMultiplier}, ZLower: []float64{0.5}, ZUpper: []float64{0}}
			return &nlp.Result{Point: point, C: []float64{8, 4}}
		}

		// g + J'y - z is 8 - 10 + 2 - 0.5, and its largest term is 10.
		absolute, relative, err := optimality.Measure(m, at(2))
		require.NoError(t, err)
		assert.Equal(t, optimality.Errors{Stationarity: 0.5, Violation: 3, Complementarity: 6}, absolute)
		assert.Equal(t, optimality.Errors{Stationarity: 0.05, Violation: 0.375, Complementarity: 0.6}, relative)
		assert.InDelta(t, 6, absolute.Overall(), 0)

		// A multiplier of the wrong sign is an error though the gradients balance.
		wrong := at(-4)
		wrong.Y[0], wrong.ZLower[0] = -2, 0
		absolute, _, err = optimality.Measure(m, wrong)
		require.NoError(t, err)
		assert.Equal(t, optimality.Errors{Stationarity: 4, Violation: 3}, absolute)
	}
}
