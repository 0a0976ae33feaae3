// Package eqsolver solves equality-constrained problems,
//
//	minimize f(x)   subject to   c(x) = 0,
//
// and is the seam at which package barrier takes its inner solver. It knows
// nothing of bounds or barriers.
//
// [AlgorithmA] is the default method. [AlgorithmAPaper] is the same code without
// its safeguards, exactly as published, and [ModifiedNewton] is the paper's
// baseline. Package filter has a fourth. [Solve] runs any of them alone.
//
// # Writing a method
//
// A [Method] is passed as a value, with no registration. It binds to a [Problem]
// and returns a [Solver], which is asked to solve one subproblem after another.
// The parts of the built-in methods are there to be reused:
//
//   - [State] holds the point, evaluates trial points, and honours the problem's
//     hooks, the step log among them.
//   - [KKT] solves the Newton system on the user's backend.
//   - [InertiaCorrection] shifts that system until its step leads downhill.
//   - [Correction] makes second-order corrections.
//
// A trust-region or Hessian-free method also has use for the hooks [Scaler] and
// [HessianMultiplier]. Package eqsolvertest checks a method in one line.
package eqsolver
