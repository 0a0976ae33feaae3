package model

import (
	"math"

	"github.com/interior/interior/nlp/internal/expr"
)

// Sum returns the sum of the terms, which is 0 if there are none.
func Sum(terms ...Expr) Expr { return weightedSum(nil, terms) }

// Dot returns the sum of coefficients[k] * terms[k].
func Dot(coefficients []float64, terms []Expr) Expr {
	if len(coefficients) != len(terms) {
		return Expr{state: unequalLengths}
	}
	for _, c := range coefficients {
		if math.IsNaN(c) {
			return Const(c)
		}
	}
	return weightedSum(coefficients, terms)
}

// weightedSum takes no weights to mean that all are 1.
func weightedSum(weights []float64, terms []Expr) Expr {
	weight := func(k int) float64 {
		if len(weights) == 0 {
			return 1
		}
		return weights[k]
	}
	switch m, s := owner(terms...); s {
	case inGraph:
		g := &m.problem.Graph
		start := g.BeginSum()
		for k, e := range terms {
			g.AddTerm(weight(k), m.ref(e))
		}
		return m.node(g.EndSum(start))
	case constant:
		sum := 0.0
		for k, e := range terms {
			sum += weight(k) * e.value
		}
		return Const(sum)
	default:
		return Expr{model: m, state: s}
	}
}

// SumSquares returns the sum of the terms' squares.
func SumSquares(terms ...Expr) Expr {
	squares := make([]Expr, len(terms))
	for k, e := range terms {
		squares[k] = e.Square()
	}
	return Sum(squares...)
}

// Norm returns the Euclidean norm of the terms, the square root of [SumSquares].
// It has no derivative where all of them are 0.
func Norm(terms ...Expr) Expr { return Sqrt(SumSquares(terms...)) }

// Prod returns the product of the factors, which is 1 if there are none.
func Prod(factors ...Expr) Expr { return reduce(expr.Mul, Const(1), factors) }

// Min returns the least of one or more expressions. In a tie its derivatives
// are those of the first.
func Min(exprs ...Expr) Expr { return reduce(expr.Min, Expr{state: noOperands}, exprs) }

// Max returns the greatest of one or more expressions. In a tie its derivatives
// are those of the first.
func Max(exprs ...Expr) Expr { return reduce(expr.Max, Expr{state: noOperands}, exprs) }

// LogSumExp returns the logarithm of the sum of the terms' exponentials, a smooth
// [Max]. Unlike that formula it neither overflows nor underflows. It is -Inf if
// there are no terms.
func LogSumExp(terms ...Expr) Expr { return reduce(expr.LogAddExp, Const(math.Inf(-1)), terms) }

// reduce combines the halves of the list, so that the result's depth is
// logarithmic and the gradients of its parts are short.
func reduce(op expr.Op, empty Expr, list []Expr) Expr {
	switch len(list) {
	case 0:
		return empty
	case 1:
		return list[0]
	default:
		half := len(list) / 2
		return binary(op, reduce(op, empty, list[:half]), reduce(op, empty, list[half:]))
	}
}
