package quasinewton

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/linalg"
)

// memory is the number of pairs that [LBFGS] keeps. Each costs two more solves
// with the factors at every step.
const memory = 10

// LBFGS is the damped BFGS approximation from the latest few pairs, in the
// compact form
//
//	B = D + V V' - U U',   v_k = r_k / sqrt(s_k'r_k),   u_k = B_k s_k / sqrt(s_k'B_k s_k),
//
// where B_k is B with only the pairs before k. The diagonal D learns from every
// pair, and so keeps each variable's scale after the pairs are gone.
type LBFGS struct {
	pattern linalg.Pattern
	d       []float64
	pairs   []pair // oldest first; those past its length lend their storage
	bs      []float64
}

type pair struct{ s, v, u []float64 }

// NewLBFGS returns the n by n identity.
func NewLBFGS(n int) *LBFGS {
	diagonal := make([]int32, n)
	for j := range diagonal {
		diagonal[j] = int32(j)
	}
	a := &LBFGS{
		pattern: linalg.Pattern{Rows: n, Cols: n, Row: diagonal, Col: diagonal},
		pairs:   make([]pair, memory),
		d:       make([]float64, n),
		bs:      make([]float64, n),
	}
	for k := range a.pairs {
		store := make([]float64, 3*n)
		a.pairs[k] = pair{s: store[:n], v: store[n : 2*n], u: store[2*n:]}
	}
	a.Reset()
	return a
}

// Pattern returns the diagonal.
func (a *LBFGS) Pattern() linalg.Pattern { return a.pattern }

// Values sets h to D.
func (a *LBFGS) Values(h []float64) { copy(h, a.d) }

// Wrap returns a backend that adds V V' - U U' to W.
func (a *LBFGS) Wrap(b linalg.Backend) linalg.Backend { return woodburyBackend{Backend: b, hessian: a} }

// Reset forgets all pairs.
func (a *LBFGS) Reset() {
	a.pairs = a.pairs[:0]
	for j := range a.d {
		a.d[j] = 1
	}
}

// Update adds a pair, in place of the oldest once the memory is full.
func (a *LBFGS) Update(s, r []float64) {
	if !informative(s, r) {
		return
	}
	if sr := floats.Dot(s, r); len(a.pairs) == 0 && sr > 0 {
		floats.Scale(meanCurvature(s, sr), a.d) // the identity has no units
	}
	a.mul(a.bs, s, a.pairs)
	p := a.push()
	copy(p.s, s)
	sr := damp(p.v, s, r, a.bs)
	if !positive(sr) { // rounding has cost B its definiteness
		a.Reset()
		return
	}
	floats.Scale(1/math.Sqrt(sr), p.v)
	a.updateDiagonal(p, sr)
	for !a.unroll() {
		a.dropOldest()
	}
}

// updateDiagonal scales D to the latest pair, applies the BFGS formula to it and
// keeps the diagonal of the result. The scale is the geometric mean of the two
// that fit the pair, s'r / s'D s and r'D^-1 r / s'r; either alone solves fewer
// problems.
func (a *LBFGS) updateDiagonal(p pair, sr float64) {
	var sds, vdv float64
	for j, d := range a.d {
		sds += d * p.s[j] * p.s[j]
		vdv += p.v[j] * p.v[j] / d
	}
	scale := math.Sqrt(sr / sds * vdv)
	if !positive(scale) {
		return
	}
	for j, d := range a.d {
		a.d[j] = safeCurvature(scale*d*(1-d*p.s[j]*p.s[j]/sds) + p.v[j]*p.v[j])
	}
}

// push returns the storage for a new latest pair.
func (a *LBFGS) push() pair {
	if len(a.pairs) == cap(a.pairs) {
		a.dropOldest()
	}
	a.pairs = a.pairs[:len(a.pairs)+1]
	return a.pairs[len(a.pairs)-1]
}

func (a *LBFGS) dropOldest() {
	oldest, last := a.pairs[0], len(a.pairs)-1
	copy(a.pairs, a.pairs[1:])
	a.pairs[last] = oldest
	a.pairs = a.pairs[:last]
}

// unroll computes U, and reports whether every B_k was definite along s_k.
func (a *LBFGS) unroll() bool {
	for k, p := range a.pairs {
		a.mul(p.u, p.s, a.pairs[:k])
		sbs := floats.Dot(p.s, p.u)
		if !positive(sbs) {
			return false
		}
		floats.Scale(1/math.Sqrt(sbs), p.u)
	}
	return true
}

// mul sets dst to B x, for the B made of the given pairs.
func (a *LBFGS) mul(dst, x []float64, pairs []pair) {
	floats.MulTo(dst, a.d, x)
	for _, p := range pairs {
		floats.AddScaled(dst, floats.Dot(p.v, x), p.v)
		floats.AddScaled(dst, -floats.Dot(p.u, x), p.u)
	}
}

// AddRest adds (V V' - U U') x to dst.
func (a *LBFGS) AddRest(dst, x []float64) {
	for k := range a.rank() {
		z, sign := a.column(k)
		floats.AddScaled(dst[:len(z)], sign*floats.Dot(z, x[:len(z)]), z)
	}
}

// rank returns the number of columns of Z = [V U].
func (a *LBFGS) rank() int { return 2 * len(a.pairs) }

// column returns column k of Z and its sign in B = D + Z diag(signs) Z'.
func (a *LBFGS) column(k int) (z []float64, sign float64) {
	if k < len(a.pairs) {
		return a.pairs[k].v, 1
	}
	return a.pairs[k-len(a.pairs)].u, -1
}
