//go:build !purego

package kernel

// These operations are bound by memory or by their short length, so AVX2 serves
// processors with AVX-512 too.

func (s isa) axpy(y []float64, alpha float64, x []float64) {
	if s == plain {
		axpyPlain(y, alpha, x)
		return
	}
	axpyAVX2(y, alpha, x)
}

func (s isa) scale(dst []float64, alpha float64, x []float64) {
	if s == plain {
		scalePlain(dst, alpha, x)
		return
	}
	scaleAVX2(dst, alpha, x)
}

func (s isa) dot(x, y []float64) float64 {
	if s == plain {
		return dotPlain(x, y)
	}
	return dotAVX2(x, y)
}

func (s isa) maxAbs(x []float64) float64 {
	if s == plain || len(x) < 4 {
		return maxAbsPlain(x)
	}
	return maxAbsAVX2(x)
}

func (s isa) subMulVec(y []float64, a Block, k int, x []float64, incX int) {
	if s == plain {
		subMulVecPlain(y, a, k, x, incX)
		return
	}
	subMulVecAVX2(y, &a.Data[0], a.Stride, k, &x[0], incX)
}

func (s isa) subMulTransVec(y []float64, a Block, x []float64) {
	if s == plain {
		subMulTransVecPlain(y, a, x)
		return
	}
	j := 0
	for ; j+4 <= len(y); j += 4 {
		subDot4AVX2(&y[j], &a.Data[j*a.Stride], a.Stride, x)
	}
	for ; j < len(y); j++ {
		y[j] -= dotAVX2(x, a.Data[j*a.Stride:])
	}
}

//go:noescape
func axpyAVX2(y []float64, alpha float64, x []float64)

//go:noescape
func scaleAVX2(dst []float64, alpha float64, x []float64)

//go:noescape
func dotAVX2(x, y []float64) float64

// maxAbsAVX2 needs at least four entries.
//
//go:noescape
func maxAbsAVX2(x []float64) float64

//go:noescape
func subMulVecAVX2(y []float64, a *float64, aStride, k int, x *float64, incX int)

// subDot4AVX2 subtracts from four entries of y the products of x with four columns of a.
//
//go:noescape
func subDot4AVX2(y, a *float64, aStride int, x []float64)

// addAbsProducts does the entries that fill whole vectors, and returns their number.
func (s isa) addAbsProducts(sum, x, y []float64) (done int) {
	if done = len(sum) &^ 3; s == plain || done == 0 {
		return 0
	}
	addAbsProductsAVX2(&sum[0], &x[0], &y[0], done)
	return done
}

//go:noescape
func addAbsProductsAVX2(sum, x, y *float64, n int)

func (s isa) maxAbsScaled(x, scale []float64, divide bool) (float64, float64) {
	if s == plain || len(x) < 4 {
		return maxAbsScaledPlain(x, scale, divide)
	}
	return maxAbsScaledAVX2(x, &scale[0], divide)
}

// maxAbsScaledAVX2 needs at least four entries.
//
//go:noescape
func maxAbsScaledAVX2(x []float64, scale *float64, divide bool) (largest, scaled float64)

func (s isa) solveLower(x, l []float64, columns int) {
	if s == plain {
		solveLowerPlain(x, l, columns)
		return
	}
	solveLowerAVX2(x, l, columns)
}

func (s isa) solveUpper(x, l []float64, columns int) {
	if s == plain {
		solveUpperPlain(x, l, columns)
		return
	}
	solveUpperAVX2(x, l, columns)
}

//go:noescape
func solveLowerAVX2(x, l []float64, columns int)

//go:noescape
func solveUpperAVX2(x, l []float64, columns int)
