package cholesky

import "context"

// schur solves with the Schur complement S of the kept rows.
type schur interface {
	// gammas lists the values of gamma to try, the best for this method first.
	gammas() []float64
	// factor prepares to solve with S, and says whether it is definite or singular.
	factor(ctx context.Context) (verdict, error)
	// solve overwrites u with its product with the inverse of S, or with a rough
	// one if ctx ends.
	solve(ctx context.Context, u []float64)
}

// unit is the gamma that matches an equilibrated H. It is no round number, or else
// M would be exactly singular for such a plain case as H = -A'A.
const unit = 1.1892071

// fewRows is about as many solves with M as conjugate gradients need for one Newton step.
const fewRows = 64

// newSchur factors S if that is no more work than iterating, or than a dense M was.
func newSchur(s complement, l *layout) schur {
	if m := len(l.short); m <= fewRows || l.dense && m <= 2*l.variables+fewRows {
		return &direct{complement: s, basis: make([]float64, m)}
	}
	return newIterative(s, len(l.short))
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

var directGammas = [...]float64{unit, 1e4 * unit, 1e8 * unit, 1e-4 * unit}

func (*direct) gammas() []float64 { return directGammas[:] }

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

func (s *direct) solve(_ context.Context, u []float64) { s.cholesky.solve(u) }
