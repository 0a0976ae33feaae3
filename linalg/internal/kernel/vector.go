package kernel

// Axpy adds alpha x to y. It reads len(y) entries of x.
func Axpy(y []float64, alpha float64, x []float64) {
	best.axpy(y, alpha, x[:len(y)])
}

// Scale sets dst to alpha x, which may be dst itself. It reads len(dst) entries of x.
func Scale(dst []float64, alpha float64, x []float64) {
	best.scale(dst, alpha, x[:len(dst)])
}

// Dot returns the inner product of x and the first len(x) entries of y.
func Dot(x, y []float64) float64 {
	return best.dot(x, y[:len(x)])
}

// MaxAbs returns the largest magnitude in x: 0 if x is empty, NaN if it holds one.
func MaxAbs(x []float64) float64 {
	return best.maxAbs(x)
}

// SubMulVec subtracts A v from y, where A is len(y) by k and v[p] is x[p*incX].
// With the stride of a [Block] as incX, v is one of its rows.
func SubMulVec(y []float64, a Block, k int, x []float64, incX int) {
	if len(y) == 0 || k <= 0 {
		return
	}
	a.mustHold(len(y), k)
	_ = x[(k-1)*incX]
	best.subMulVec(y, a, k, x, incX)
}

// SubMulTransVec subtracts A' x from y, where A is len(x) by len(y).
func SubMulTransVec(y []float64, a Block, x []float64) {
	if len(y) == 0 || len(x) == 0 {
		return
	}
	a.mustHold(len(x), len(y))
	best.subMulTransVec(y, a, x)
}

// MaxAbsAndProduct returns the largest magnitudes in x and among the x[i] scale[i].
// The scales are positive and finite. Both results are NaN if x holds one.
func MaxAbsAndProduct(x, scale []float64) (float64, float64) {
	return best.maxAbsScaled(x, scale[:len(x)], false)
}

// MaxAbsAndQuotient is [MaxAbsAndProduct] for the x[i] / scale[i].
func MaxAbsAndQuotient(x, scale []float64) (float64, float64) {
	return best.maxAbsScaled(x, scale[:len(x)], true)
}
