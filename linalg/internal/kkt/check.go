// Package kkt holds what the backends share: checks of their input,
// equilibration, the rules for pivots, and iterative refinement.
package kkt

import (
	"errors"
	"fmt"
	"math"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/internal/kernel"
)

// CheckStructure reports what keeps s from describing a KKT matrix.
func CheckStructure(s linalg.Structure) error {
	if err := s.W.CheckLower(); err != nil {
		return fmt.Errorf("linalg: W: %w", err)
	}
	if err := s.A.Check(); err != nil {
		return fmt.Errorf("linalg: A: %w", err)
	}
	n, m := s.Size()
	if m > 0 && s.A.Cols != n {
		return fmt.Errorf("linalg: A has %d columns but W has %d", s.A.Cols, n)
	}
	if size := int64(n) + int64(m) + int64(s.W.Len()) + int64(s.A.Len()); size > math.MaxInt32/2 {
		return fmt.Errorf("linalg: %d rows and entries are too many for 32-bit indices", size)
	}
	return nil
}

// CheckMatrix reports what keeps k from being a matrix of structure s.
func CheckMatrix(s linalg.Structure, k linalg.Matrix) error {
	if len(k.W) != s.W.Len() || len(k.A) != s.A.Len() {
		return fmt.Errorf("linalg: got %d values for W and %d for A, but the structure has %d and %d",
			len(k.W), len(k.A), s.W.Len(), s.A.Len())
	}
	if !Finite(k.W) || !Finite(k.A) || !(math.Abs(k.Shift)+math.Abs(k.DualShift) <= math.MaxFloat64) {
		return linalg.ErrNotFinite
	}
	if k.Shift < 0 || k.DualShift < 0 {
		return fmt.Errorf("linalg: the shifts are %g and %g, but neither may be negative", k.Shift, k.DualShift)
	}
	return nil
}

// CheckSolve reports what keeps a system of the given size from being solved
// for rhs. Factored says whether the latest Factor found the right inertia.
func CheckSolve(size int, factored bool, dst, rhs []float64) error {
	if !factored {
		return errNotFactored
	}
	if len(dst) != size || len(rhs) != size {
		return fmt.Errorf("linalg: dst has length %d and rhs %d, but the system has %d rows", len(dst), len(rhs), size)
	}
	if !Finite(rhs) {
		return linalg.ErrNotFinite
	}
	return nil
}

var errNotFactored = errors.New("linalg: Solve needs a Factor that found the right inertia")

// Finite reports whether v is free of NaN and Inf.
func Finite(v []float64) bool { return kernel.MaxAbs(v) <= math.MaxFloat64 }

// TooLarge returns the refusal to allocate need bytes for what.
func TooLarge(what string, need float64, limit int64) error {
	const mebibyte = 1 << 20
	return fmt.Errorf("%w: %s needs %.6g MiB and the limit is %.6g MiB",
		linalg.ErrTooLarge, what, need/mebibyte, float64(limit)/mebibyte)
}
