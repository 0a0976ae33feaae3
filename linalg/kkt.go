package linalg

import (
	"context"
	"errors"
)

// Structure is the sparsity of the KKT matrix
//
//	[ W + dw I    A'    ]   n rows
//	[ A         -dc I   ]   m rows
//
// The diagonal belongs to the matrix whether or not W lists it. Either of n
// and m may be 0.
type Structure struct {
	W Pattern // n by n, lower triangle
	A Pattern // m by n
}

// Size returns the number of variables and of rows.
func (s Structure) Size() (n, m int) { return s.W.Rows, s.A.Rows }

// Matrix holds the values of a KKT matrix, in the order of its [Structure].
type Matrix struct {
	W, A      []float64
	Shift     float64 // dw >= 0
	DualShift float64 // dc >= 0
}

// Inertia counts a symmetric matrix's eigenvalues by sign. A KKT matrix has
// Inertia{Positive: n, Negative: m} exactly when W + dw I is positive definite
// on the null space of A, and A has full row rank or dc > 0.
//
// A backend may stop as soon as it knows that the inertia is not that one. The
// counts then add up to less than n + m, and it says why: Negative > m for
// negative curvature, Zero > 0 for a singular matrix.
type Inertia struct {
	Positive, Negative, Zero int
}

// Right reports whether this is the inertia of a KKT matrix of n variables and
// m rows whose step leads to a minimum.
func (in Inertia) Right(n, m int) bool { return in == Inertia{Positive: n, Negative: m} }

// Backend is a way to solve KKT systems. It is a plain value that any number of
// solves may share.
type Backend interface {
	// Name identifies the backend in logs and tables.
	Name() string
	// Analyze prepares for matrices of one structure, which the caller leaves
	// unchanged from then on. The result uses at most threads goroutines at a
	// time, and none between calls.
	Analyze(ctx context.Context, s Structure, threads int) (Factorizer, error)
}

// Factorizer factors and solves KKT matrices of one structure, for one
// goroutine at a time. Its methods return ctx's error soon after ctx ends.
type Factorizer interface {
	// Factor factors k. A singular matrix or a wrong inertia is no error. The
	// caller leaves k's slices unchanged until its last Solve.
	Factor(ctx context.Context, k Matrix) (Inertia, error)
	// Solve sets dst to the solution for rhs, refined against the unfactored
	// matrix. Both have length n + m and do not overlap. It may be called only
	// after a Factor that found the right inertia.
	Solve(ctx context.Context, dst, rhs []float64) error
}

// Stats describes the latest factorization.
type Stats struct {
	Backend  string  // the backend at work, once a choice has been made
	Nonzeros int     // entries stored in the factor
	Flops    float64 // floating-point operations of one factorization
	Delayed  int     // pivots that were put off for stability
}

// StatsReporter is a [Factorizer] that can describe its work, for the log.
type StatsReporter interface {
	Stats() Stats
}

var (
	// ErrInaccurate is returned by Solve when refinement cannot make the
	// residual small: the matrix is singular for all practical purposes. The
	// best solution found is left in dst.
	ErrInaccurate = errors.New("linalg: the KKT system is too close to singular to solve accurately")
	// ErrNotFinite is returned for a matrix or right-hand side with NaN or Inf.
	ErrNotFinite = errors.New("linalg: the KKT system holds a value that is not finite")
	// ErrTooLarge is wrapped by the error for a factor that would pass a
	// backend's limit on memory. That error gives the size needed.
	ErrTooLarge = errors.New("linalg: the KKT system is too large")
)
