package linalgtest_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/auto"
	"github.com/interior/interior/linalg/cholesky"
	"github.com/interior/interior/linalg/dense"
	"github.com/interior/interior/linalg/linalgtest"
	"github.com/interior/interior/linalg/sparse"
)

func TestBuiltInBackendsConform(t *testing.T) {
	for _, b := range []linalg.Backend{dense.Backend{}, cholesky.Backend{}, sparse.Backend{}, auto.Backend{}} {
		assert.NoError(t, linalgtest.Check(b), b.Name())
	}
}

func ExampleCheck() {
	fmt.Println(linalgtest.Check(dense.Backend{}))
	// Output: <nil>
}

// broken is the dense backend with one of its steps replaced.
type broken struct {
	name    string
	analyze func(s linalg.Structure, sound linalg.Factorizer) linalg.Factorizer
	factor  func(ctx context.Context, f bound, k linalg.Matrix) (linalg.Inertia, error)
	solve   func(ctx context.Context, f bound, dst, rhs []float64) error
}

// bound is a factorizer of a broken backend.
type bound struct {
	broken
	sound     linalg.Factorizer
	structure linalg.Structure
	threads   int
}

func (b broken) Name() string { return b.name }

func (b broken) Analyze(ctx context.Context, s linalg.Structure, threads int) (linalg.Factorizer, error) {
	sound, err := dense.Backend{}.Analyze(ctx, s, threads)
	if b.analyze != nil {
		sound = b.analyze(s, sound)
	}
	return bound{b, sound, s, threads}, err
}

func (f bound) Factor(ctx context.Context, k linalg.Matrix) (linalg.Inertia, error) {
	if f.factor != nil {
		return f.factor(ctx, f, k)
	}
	return f.sound.Factor(ctx, k)
}

func (f bound) Solve(ctx context.Context, dst, rhs []float64) error {
	if f.solve != nil {
		return f.solve(ctx, f, dst, rhs)
	}
	return f.sound.Solve(ctx, dst, rhs)
}

func changingMatrix(change func(k *linalg.Matrix)) broken {
	return broken{factor: func(ctx context.Context, f bound, k linalg.Matrix) (linalg.Inertia, error) {
		change(&k)
		return f.sound.Factor(ctx, k)
	}}
}

func changingVerdict(change func(in *linalg.Inertia, n, m int) error) broken {
	return broken{factor: func(ctx context.Context, f bound, k linalg.Matrix) (linalg.Inertia, error) {
		in, err := f.sound.Factor(ctx, k)
		err = errors.Join(err, change(&in, f.structure.W.Rows, f.structure.A.Rows))
		return in, err
	}}
}

func changingEachEntry(change func(f bound, x, rhs *float64)) broken {
	return broken{solve: func(ctx context.Context, f bound, dst, rhs []float64) error {
		err := f.sound.Solve(ctx, dst, rhs)
		for i := range dst {
			change(f, &dst[i], &rhs[i])
		}
		return err
	}}
}

func assertEachFails(t *testing.T, backends map[string]broken) {
	t.Helper()
	for want, b := range backends {
		b.name = "broken"
		assert.ErrorContains(t, linalgtest.Check(b), want)
	}
}

func TestOnlyTheBrokenPartFails(t *testing.T) {
	require.NoError(t, linalgtest.Check(broken{name: "sound"}))
	assert.EqualError(t, linalgtest.Check(broken{}), "name: it is empty")
}

func TestWrongSolutionsFail(t *testing.T) {
	assertEachFails(t, map[string]broken{
		"a shift on an unlisted diagonal: the inertia": changingMatrix(func(k *linalg.Matrix) { k.Shift = 0 }),
		"a dual shift on equal rows: entry":            changingMatrix(func(k *linalg.Matrix) { k.DualShift *= 2 }),
		"barrier terms from 1e-20 to 1e16: entry": changingMatrix(func(k *linalg.Matrix) {
			k.W = slices.Clone(k.W)
			for e, v := range k.W {
				k.W[e] = min(v, 1e12)
			}
		}),
		"one row: entry":         changingEachEntry(func(_ bound, x, _ *float64) { *x *= 1 + 1e-5 }),
		"on 2 threads differs":   changingEachEntry(func(f bound, x, _ *float64) { *x += float64(f.threads) * 1e-15 }),
		"of the solution is NaN": {solve: func(context.Context, bound, []float64, []float64) error { return nil }},
		"an empty system: the backend panicked": {solve: func(ctx context.Context, f bound, dst, rhs []float64) error {
			dst[0] = 0
			return f.sound.Solve(ctx, dst, rhs)
		}},
	})
}

func TestWrongVerdictsFail(t *testing.T) {
	assertEachFails(t, map[string]broken{
		"negative curvature along a row: the inertia": changingVerdict(func(in *linalg.Inertia, n, m int) error {
			*in = linalg.Inertia{Positive: n, Negative: m}
			return nil
		}),
		"dependent rows: the inertia": changingVerdict(func(in *linalg.Inertia, _, _ int) error {
			in.Negative, in.Zero = in.Negative+in.Zero, 0
			return nil
		}),
		"a flat direction: in Factor: singular": changingVerdict(func(in *linalg.Inertia, _, _ int) error {
			if in.Zero > 0 {
				return errors.New("singular")
			}
			return nil
		}),
	})
}

func TestBadMannersFail(t *testing.T) {
	var shared linalg.Factorizer
	assertEachFails(t, map[string]broken{
		"changed the right-hand side": changingEachEntry(func(_ bound, _, rhs *float64) { *rhs = 0 }),
		"changed the matrix":          changingMatrix(func(k *linalg.Matrix) { slices.Sort(k.W) }),
		"changed the structure": {analyze: func(s linalg.Structure, sound linalg.Factorizer) linalg.Factorizer {
			slices.Sort(s.A.Col)
			return sound
		}},
		"Factor with NaN returned": changingMatrix(func(k *linalg.Matrix) {
			if slices.ContainsFunc(k.A, math.IsNaN) {
				k.A = make([]float64, len(k.A))
			}
		}),
		"Factor returned no error, want the context's error": {factor: func(ctx context.Context, f bound, k linalg.Matrix) (linalg.Inertia, error) {
			return f.sound.Factor(context.WithoutCancel(ctx), k)
		}},
		"two factorizers: entry": {
			analyze: func(_ linalg.Structure, sound linalg.Factorizer) linalg.Factorizer {
				shared = sound
				return sound
			},
			solve: func(ctx context.Context, _ bound, dst, rhs []float64) error { return shared.Solve(ctx, dst, rhs) },
		},
	})
}
