package quasinewton

import (
	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/linalg"
)

// BFGS is the damped BFGS approximation, stored whole. With r damped,
//
//	B += r r' / s'r - B s s'B / s'B s.
type BFGS struct {
	pattern linalg.Pattern
	b       []float64 // the lower triangle, row by row
	fresh   bool      // b is the identity
	bs, r   []float64
}

// NewBFGS returns the n by n identity.
func NewBFGS(n int) *BFGS {
	size := n * (n + 1) / 2
	a := &BFGS{
		pattern: linalg.Pattern{Rows: n, Cols: n, Row: make([]int32, 0, size), Col: make([]int32, 0, size)},
		b:       make([]float64, size),
		bs:      make([]float64, n),
		r:       make([]float64, n),
	}
	for i := range n {
		for j := range i + 1 {
			a.pattern.Append(i, j)
		}
	}
	a.Reset()
	return a
}

// Pattern returns the whole lower triangle.
func (a *BFGS) Pattern() linalg.Pattern { return a.pattern }

// Values sets h to the lower triangle of B.
func (a *BFGS) Values(h []float64) { copy(h, a.b) }

// Wrap returns b, since the pattern holds all of B.
func (a *BFGS) Wrap(b linalg.Backend) linalg.Backend { return b }

// Reset makes B the identity.
func (a *BFGS) Reset() {
	clear(a.b)
	for i := range a.bs {
		a.row(i)[i] = 1
	}
	a.fresh = true
}

// Update applies the BFGS formula.
func (a *BFGS) Update(s, r []float64) {
	if !informative(s, r) {
		return
	}
	if sr := floats.Dot(s, r); a.fresh && sr > 0 {
		floats.Scale(meanCurvature(s, sr), a.b) // the identity has no units
	}
	a.fresh = false

	clear(a.bs)
	a.pattern.AddMulSym(a.bs, a.b, s)
	sbs := floats.Dot(s, a.bs)
	if !positive(sbs) { // rounding has cost B its definiteness
		a.Reset()
		return
	}
	sbs *= a.deflate(floats.Dot(s, r) / sbs)
	sr := damp(a.r, s, r, a.bs)
	for i := range a.bs {
		floats.AddScaled(a.row(i), -a.bs[i]/sbs, a.bs[:i+1])
		floats.AddScaled(a.row(i), a.r[i]/sr, a.r[:i+1])
	}
}

// deflate scales B and B s down when a step met only a share of the curvature
// that B foretold, and returns the factor. The formula is quick to raise an
// eigenvalue that is too small, and slow to lower one that is too large.
func (a *BFGS) deflate(share float64) float64 {
	const least = 0.5
	if share <= 0 || share >= 1 {
		return 1
	}
	factor := max(share, least)
	floats.Scale(factor, a.b)
	floats.Scale(factor, a.bs)
	return factor
}

func (a *BFGS) row(i int) []float64 { return a.b[i*(i+1)/2:][:i+1] }
