package cholesky

import (
	"context"
	"math"
	"slices"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/internal/kernel"
)

// panelWidth is how many columns get their update from the earlier ones at once.
const panelWidth = 48

// denseFactor is the lower triangle of a symmetric matrix, and then its Cholesky factor.
type denseFactor struct {
	kernel.Block
	diagonal  []float64 // of the matrix
	workspace kernel.Workspace
}

// resize makes room for a matrix of order n, whose entries are left undefined.
func (f *denseFactor) resize(n int) {
	f.Block = kernel.Block{Data: slices.Grow(f.Data[:0], n*n)[:n*n], Stride: n}
	f.diagonal = slices.Grow(f.diagonal[:0], n)[:n]
}

// load sets the matrix to k's W + dw I.
func (f *denseFactor) load(w linalg.Pattern, k linalg.Matrix) {
	clear(f.Data)
	for j := range f.diagonal {
		f.Data[j+j*f.Stride] = k.Shift
	}
	for e, v := range k.W {
		f.Data[int(w.Row[e])+int(w.Col[e])*f.Stride] += v
	}
}

// factor stops at the first pivot that is not above noise times its diagonal entry.
func (f *denseFactor) factor(ctx context.Context, noise float64) (verdict, error) {
	n := len(f.diagonal)
	for j := range n {
		f.diagonal[j] = f.Data[j+j*n]
	}
	for first := 0; first < n; first += panelWidth {
		if err := ctx.Err(); err != nil {
			return singular, err
		}
		width, done := min(panelWidth, n-first), f.From(first, 0)
		f.workspace.UpdateLower(n-first, width, first, f.From(first, first), done, done)
		for j := first; j < first+width; j++ {
			column, panel := f.Col(j, j, n), f.From(j, first)
			kernel.SubMulVec(column, panel, j-first, panel.Data, n)
			if !(column[0] > noise*math.Abs(f.diagonal[j])) {
				return diagnose(column, f.diagonal[j:], noise), nil
			}
			kernel.Scale(column, 1/math.Sqrt(column[0]), column)
		}
	}
	return definite, nil
}

// diagnose judges a matrix by the column whose pivot failed. In a semidefinite
// matrix that pivot is noise, and so is the square of each entry below it.
func diagnose(column, diagonal []float64, noise float64) verdict {
	floor := noise * math.Abs(diagonal[0])
	if column[0] < -floor {
		return indefinite
	}
	for i := 1; i < len(column); i++ {
		if column[i]*column[i] > floor*math.Abs(diagonal[i]) {
			return indefinite
		}
	}
	return singular
}

func (f *denseFactor) solve(x []float64) {
	n := len(x)
	for j := range n {
		column := f.Col(j, j, n)
		x[j] /= column[0]
		kernel.Axpy(x[j+1:], -x[j], column[1:])
	}
	for j := n - 1; j >= 0; j-- {
		column := f.Col(j, j, n)
		x[j] = (x[j] - kernel.Dot(column[1:], x[j+1:])) / column[0]
	}
}
