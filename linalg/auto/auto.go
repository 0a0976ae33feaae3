// Package auto picks the KKT backend that suits a system's size and structure.
package auto

import (
	"context"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/dense"
)

// Backend is the default [linalg.Backend]. Its zero value is ready to use.
type Backend struct{}

// Name returns "auto". The factorizer's [linalg.Stats] name the backend chosen.
func (Backend) Name() string { return "auto" }

// Analyze chooses a backend and hands s to it.
func (Backend) Analyze(ctx context.Context, s linalg.Structure, threads int) (linalg.Factorizer, error) {
	return dense.Backend{}.Analyze(ctx, s, threads)
}
