// Package auto picks the KKT backend that suits a system's size and structure.
package auto

import (
	"context"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/dense"
	"github.com/interior/interior/linalg/sparse"
)

// largestDense is the most variables and rows for which the dense backend is
// always the quicker.
const largestDense = 40

// Backend is the default [linalg.Backend]. Its zero value is ready to use.
type Backend struct {
	// MaxBytes is the most memory that a factorization may take. Zero means the
	// default of the backend chosen.
	MaxBytes int64
}

// Name returns "auto". The factorizer's [linalg.Stats] name the backend chosen.
func (Backend) Name() string { return "auto" }

// Analyze chooses a backend and hands s to it.
func (b Backend) Analyze(ctx context.Context, s linalg.Structure, threads int) (linalg.Factorizer, error) {
	if n, m := s.Size(); n+m <= largestDense {
		return dense.Backend{MaxBytes: b.MaxBytes}.Analyze(ctx, s, threads)
	}
	return sparse.Backend{MaxBytes: b.MaxBytes}.Analyze(ctx, s, threads)
}
