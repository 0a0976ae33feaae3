package model_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/interp"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

func TestANaturalSplineHasItsTextbookValuesAndGoesOnStraight(t *testing.T) {
	tent, err := model.Spline("tent", []float64{0, 1, 2}, []float64{0, 1, 0}, nil) // 1.5x - 0.5x³ up to 1
	require.NoError(t, err)
	for x, want := range map[float64][]float64{
		-2: {-3, 1.5, 0}, 0: {0, 1.5, 0}, 0.5: {0.6875, 1.125, -1.5}, 1: {1, 0, -3}, 1.5: {0.6875, -1.125, -1.5}, 2: {0, -1.5, 0}, 4: {-3, -1.5, 0},
	} {
		assert.InDeltaSlice(t, want, jet(t, x, func(_ *model.Model, x model.Expr) model.Expr { return tent.Call(x) }), 1e-14, x)
	}
}

func TestASplineFollowsItsMethodAndIsExact(t *testing.T) {
	xs, ys := []float64{0, 0.5, 2, 2.25, 4, 7}, wave(6, 0, 2)
	for _, method := range []interface {
		interp.Fitter
		interp.DerivativePredictor
	}{new(interp.AkimaSpline), new(interp.FritschButland), new(interp.ClampedCubic), new(interp.NotAKnotCubic)} {
		table, err := model.Spline("table", xs, ys, method)
		require.NoError(t, err)
		m, points, want := model.New(), []float64{0.1, 1.2, 2.1, 3, 6.5}, []float64{}
		for k, x := range m.Vars("x", len(points)) {
			m.Equal("", table.Call(x), 0)
			want = append(want, method.Predict(points[k]))
		}
		p := newProbe(t, m, 1)
		requireClose(t, append(want, 0), p.values(points), 1e-13, "values")
		p.checkAll(points, wave(6, 0, 1))
		assert.Zero(t, p.d.DerivativeError)
		assert.NotImplements(t, (*nlp.BlackBoxEvaluator)(nil), p.e)
	}
}

func TestABadTableIsRefused(t *testing.T) {
	for want, table := range map[string][2][]float64{
		"table t has 2 xs and 1 ys":   {{1, 2}, {1}},
		"table t has 1 xs and 1 ys":   {{1}, {1}},
		"has xs[2] = 2 after 2":       {{1, 2, 2}, {1, 2, 3}},
		"has (2, NaN) as point 1":     {{1, 2}, {1, math.NaN()}},
		"a not-a-knot spline needs 4": {{1, 2}, {1, 2}},
	} {
		_, err := model.Spline("t", table[0], table[1], new(interp.NotAKnotCubic))
		assert.ErrorContains(t, err, want)
	}
}
