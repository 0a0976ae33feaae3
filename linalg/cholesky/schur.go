package cholesky

import "context"

const (
	// fewRows is about as many solves with M as conjugate gradients need for one
	// Newton step. Up to that order, S is cheaper to form.
	fewRows = 64
	// mostRows is the order up to which S is formed when conjugate gradients fail.
	mostRows = 1000
)

// The values of gamma to try, in order, as multiples of the one that matches H. A
// factor of S is most accurate at 1, and conjugate gradients are fastest far above.
var (
	directGammas    = [...]float64{1, 1e-4, 1e-8, 1e4, 1e8}
	iterativeGammas = [...]float64{1e6, 1e3, 1, 1e-4, 1e-8, 1e8}
)

// schur solves with the Schur complement S of the kept rows.
type schur struct {
	direct    direct
	iterative iterative
	gammas    []float64
	cheapRows int  // the order up to which S is always formed
	formed    bool // whether the latest S was
}

func newSchur(s complement, l *layout) *schur {
	m := len(l.short)
	c := &schur{direct: direct{complement: s, basis: make([]float64, m)}, gammas: directGammas[:], cheapRows: fewRows}
	if l.dense {
		c.cheapRows += 2 * l.variables // then S costs about as much as M did
	}
	if m > c.cheapRows {
		c.iterative, c.gammas = newIterative(s, m), iterativeGammas[:]
	}
	return c
}

// factor prepares to solve with S, and says whether it is definite or singular.
func (s *schur) factor(ctx context.Context) (verdict, error) {
	m := len(s.direct.rows.kept)
	s.formed = m <= s.cheapRows
	if !s.formed {
		if v, err := s.iterative.probe(ctx); v == definite || err != nil || m > mostRows {
			return v, err
		}
		s.formed = true
	}
	return s.direct.factor(ctx)
}

// solve overwrites u with its product with the inverse of S, or with a rough one
// if ctx ends.
func (s *schur) solve(ctx context.Context, u []float64) {
	if s.formed {
		s.direct.cholesky.solve(u)
		return
	}
	s.iterative.iterate(ctx, u, solveAccuracy)
}

// complement multiplies by S.
type complement struct {
	rows   *rows
	primal *primal
	x      []float64
}

// mul sets dst to S u.
func (s *complement) mul(dst, u []float64) {
	clear(s.x)
	s.rows.addKept(s.x, 1, u)
	s.primal.solve(s.x)
	for k, i := range s.rows.kept {
		r := &s.rows.list[i]
		dst[k] = s.rows.dot(i, s.x) + r.softness()/r.retained()*u[k]
	}
}

// direct forms S, a column from each solve with M, and factors it.
type direct struct {
	complement
	cholesky denseFactor
	basis    []float64 // zero between uses
}

// schurNoise is the relative error of an entry of S, which has been through a solve.
const schurNoise = 1e-11

func (s *direct) factor(ctx context.Context) (verdict, error) {
	m := len(s.rows.kept)
	s.cholesky.resize(m)
	for k := range m {
		if err := ctx.Err(); err != nil {
			return singular, err
		}
		s.basis[k] = 1
		s.mul(s.cholesky.Col(k, 0, m), s.basis[:m])
		s.basis[k] = 0
	}
	v, err := s.cholesky.factor(ctx, schurNoise)
	return min(v, singular), err // only rounding can make S indefinite
}
