// Package barrier solves nonlinear programs by a primal-dual interior-point
// method. One call does it:
//
//	result, err := barrier.Solve(ctx, problem, nil)
//
// The problem is an algebraic model from package model, plain functions in an
// [nlp.Funcs], or any other [nlp.Problem].
//
// The package puts the problem in a standard form, with fixed variables left
// out, a slack for each inequality, and scaled functions. It then has an inner
// solver, [Settings].Inner, solve
//
//	minimize f(x) - mu sum_k log s_k(x)   subject to   c(x) = 0
//
// for falling mu, where s_k is the distance from bound k. When the steps jam, the
// same loop solves the problem of least violation, which either finds a way on
// or shows that the problem is locally infeasible.
//
// The functions are never evaluated outside the variables' bounds. A result is
// called optimal only if its [nlp.Residuals], on the user's own unscaled problem,
// say so too.
//
// A [Solver] solves one problem many times, with warm starts, and gives a
// solution's [Sensitivity]. [Multistart] looks for several local optima.
package barrier
