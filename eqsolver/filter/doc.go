// Package filter is an inner solver with a filter line search, after Wächter and
// Biegler, Math. Program. 106 (2006).
//
// Where Algorithm A weighs the objective f against the violation theta = |c|
// with a penalty, a filter keeps the two apart: a trial point is accepted if it
// lowers either, and no earlier point is better in both.
//
// The package uses only what [eqsolver] exports, and so shows what a solver
// from outside this module can do.
package filter
