// Package cholesky solves KKT systems with positive definite factorizations, which
// need no pivoting. It suits problems with only bounds and inequalities, and the
// positive definite W of Algorithm A as published.
//
// Write H for W + dw I. Each slack variable is first eliminated into its row,
// which leaves a diagonal D in place of dc I:
//
//	[ H   A' ] [x]   [r]
//	[ A  -D  ] [y] = [c]
//
// Adding A'G times the second equation to the first, for a diagonal G, turns H
// into M = H + A'GA, as in an augmented Lagrangian. A row with D >= 1/(2 gamma),
// such as an inequality that is not tight, takes G = 1/D and so drops out. The
// others take G = gamma, and their multipliers come from the Schur complement
//
//	S = A inv(M) A' + D/(1 - gamma D)
//
// The inertia is right if M and S are positive definite. If H is definite only on
// the null space of A, then M is definite once gamma is large enough, so Factor
// tries several values, from 1e-8 to 1e8 times the size of H. A matrix that
// needs more is reported as having the wrong inertia.
//
// M has a dense or a sparse Cholesky factor. S has a dense one where rows are few,
// and is otherwise solved by conjugate gradients, which a large gamma makes fast.
// A long row would fill a sparse M. It stays out of G and borders M
// instead, at the price of pivoting.
package cholesky
