package cholesky

import (
	"cmp"
	"context"
	"math"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/internal/kkt"
)

// DefaultMaxBytes is the default of [Backend.MaxBytes].
const DefaultMaxBytes = 4 << 30

// Backend is the Cholesky [linalg.Backend]. Its zero value is ready to use.
type Backend struct {
	// MaxBytes is the most memory that the factor of M may take. A larger one is
	// refused with [linalg.ErrTooLarge]. Zero means [DefaultMaxBytes].
	MaxBytes int64
}

// Name returns "cholesky".
func (Backend) Name() string { return "cholesky" }

// Analyze finds the slacks and the pattern of M, and chooses how to solve with M
// and with the Schur complement.
func (b Backend) Analyze(ctx context.Context, s linalg.Structure, threads int) (linalg.Factorizer, error) {
	if err := cmp.Or(ctx.Err(), kkt.CheckStructure(s)); err != nil {
		return nil, err
	}
	n, m := s.Size()
	f := new(factorizer)
	f.system.Init(s, f, make([]float64, kkt.SystemFloats(n+m)))
	l := newLayout(s)
	f.layout, f.rows = l, newRows(s, l)
	var err error
	if f.primal, err = newPrimal(ctx, s, l, f.rows, threads, cmp.Or(b.MaxBytes, DefaultMaxBytes)); err != nil {
		return nil, err
	}
	f.schur = newSchur(complement{f.rows, f.primal, make([]float64, len(l.inner))}, l)
	f.x, f.u = make([]float64, len(l.inner)), make([]float64, len(l.short))
	return f, nil
}

type factorizer struct {
	system   kkt.System
	factored bool
	ctx      context.Context // of the Solve in progress

	layout *layout
	rows   *rows
	primal *primal
	schur  *schur

	x, u []float64 // the unknowns of M and of S
}

// verdict is what a Cholesky factorization makes of a matrix.
type verdict uint8

const (
	definite verdict = iota
	singular
	indefinite
)

func (f *factorizer) Factor(ctx context.Context, k linalg.Matrix) (linalg.Inertia, error) {
	f.factored = false
	if err := cmp.Or(ctx.Err(), kkt.CheckMatrix(f.system.Structure, k)); err != nil {
		return linalg.Inertia{}, err
	}
	n, m := f.system.Structure.Size()
	f.system.Load(k)
	v := f.rows.load(f.system.Structure.W, k, f.system.Scale)
	if v == definite {
		var err error
		if v, err = f.searchGamma(ctx); err != nil {
			return linalg.Inertia{}, err
		}
	}
	switch v {
	case singular:
		return linalg.Inertia{Zero: 1}, nil
	case indefinite:
		return linalg.Inertia{Negative: m + 1}, nil
	default:
		f.factored = true
		return linalg.Inertia{Positive: n, Negative: m}, nil
	}
}

// searchGamma looks for a gamma that makes M and S definite. With too small a one
// M is indefinite or S nearly singular. Too large a one rounds H out of M, which
// can then seem either, so no failure rules out another value.
func (f *factorizer) searchGamma(ctx context.Context) (verdict, error) {
	curvature := singular     // what the trials of M have shown of H
	saturation := math.Inf(1) // from this gamma on, no row is kept and M stays the same
	unit := f.unitGamma()
	for _, multiple := range f.schur.gammas {
		gamma := multiple * unit
		if gamma > saturation {
			continue
		}
		if f.rows.weigh(gamma); len(f.rows.kept) == 0 {
			saturation = gamma
		}
		v, err := f.primal.factor(ctx, f.system.Matrix)
		if v != singular && curvature != definite {
			curvature = v
		}
		if v == definite && err == nil {
			v, err = f.schur.factor(ctx)
		}
		if err != nil || v == definite || len(f.layout.short) == 0 {
			return v, err
		}
	}
	return max(curvature, singular), nil
}

// unitGamma returns the gamma at which the equilibrated A'GA and H are of one size.
// It is no round number, or else M would be singular for such a plain case as H = -A'A.
func (f *factorizer) unitGamma() float64 {
	const odd = 1.1892071
	w, size := f.system.Structure.W, 0.0
	for _, e := range f.primal.fromW {
		size = kkt.Larger(size, math.Abs(f.system.Matrix.W[e])*f.system.Scale[w.Row[e]]*f.system.Scale[w.Col[e]])
	}
	for _, j := range f.layout.inner[:f.layout.variables] {
		size = kkt.Larger(size, f.system.Matrix.Shift*f.system.Scale[j]*f.system.Scale[j])
	}
	return odd * cmp.Or(min(size, 1), 1)
}

func (f *factorizer) Solve(ctx context.Context, dst, rhs []float64) error {
	if err := cmp.Or(ctx.Err(), kkt.CheckSolve(len(f.system.Scale), f.factored, dst, rhs)); err != nil {
		return err
	}
	f.ctx = ctx
	residual, err := kkt.Refine(ctx, &f.system, dst, rhs)
	f.ctx = nil
	return cmp.Or(err, ctx.Err(), kkt.Verdict(residual))
}

// ApplyInverse implements [kkt.Inverse].
func (f *factorizer) ApplyInverse(b []float64) {
	if u := f.u[:len(f.rows.kept)]; len(u) > 0 {
		f.solvePrimal(b, nil)
		f.rows.mismatch(u, f.x, b)
		f.schur.solve(f.ctx, u)
	}
	f.solvePrimal(b, f.u[:len(f.rows.kept)])
	f.rows.expand(b, f.x, f.u)
	for k, i := range f.layout.inner {
		b[i] = f.x[k]
	}
}

// solvePrimal sets f.x to the solution of M x = r + A'Gc - A'u, where b holds r and c.
func (f *factorizer) solvePrimal(b, u []float64) {
	for k, i := range f.layout.inner {
		f.x[k] = b[i]
	}
	f.rows.condense(f.x, b)
	f.rows.addKept(f.x, -1, u)
	f.primal.solve(f.x)
}

// Stats describes the factor of M.
func (f *factorizer) Stats() linalg.Stats {
	stats := f.primal.stats()
	stats.Backend = Backend{}.Name()
	return stats
}
