// Package model builds nonlinear programs from algebraic expressions, and gives
// them exact sparse first and second derivatives.
//
// Make a [Model], add variables to it, combine them into an [Expr] for the
// objective and one for each row, and hand the model to a solver: it is an
// [nlp.Problem]. Write the expressions as plainly as you like, in loops, and
// use one in as many places as you need. The model finds the terms that have
// the same shape, differentiates each shape once, and evaluates its terms
// together.
//
// Building never fails on the spot. The first mistake, such as a NaN or an
// expression of another model, is the error of [Model.Describe] and so of any
// solve.
//
// Parameters, bounds and the start may change between solves at next to no
// cost. A model is built and changed by one goroutine at a time; while nobody
// changes it, any number of solves may run on it at once.
package model
