package sparse

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/internal/frontal"
	"github.com/interior/interior/linalg/internal/kkt"
)

// DefaultMaxBytes is the default of [Backend.MaxBytes].
const DefaultMaxBytes = 4 << 30

// Backend is the sparse [linalg.Backend]. Its zero value is ready to use.
type Backend struct {
	// MaxBytes is the most memory that a factorization may take. Factor refuses
	// a larger one with [linalg.ErrTooLarge] before allocating it. Zero means
	// [DefaultMaxBytes].
	MaxBytes int64
}

// Name returns "sparse".
func (Backend) Name() string { return "sparse" }

// Analyze checks s. The ordering waits for the first Factor, whose values show
// which variables and rows make good pivots together.
func (b Backend) Analyze(ctx context.Context, s linalg.Structure, threads int) (linalg.Factorizer, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if err := kkt.CheckStructure(s); err != nil {
		return nil, err
	}
	return &factorizer{
		structure: s,
		ldl:       frontal.New(s, threads, cmp.Or(b.MaxBytes, DefaultMaxBytes)),
		level:     firstLevel,
		strictest: len(thresholds) - 1,
	}, nil
}

// thresholds are the levels of pivoting. At the first, any pivot will do that is
// not a rounding error.
var thresholds = [...]frontal.Threshold{
	{Usual: 1e-20, Crowded: 1e-20},
	{Usual: 1e-9, Crowded: 1e-13},
	{Usual: 1e-4, Crowded: 1e-9},
	{Usual: 1e-2, Crowded: 1e-5},
	{Usual: 1e-1, Crowded: 1e-1},
}

const firstLevel = 2

type factorizer struct {
	structure linalg.Structure
	matrix    linalg.Matrix
	ldl       *frontal.LDL
	trial     []float64 // a solution from stricter pivoting, if that was ever needed
	factored  bool

	level     int // in thresholds
	strictest int // the highest level that has not delayed too many pivots
}

func (f *factorizer) Factor(ctx context.Context, k linalg.Matrix) (linalg.Inertia, error) {
	f.factored = false
	if err := ctx.Err(); err != nil {
		return linalg.Inertia{}, err
	}
	f.ldl.Wake()
	defer f.ldl.Rest()
	if err := kkt.CheckMatrix(f.structure, k); err != nil {
		return linalg.Inertia{}, err
	}
	n, m := f.structure.Size()
	if m > n && k.DualShift == 0 {
		return linalg.Inertia{Zero: m - n}, nil
	}
	f.matrix = k

	outcome, err := f.factorAt(ctx, f.level)
	for level := f.level - 1; err == nil && outcome.Swollen && level >= 0; level-- {
		if outcome, err = f.factorAt(ctx, level); !outcome.Swollen {
			f.level = level
		}
	}
	for level := f.level + 1; err == nil && outcome.Doubtful && !f.factored && level <= f.strictest; level++ {
		var second frontal.Outcome
		if second, err = f.factorAt(ctx, level); second.Swollen {
			f.strictest = level - 1
			break
		}
		if outcome = second; f.factored {
			f.level = level
		}
	}
	return outcome.Inertia, err
}

func (f *factorizer) factorAt(ctx context.Context, level int) (frontal.Outcome, error) {
	outcome, err := f.ldl.Factor(ctx, f.matrix, thresholds[level])
	if errors.Is(err, linalg.ErrTooLarge) {
		err = fmt.Errorf("%w; raise sparse.Backend.MaxBytes if the memory is there", err)
	}
	f.factored = err == nil && outcome.Inertia.Right(f.structure.Size())
	return outcome, err
}

// trusted is the relative residual above which stricter pivoting is tried.
const trusted = 1e-9

func (f *factorizer) Solve(ctx context.Context, dst, rhs []float64) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	f.ldl.Wake()
	defer f.ldl.Rest()
	n, m := f.structure.Size()
	if err := kkt.CheckSolve(n+m, f.factored, dst, rhs); err != nil {
		return err
	}
	residual, err := kkt.Refine(ctx, f.ldl, dst, rhs)
	if err != nil {
		return err
	}
	if residual > trusted && f.level < f.strictest {
		return f.solveStrictly(ctx, dst, rhs, residual)
	}
	return kkt.Verdict(residual)
}

// solveStrictly tries to better dst, which has the given residual, by factoring
// again at higher levels. A level that helps stays in force.
func (f *factorizer) solveStrictly(ctx context.Context, dst, rhs []float64, residual float64) error {
	const worthwhile = 0.1 // the factor by which the residual must fall
	if f.trial == nil {
		f.trial = make([]float64, len(dst))
	}
	kept, current := f.level, f.level
	for residual > trusted && current < f.strictest {
		current++
		outcome, err := f.factorAt(ctx, current)
		if err != nil {
			return err
		}
		if outcome.Swollen {
			f.strictest = current - 1
			break
		}
		if !f.factored {
			// The inertia that Factor reported was wrong. The next one will say so.
			_, err := f.factorAt(ctx, kept)
			f.level = current
			return cmp.Or(err, linalg.ErrInaccurate)
		}
		reached, err := kkt.Refine(ctx, f.ldl, f.trial, rhs)
		if err != nil {
			return err
		}
		if reached < worthwhile*residual {
			copy(dst, f.trial)
			residual, kept = reached, current
		}
	}
	f.level = kept
	if !f.factored {
		if _, err := f.factorAt(ctx, kept); err != nil {
			return err
		}
	}
	return kkt.Verdict(residual)
}

func (f *factorizer) Stats() linalg.Stats {
	stats := f.ldl.Stats()
	stats.Backend = Backend{}.Name()
	return stats
}
