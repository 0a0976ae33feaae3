package report

import (
	"errors"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

// flawsOf examines a bowl about (1, 2, 3), plus a function of its second variable.
func flawsOf(t *testing.T, declared float64, beyond []float64, f func(y float64) float64) []solvelog.Flaw {
	p, _ := probeAt(t, &nlp.Funcs{
		Start: []float64{1, 2, 3}, Lower: []float64{1, 0, 0}, Upper: []float64{1, 4, 3},
		Objective: func(x []float64) float64 {
			assert.True(t, x[0] == 1 && x[1] >= 0 && x[1] <= 4 && x[2] >= 0 && x[2] <= 3, "outside the bounds: %v", x)
			return x[0] + (x[1]-2)*(x[1]-2) + x[2] + f(x[1])
		},
	})
	return p.flaws(declared, trail{defined: p.x, undefined: beyond}, true)
}

func TestSmoothFunctionsHaveNoFlaw(t *testing.T) {
	for name, f := range map[string]func(float64) float64{
		"steep":              func(y float64) float64 { return math.Exp(40 * y) },
		"wavy":               func(y float64) float64 { return math.Sin(300 * y) },
		"cancelling":         func(y float64) float64 { return y*y - 4*y + 4 },
		"a rounded corner":   func(y float64) float64 { return math.Hypot(y-2, 1e-3) },
		"a one-sided square": func(y float64) float64 { return 1e3 * math.Pow(max(0, y-2), 2) },
	} {
		assert.Empty(t, flawsOf(t, 0, nil, f), name)
	}
}

func TestFlawIsToldApartAndPlaced(t *testing.T) {
	for kind, f := range map[solvelog.FlawKind]func(float64) float64{
		solvelog.Kink: func(y float64) float64 { return math.Abs(y - 2.001) },
		solvelog.Jump: func(y float64) float64 { return math.Copysign(1, y-2.001) },
		solvelog.Edge: func(y float64) float64 { return 0 * math.Sqrt(2.001-y) },
	} {
		flaws := flawsOf(t, 0, []float64{1, 3, 2}, f)
		require.Len(t, flaws, 1, kind)
		assert.Equal(t, kind, flaws[0].Kind)
		require.Len(t, flaws[0].Variables, 1, kind)
		assert.Equal(t, "x[1]", flaws[0].Variables[0].Name, kind)
		assert.InDelta(t, 2.001, flaws[0].Variables[0].Value, 1e-4, kind)
	}
}

func TestNoiseIsMeasuredAndIsNoFlawOnceDeclared(t *testing.T) {
	for _, level := range []float64{1e-10, 1e-7, 1e-4} {
		ripple := func(y float64) float64 { return 4 * level * math.Sin(1e9*y) }
		flaws := flawsOf(t, 0, nil, ripple)
		require.Len(t, flaws, 1)
		assert.Equal(t, solvelog.Noise, flaws[0].Kind)
		assert.InDelta(t, math.Log10(level), math.Log10(flaws[0].Size), 1)
		assert.Empty(t, flawsOf(t, level, nil, ripple))
	}
}

func TestNoEvaluationFollowsAnError(t *testing.T) {
	broken, calls := false, 0
	p, _ := probeAt(t, &nlp.Funcs{Start: []float64{1}, Values: func(_, x []float64) (float64, error) {
		if broken {
			calls++
			return 0, errors.New("the licence has lapsed")
		}
		return x[0], nil
	}})
	broken = true
	assert.Empty(t, p.flaws(0, trail{defined: p.x, undefined: []float64{2}}, true))
	assert.Equal(t, 1, calls)
}

func TestRippleThatTheDerivativesFollowIsNoNoise(t *testing.T) {
	p, _ := probeAt(t, &nlp.Funcs{
		Start:     []float64{500},
		Objective: func(x []float64) float64 { return x[0] + math.Sin(100*x[0]) },
		Gradient:  func(g, x []float64) { g[0] = 1 + 100*math.Cos(100*x[0]) },
	})
	assert.Empty(t, p.flaws(0, trail{}, true))
}
