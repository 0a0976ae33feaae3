package frontal

import (
	"math"

	"github.com/interior/interior/linalg/internal/kernel"
	"github.com/interior/interior/linalg/internal/kkt"
)

// sparseRow is how many rows a front needs for each nonzero of a candidate, for an
// update of that many rows and columns to beat a blocked update of all.
const sparseRow = 40

// takeSparseRows eliminates the candidates that have few nonzeros and none on the
// diagonal, such as short rows of A under a dense W, each with its strongest
// neighbour. That is a step of the null-space method: it changes only the rows and
// columns of those nonzeros. What remains has few rows of A or none, so a wrong
// inertia shows at its first negative pivots.
func (f *largeFront) takeSparseRows() {
	for j := 0; j < f.summed && f.size-f.pivots >= 2*sparseRow; j = max(j+1, f.pivots) {
		// A dual shift that rounding would lose may as well be left to refinement.
		if math.Abs(f.Data[j*f.Stride+j]) <= kkt.Noise && f.subtracted[j] == 0 {
			f.trySparseRow(j)
		}
	}
	f.startSlab()
}

func (f *largeFront) trySparseRow(j int) {
	c := f.load(j, f.pivots)
	c.pivot = 0
	if !hasAtMost(c.values[f.pivots:], (f.size-f.pivots)/sparseRow) || c.negligible() {
		return
	}
	k := f.strongestNeighbour(&c)
	if k < 0 {
		return
	}
	d := f.load(k, f.pivots+1)
	if pairGrowth(c.candidate, d.candidate, c.values[k]) > f.enough {
		return
	}
	f.takeTwo(&c, &d)
	f.applySparseRow(c.values, d.values)
	f.startSlab()
}

// isZero is quicker than a comparison, which has to look for NaN.
func isZero(v float64) bool { return math.Float64bits(v)<<1 == 0 }

func hasAtMost(values []float64, nonzeros int) bool {
	for _, v := range values {
		if !isZero(v) {
			if nonzeros--; nonzeros < 0 {
				return false
			}
		}
	}
	return true
}

// applySparseRow applies the latest pivot, whose columns of L D are u and v. Its
// second column of L is a multiple of u, so nothing changes outside u's nonzeros.
func (f *largeFront) applySparseRow(u, v []float64) {
	l1, l2 := f.Col(f.pivots-2, 0, f.size), f.Col(f.pivots-1, 0, f.size)
	for i := f.pivots; i < f.size; i++ {
		if isZero(u[i]) {
			continue
		}
		row, stride, factor := f.Data[i:], f.Stride, l2[i]
		for j := f.pivots; j < i; j++ {
			if isZero(u[j]) { // or else that column has had its update
				row[j*stride] -= factor * v[j]
			}
		}
		column := f.Col(i, i, f.size)
		kernel.Axpy(column, -u[i], l1[i:])
		kernel.Axpy(column, -v[i], l2[i:])
	}
}
