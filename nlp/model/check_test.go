package model_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

// probe evaluates a model into dense arrays.
type probe struct {
	t require.TestingT
	d nlp.Description
	e nlp.HessianEvaluator
}

func newProbe(t require.TestingT, m *model.Model, threads int) probe {
	d, err := m.Describe()
	require.NoError(t, err)
	require.NoError(t, d.Jacobian.Check())
	require.NoError(t, d.Hessian.CheckLower())
	e, err := m.NewEvaluator(threads)
	require.NoError(t, err)
	return probe{t, d, e.(nlp.HessianEvaluator)}
}

// values returns the rows and then the objective.
func (p probe) values(x []float64) []float64 {
	m := len(p.d.RowLower)
	all := make([]float64, m+1)
	f, err := p.e.Values(all[:m], x)
	require.NoError(p.t, err)
	all[m] = f
	return all
}

// gradient returns that of the functions' sum, with weights in the order of values.
func (p probe) gradient(x, weights []float64) []float64 {
	g, jac := make([]float64, len(x)), make([]float64, p.d.Jacobian.Len())
	require.NoError(p.t, p.e.Derivatives(g, jac, x))
	for j := range g {
		g[j] *= weights[len(weights)-1]
	}
	p.d.Jacobian.AddMulTrans(g, jac, weights)
	return g
}

// hessian returns the entries of the second derivative of that sum.
func (p probe) hessian(x, weights []float64) []float64 {
	h, m := make([]float64, p.d.Hessian.Len()), len(weights)-1
	require.NoError(p.t, p.e.Hessian(h, x, weights[m], weights[:m]))
	return h
}

// hessianTimes returns that second derivative times v.
func (p probe) hessianTimes(x, weights, v []float64) []float64 {
	product := make([]float64, len(x))
	p.d.Hessian.AddMulSym(product, p.hessian(x, weights), v)
	return product
}

// slope is the derivative of f at 0, by a difference of fourth order.
func slope(f func(t float64) []float64) []float64 {
	const h = 1e-4
	a, b, c, d := f(-2*h), f(-h), f(h), f(2*h)
	for k := range a {
		a[k] = (a[k] - 8*b[k] + 8*c[k] - d[k]) / (12 * h)
	}
	return a
}

func along(x, v []float64, t float64) []float64 {
	x = slices.Clone(x)
	for j := range x {
		x[j] += t * v[j]
	}
	return x
}

func dot(a, b []float64) (sum float64) {
	for k := range a {
		sum += a[k] * b[k]
	}
	return sum
}

func requireClose(t require.TestingT, want, got []float64, tolerance float64, what string) {
	require.Len(t, got, len(want), what)
	scale := 1.0
	for _, v := range want {
		scale = max(scale, math.Abs(v))
	}
	for k := range want {
		if !(math.Abs(want[k]-got[k]) <= tolerance*scale) {
			require.Failf(t, "wrong "+what, "element %d is %v, want %v", k, got[k], want[k])
		}
	}
}

// checkAlong holds the first and second derivatives in the direction v against
// differences of the values and the first derivatives.
func (p probe) checkAlong(x, weights, v []float64) {
	first := slope(func(t float64) []float64 { return []float64{dot(weights, p.values(along(x, v, t)))} })
	requireClose(p.t, first, []float64{dot(p.gradient(x, weights), v)}, 1e-6, "gradient")
	second := slope(func(t float64) []float64 { return p.gradient(along(x, v, t), weights) })
	requireClose(p.t, second, p.hessianTimes(x, weights, v), 1e-6, "Hessian")
}

// checkAll is checkAlong for every variable.
func (p probe) checkAll(x, weights []float64) {
	for j := range x {
		v := make([]float64, len(x))
		v[j] = 1
		p.checkAlong(x, weights, v)
	}
}

// wave returns n numbers around mean that follow no simple pattern.
func wave(n int, mean, amplitude float64) []float64 {
	x := make([]float64, n)
	for j := range x {
		x[j] = mean + amplitude*math.Sin(float64(j*j+n))
	}
	return x
}

func at(x ...float64) *nlp.Result { return &nlp.Result{Point: nlp.Point{X: x}} }

func describeError(t *testing.T, m *model.Model) error {
	t.Helper()
	_, err := m.Describe()
	require.Error(t, err)
	return err
}
