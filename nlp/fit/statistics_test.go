package fit_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/fit"
	"github.com/interior/interior/nlp/model"
)

// The data and the certified values are NIST's Misra1a.
func TestStatisticsAreTheCertifiedOnesInAnyUnits(t *testing.T) {
	pressures := []float64{77.6, 114.9, 141.1, 190.8, 239.9, 289.0, 332.8, 378.4, 434.8, 477.3, 536.8, 593.1, 689.1, 760.0}
	volumes := []float64{10.07, 14.73, 17.94, 23.93, 29.61, 35.18, 40.02, 44.82, 50.76, 55.05, 61.01, 66.40, 75.47, 81.78}
	for _, unit := range []float64{1, 1e-12, 1e12} {
		x := []float64{2.3894212918e+02 * unit, 5.5015643181e-04 / unit}
		p := fit.Curve(func(p float64, b []float64) float64 { return b[0] / unit * (1 - math.Exp(-b[1]*unit*p)) }, pressures, volumes, x)
		s, err := p.Statistics(t.Context(), solutionAt(t, p, x))
		require.NoError(t, err)
		assert.InEpsilonSlice(t, []float64{2.7070075241 * unit, 7.2668688436e-06 / unit}, s.StandardErrors, 1e-7)
		assert.InEpsilon(t, 1.0187876330e-01, math.Sqrt(s.Variance), 1e-9)
		assert.Equal(t, 12, s.DegreesOfFreedom)
		assert.InDelta(t, 9.98627-10.07, s.Residuals[0], 1e-5)
	}
}

func TestAWeightedMeanHasItsTextbookError(t *testing.T) {
	p := fit.Curve(func(_ int, b []float64) float64 { return b[0] }, make([]int, 4), []float64{1, 2, 4, 99}, []float64{0})
	p.Weights = []float64{2, 1, 1, 0}
	result, s := solve(t, p)
	assert.InDelta(t, 2, result.X[0], 1e-7)
	assert.Equal(t, 2, s.DegreesOfFreedom)
	assert.InEpsilon(t, 6.0/2/4, s.Covariance.At(0, 0), 1e-7)
}

// Four residuals are inside Huber's scale, and each of the other two has psi = 2.
func TestARobustMeanHasHubersError(t *testing.T) {
	p := fit.Curve(func(_ int, b []float64) float64 { return b[0] }, make([]int, 6), []float64{-1, -1, 1, 1, -10, 50}, []float64{1})
	p.Loss = fit.Huber(2)
	result, s := solve(t, p)
	assert.InDelta(t, 0, result.X[0], 1e-4)
	const mean, spread = 4.0 / 6, 2.0 / 9
	const k = 1 + spread/(mean*mean)/6
	assert.InEpsilon(t, k*k*(4+2*4)/5/(mean*mean)/6, s.Covariance.At(0, 0), 1e-4)
}

func TestWhatIsActiveCountsAsAnEqualityAndTheRestNotAtAll(t *testing.T) {
	times, levels := decayData()
	inf := math.Inf(1)
	_, free := solve(t, decayCurve(times, levels))
	_, reduced := solve(t, fit.Curve(func(t float64, b []float64) float64 { return decay(t, []float64{b[0], 0.6, b[1]}) }, times, levels, []float64{1, 0}))
	_, tied := solve(t, fit.Curve(func(t float64, b []float64) float64 { return decay(t, []float64{b[0], 2 / b[0], b[1]}) }, times, levels, []float64{3, 0}))
	product := func(b []float64) float64 { return b[0] * b[1] }
	atBound := []float64{reduced.StandardErrors[0], 0, reduced.StandardErrors[1]}
	onCurve := []float64{tied.StandardErrors[0], math.NaN(), tied.StandardErrors[1]}
	for name, c := range map[string]struct {
		lower, upper []float64
		rows         []nlp.Row
		want         []float64
		freedom      int
	}{
		"idle":     {lower: []float64{0, 0, 0}, rows: []nlp.Row{nlp.AtMost("", product, 3)}, want: free.StandardErrors, freedom: 27},
		"bound":    {upper: []float64{inf, 0.6, inf}, want: atBound, freedom: 28},
		"fixed":    {lower: []float64{0, 0.6, 0}, upper: []float64{9, 0.6, 9}, want: atBound, freedom: 28},
		"row":      {rows: []nlp.Row{nlp.AtMost("", product, 2)}, want: onCurve, freedom: 28},
		"repeated": {rows: []nlp.Row{nlp.Equal("", product, 2), nlp.Equal("", product, 2)}, want: onCurve, freedom: 28},
		"all":      {upper: []float64{1, 9, 0}, lower: []float64{0, 0.5, -1}, want: []float64{0, 0, 0}, freedom: 30},
	} {
		p := decayCurve(times, levels)
		p.Lower, p.Upper, p.Rows = c.lower, c.upper, c.rows
		_, s := solve(t, p)
		assert.Equal(t, c.freedom, s.DegreesOfFreedom, name)
		for j, want := range c.want {
			if !math.IsNaN(want) {
				assert.InDelta(t, want, s.StandardErrors[j], 1e-4*want, name)
			}
		}
	}
}

func TestAVariableOfTheRowsAloneInheritsItsError(t *testing.T) {
	times, levels := decayData()
	var lifetime model.Expr
	result, s := solve(t, decayModel(times, levels, func(m *model.Model, b []model.Expr) {
		lifetime = m.Var("lifetime", model.Start(1))
		m.Equal("inverse", lifetime.Mul(b[1]), 1)
	}))
	assert.Len(t, result.C, 1)
	assert.InEpsilon(t, s.StandardErrors[1]/(result.X[1]*result.X[1]), s.StandardErrors[lifetime.Index()], 1e-6)
}

func TestStatisticsRefuseWhatTheyCannotJudge(t *testing.T) {
	times, levels := decayData()
	redundant := fit.Curve(func(t float64, b []float64) float64 { return b[0] + (b[1]+b[2])*t }, times, levels, []float64{1, 1, 2})
	redundant.VariableNames = []string{"a", "b", "c"}
	strict := decayCurve(times, levels)
	strict.Loss = fit.Huber(1e-9)
	for want, p := range map[string]*fit.Problem{
		"the data do not determine b, c:":        redundant,
		"3 residuals leave no degree of freedom": decayCurve(times[:3], levels[:3]),
		"takes most residuals for outliers":      strict,
		"the model's own objective":              decayModel(times, levels, func(m *model.Model, b []model.Expr) { m.Minimize(b[0]) }),
	} {
		_, err := p.Statistics(t.Context(), solutionAt(t, p, []float64{3, 0.7, 1.1}))
		require.ErrorContains(t, err, want)
	}

	p := decayCurve(times, levels)
	result, err := barrier.Solve(t.Context(), p, &barrier.Settings{MaxIterations: 1})
	require.NoError(t, err)
	_, err = p.Statistics(t.Context(), result)
	require.ErrorContains(t, err, "the status is iteration_limit")
	result.Status, result.X = nlp.Optimal, slices.Delete(result.X, 0, 1)
	_, err = p.Statistics(t.Context(), result)
	require.ErrorContains(t, err, "not that of a problem with 3 variables")
}
