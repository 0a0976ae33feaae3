//go:build purego || !amd64

package kernel

func (isa) axpy(y []float64, alpha float64, x []float64)    { axpyPlain(y, alpha, x) }
func (isa) scale(dst []float64, alpha float64, x []float64) { scalePlain(dst, alpha, x) }
func (isa) dot(x, y []float64) float64                      { return dotPlain(x, y) }
func (isa) maxAbs(x []float64) float64                      { return maxAbsPlain(x) }

func (isa) subMulVec(y []float64, a Block, k int, x []float64, incX int) {
	subMulVecPlain(y, a, k, x, incX)
}

func (isa) subMulTransVec(y []float64, a Block, x []float64) { subMulTransVecPlain(y, a, x) }

func (isa) maxAbsScaled(x, scale []float64, divide bool) (float64, float64) {
	return maxAbsScaledPlain(x, scale, divide)
}

func (isa) solveLower(x, l []float64, columns int) { solveLowerPlain(x, l, columns) }
func (isa) solveUpper(x, l []float64, columns int) { solveUpperPlain(x, l, columns) }
