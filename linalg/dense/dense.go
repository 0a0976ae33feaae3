package dense

import (
	"cmp"
	"context"
	"fmt"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/internal/kkt"
)

// DefaultMaxBytes is the default of [Backend.MaxBytes]. It admits about 11,500
// variables and rows.
const DefaultMaxBytes = 1 << 30

// Backend is the dense [linalg.Backend]. Its zero value is ready to use.
type Backend struct {
	// MaxBytes is the most memory that the matrix may take. Analyze refuses a
	// larger one with [linalg.ErrTooLarge]. Zero means [DefaultMaxBytes].
	MaxBytes int64
}

// Name returns "dense".
func (Backend) Name() string { return "dense" }

// Analyze allocates the matrix. The factorization runs on one thread.
func (b Backend) Analyze(ctx context.Context, s linalg.Structure, _ int) (linalg.Factorizer, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if err := kkt.CheckStructure(s); err != nil {
		return nil, err
	}
	n, m := s.Size()
	size := n + m
	need, limit := 8*float64(size)*float64(size), cmp.Or(b.MaxBytes, DefaultMaxBytes)
	if need > float64(limit) {
		return nil, fmt.Errorf("%w; use the sparse backend, or raise dense.Backend.MaxBytes",
			kkt.TooLarge(fmt.Sprintf("a dense matrix of %d rows", size), need, limit))
	}
	floats := make([]float64, kkt.SystemFloats(size)+ldlFloats(size))
	f := new(factorizer)
	f.system.Init(s, f, floats)
	f.ldl.init(size, floats[kkt.SystemFloats(size):])
	return f, nil
}

type factorizer struct {
	system   kkt.System
	ldl      ldl // of S K S, where S is the diagonal matrix of the system's scales
	factored bool
}

func (f *factorizer) Factor(ctx context.Context, k linalg.Matrix) (linalg.Inertia, error) {
	f.factored = false
	if err := kkt.CheckMatrix(f.system.Structure, k); err != nil {
		return linalg.Inertia{}, err
	}
	f.system.Load(k)
	f.assemble()

	n, m := f.system.Structure.Size()
	firstShifted := n + m
	if k.DualShift > 0 {
		firstShifted = n
	}
	inertia, err := f.ldl.factor(ctx, firstShifted)
	if err != nil {
		return linalg.Inertia{}, err
	}
	inertia = kkt.Plausible(inertia, n)
	f.factored = inertia.Right(n, m)
	return inertia, nil
}

// assemble writes the lower triangle of S K S.
func (f *factorizer) assemble() {
	s, k, scale := f.system.Structure, f.system.Matrix, f.system.Scale
	n, _ := s.Size()
	a, size := f.ldl.a, f.ldl.n
	for j, sj := range scale {
		clear(a[j*size+j : (j+1)*size])
		shift := k.Shift
		if j >= n {
			shift = -k.DualShift
		}
		a[j*size+j] = shift * sj * sj
	}
	for e, v := range k.W {
		i, j := int(s.W.Row[e]), int(s.W.Col[e])
		a[j*size+i] += v * scale[i] * scale[j]
	}
	for e, v := range k.A {
		i, j := n+int(s.A.Row[e]), int(s.A.Col[e])
		a[j*size+i] += v * scale[i] * scale[j]
	}
}

func (f *factorizer) Solve(ctx context.Context, dst, rhs []float64) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := kkt.CheckSolve(f.ldl.n, f.factored, dst, rhs); err != nil {
		return err
	}
	residual, err := kkt.Refine(ctx, &f.system, dst, rhs)
	if err != nil {
		return err
	}
	return kkt.Verdict(residual)
}

// ApplyInverse implements [kkt.Inverse].
func (f *factorizer) ApplyInverse(x []float64) { f.ldl.solve(x, f.system.Scale) }

func (f *factorizer) Stats() linalg.Stats {
	n := f.ldl.n
	return linalg.Stats{Backend: Backend{}.Name(), Nonzeros: n * (n + 1) / 2, Flops: float64(n) * float64(n) * float64(n) / 3}
}
