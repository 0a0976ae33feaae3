package model_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/interior/interior/nlp/model"
)

func TestProductsWithEveryKindOfMatrixAreGonums(t *testing.T) {
	const n = 12
	dense := mat.NewDense(n, n, wave(n*n, 0, 1))
	dense.Set(2, 5, 0)
	dense.Set(7, 1, 0)
	for name, a := range map[string]mat.Matrix{
		"dense": dense, "transposed": dense.T(), "symmetric": mat.NewSymDense(n, wave(n*n, 0, 1)),
		"diagonal": mat.NewDiagDense(n, wave(n, 0, 1)), "band": mat.NewBandDense(n, n, 1, 2, wave(4*n, 0, 1)),
		"lower": mat.NewTriDense(n, mat.Lower, wave(n*n, 0, 1)), "transposed band": mat.NewBandDense(n, n, 1, 2, wave(4*n, 0, 1)).TBand(),
	} {
		t.Run(name, func(t *testing.T) {
			m := model.New()
			x := m.Vars("x", n)
			for _, row := range model.MatVec(a, x) {
				m.Equal("", row, 0)
			}
			m.Minimize(model.QuadForm(a, x))

			point := mat.NewVecDense(n, wave(n, 1, 2))
			var product, curve mat.VecDense
			product.MulVec(a, point)
			curve.MulVec(a.T(), point)
			curve.AddVec(&curve, &product)
			p, v, weights := newProbe(t, m, 1), point.RawVector().Data, wave(n+1, 1, 0)
			requireClose(t, append(product.RawVector().Data, mat.Inner(point, a, point)), p.values(v), 1e-14, "values")
			requireClose(t, curve.RawVector().Data, p.hessianTimes(v, weights, v), 1e-14, "Hessian")
			assert.True(t, p.d.Quadratic)
		})
	}
}

func TestTheZerosOfAMatrixAreNotInThePatterns(t *testing.T) {
	const n = 100_000
	a, m := mat.NewSymBandDense(n, 1, wave(2*n, 2, 1)), model.New()
	x := m.Vars("x", n)
	m.Minimize(model.QuadForm(a, x))
	m.Equal("", model.MatVec(a, x)[7], 0)
	d := newProbe(t, m, 1).d
	assert.Equal(t, []int{3, 2*n - 1}, []int{d.Jacobian.Len(), d.Hessian.Len()})
}

func TestNormIsEuclidean(t *testing.T) {
	m := model.New()
	m.Minimize(model.Norm(m.Vars("x", 2)...))
	p, x, one := newProbe(t, m, 1), []float64{3, -4}, []float64{1}
	assert.Equal(t, []float64{5}, p.values(x))
	assert.InDeltaSlice(t, []float64{0.6, -0.8}, p.gradient(x, one), 1e-15)
	assert.InDeltaSlice(t, []float64{0.128, 0.096}, p.hessianTimes(x, one, []float64{1, 0}), 1e-15)
}

func TestMistakesWithMatricesAreNamed(t *testing.T) {
	x := model.New().Vars("x", 2)
	holed := mat.NewDense(2, 2, []float64{1, 2, math.NaN(), 4})
	for want, e := range map[string]model.Expr{
		"MatVec of a 2 by 3 matrix and 2 expressions":      model.MatVec(mat.NewDense(2, 3, nil), x)[1],
		"QuadForm of a 3 by 2 matrix and 2 expressions":    model.QuadForm(mat.NewDense(3, 2, nil), x),
		"MatVec of a matrix with NaN in row 1, column 0":   model.MatVec(holed, x)[1],
		"QuadForm of a matrix with NaN in row 1, column 0": model.QuadForm(holed, x),
		"MatVec of a nil matrix":                           model.MatVec(nil, x)[0],
		"QuadForm of a nil matrix":                         model.QuadForm(nil, x),
	} {
		require.EqualError(t, e.Err(), want)
		m := model.New()
		m.Equal("r", model.Sum(model.If(m.Var("y"), model.Exp(e), model.Const(1)).AddConst(1)), 0)
		assert.EqualError(t, describeError(t, m), "row r has a mistake: "+want)
	}
}
