package dense

import (
	"context"
	"math"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/internal/kernel"
	"github.com/interior/interior/linalg/internal/kkt"
)

const (
	// alpha is (1 + sqrt 17) / 8, which gives the least bound on element growth.
	alpha = 0.6403882032022076
	// panelWidth is the number of pivots whose updates are applied at once.
	panelWidth = 32
)

// ldl is the factorization P A P' = L D L' of a symmetric matrix, where D has
// blocks of one and two rows (Bunch and Kaufman, 1977, Algorithm A).
//
// Pivots are taken a panel at a time. Within a panel, a column is brought up to
// date only when the search for a pivot asks for it.
type ldl struct {
	n    int
	a    []float64 // by columns; the lower triangle of A, then of L
	perm []int32   // the row of A that is row i of L

	// The inverse of D. coupling[k] is nonzero where a block of two starts at k.
	diagonal, coupling []float64

	panel      []float64 // the columns of L D since first
	first      int
	subtracted []float64 // see [kkt.Negligible]
	inertia    linalg.Inertia
	kernels    kernel.Workspace
}

// ldlFloats returns the storage that init needs.
func ldlFloats(n int) int { return n * (n + 3 + min(n, panelWidth+1)) }

func (f *ldl) init(n int, storage []float64) {
	f.n, f.perm = n, make([]int32, n)
	f.diagonal, f.coupling, f.subtracted = storage[:n], storage[n:2*n], storage[2*n:3*n]
	f.a, f.panel = storage[3*n:n*(n+3)], storage[n*(n+3):]
}

// factor overwrites a with L. The rows from firstShifted on have a negative
// shift on their diagonal.
func (f *ldl) factor(ctx context.Context, firstShifted int) (linalg.Inertia, error) {
	f.inertia = linalg.Inertia{}
	clear(f.subtracted)
	clear(f.coupling)
	for i := range f.perm {
		f.perm[i] = int32(i)
	}
	for k := 0; k < f.n; {
		if err := ctx.Err(); err != nil {
			return linalg.Inertia{}, err
		}
		f.first = k
		for k < min(f.n, f.first+panelWidth) {
			k += f.pivot(k, firstShifted)
		}
		f.updateTrailing(k)
	}
	return f.inertia, nil
}

// pivot eliminates one or two rows from k on, and returns how many.
func (f *ldl) pivot(k, firstShifted int) int {
	col := f.panelColumn(k)
	f.currentColumn(col, k, k)
	diagonal := math.Abs(col[k])
	r, colMax := largestBelow(col, k)
	if kkt.Negligible(diagonal, colMax, f.subtracted[k]) {
		clear(col[k:])
		if int(f.perm[k]) >= firstShifted {
			col[k] = kkt.LostShift(f.subtracted[k])
		}
		return f.eliminateOne(k)
	}
	if r == k || diagonal >= alpha*colMax {
		return f.eliminateOne(k)
	}

	other := f.panelColumn(k + 1)
	f.currentColumn(other, r, k)
	rowMax := max(colMax, kernel.MaxAbs(other[k:r]), kernel.MaxAbs(other[r+1:]))
	switch {
	case diagonal*rowMax >= alpha*colMax*colMax && diagonal > 0:
		return f.eliminateOne(k)
	case math.Abs(other[r]) >= alpha*rowMax:
		copy(col[k:], other[k:])
		f.swap(k, r, k+1)
		return f.eliminateOne(k)
	default:
		f.swap(k+1, r, k+2)
		return f.eliminateTwo(k)
	}
}

// largestBelow returns the place and magnitude of the largest entry after k,
// or k and 0 if all are zero.
func largestBelow(col []float64, k int) (at int, largest float64) {
	at = k
	for i := k + 1; i < len(col); i++ {
		if v := math.Abs(col[i]); v > largest {
			at, largest = i, v
		}
	}
	return at, largest
}

func (f *ldl) matrix() kernel.Block { return kernel.Block{Data: f.a, Stride: f.n} }

func (f *ldl) column(j int) []float64 { return f.a[j*f.n : (j+1)*f.n] }

func (f *ldl) panelColumn(j int) []float64 { return f.panel[(j-f.first)*f.n:][:f.n] }

// currentColumn sets dst[k:] to column j of the matrix that k pivots leave.
func (f *ldl) currentColumn(dst []float64, j, k int) {
	for i := k; i < j; i++ {
		dst[i] = f.a[i*f.n+j]
	}
	copy(dst[j:], f.column(j)[j:])
	kernel.SubMulVec(dst[k:], f.matrix().From(k, f.first), k-f.first, f.panel[j:], f.n)
}

// swap exchanges rows and columns i <= j. The panel is filled up to column end.
func (f *ldl) swap(i, j, end int) {
	if i == j {
		return
	}
	a, n := f.a, f.n
	for c := range i {
		a[c*n+i], a[c*n+j] = a[c*n+j], a[c*n+i]
	}
	a[i*n+i], a[j*n+j] = a[j*n+j], a[i*n+i]
	for c := i + 1; c < j; c++ {
		a[i*n+c], a[c*n+j] = a[c*n+j], a[i*n+c]
	}
	for r := j + 1; r < n; r++ {
		a[i*n+r], a[j*n+r] = a[j*n+r], a[i*n+r]
	}
	for c := f.first; c < end; c++ {
		w := f.panelColumn(c)
		w[i], w[j] = w[j], w[i]
	}
	f.perm[i], f.perm[j] = f.perm[j], f.perm[i]
	f.subtracted[i], f.subtracted[j] = f.subtracted[j], f.subtracted[i]
}

func (f *ldl) eliminateOne(k int) int {
	w, l := f.panelColumn(k), f.column(k)
	kkt.CountPivot(&f.inertia, w[k])
	inverse := 0.0
	if w[k] != 0 {
		inverse = 1 / w[k]
	}
	f.diagonal[k] = inverse
	for i := k + 1; i < len(w); i++ {
		l[i] = w[i] * inverse
		f.subtracted[i] += math.Abs(l[i] * w[i])
	}
	return 1
}

func (f *ldl) eliminateTwo(k int) int {
	w1, w2, l1, l2 := f.panelColumn(k), f.panelColumn(k+1), f.column(k), f.column(k+1)
	block := kkt.Block{A: w1[k], B: w1[k+1], C: w2[k+1]}
	kkt.CountBlock(&f.inertia, block)
	inverse := block.Inverse()
	f.diagonal[k], f.coupling[k], f.diagonal[k+1] = inverse.A, inverse.B, inverse.C
	l1[k+1] = 0
	for i := k + 2; i < len(w1); i++ {
		l1[i], l2[i] = inverse.Mul(w1[i], w2[i])
		f.subtracted[i] += math.Abs(l1[i]*w1[i]) + math.Abs(l2[i]*w2[i])
	}
	return 2
}

// updateTrailing applies the panel's pivots to the columns from k on.
func (f *ldl) updateTrailing(k int) {
	if a, rest := f.matrix(), f.n-k; rest > 0 {
		f.kernels.UpdateLower(rest, rest, k-f.first, a.From(k, k), a.From(k, f.first), kernel.Block{Data: f.panel[k:], Stride: f.n})
	}
}

// solve overwrites x with S inv(A) S x, where S is the diagonal matrix of scale.
func (f *ldl) solve(x, scale []float64) {
	y := f.panel[:f.n]
	for k, i := range f.perm {
		y[k] = x[i] * scale[i]
	}
	for k := range y {
		kernel.Axpy(y[k+1:], -y[k], f.column(k)[k+1:])
	}
	for k := 0; k < f.n; k++ {
		if f.coupling[k] == 0 {
			y[k] *= f.diagonal[k]
			continue
		}
		y[k], y[k+1] = kkt.Block{A: f.diagonal[k], B: f.coupling[k], C: f.diagonal[k+1]}.Mul(y[k], y[k+1])
		k++
	}
	for k := f.n - 1; k >= 0; k-- {
		y[k] -= kernel.Dot(f.column(k)[k+1:], y[k+1:])
	}
	for k, i := range f.perm {
		x[i] = y[k] * scale[i]
	}
}
