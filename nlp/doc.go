// Package nlp says what a nonlinear program is, and what a solve returns.
//
//	minimize f(x)   subject to   RowLower <= c(x) <= RowUpper,   Lower <= x <= Upper
//
// A [Problem] is a [Description] (bounds, start, sparsity) and an [Evaluator]
// (the functions). Package barrier solves one, and returns a [Result] whose
// [Status] says how the solve ended and whose [Residuals] are measured on the
// problem as it was given.
//
// Few programs implement Problem themselves. [Funcs] makes one of plain Go
// functions, with as many or as few derivatives as are at hand, and
// [CheckDerivatives] finds the mistakes in those. Package model builds one from
// algebraic expressions, with exact derivatives, and packages ampl and sif read
// one from a file.
//
// # Signs
//
// Multipliers follow L = f + y'c: see [Point]. A maximization is solved as the
// minimization of -f, and its objective is reported as it was written.
package nlp
