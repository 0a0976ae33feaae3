package model

import "github.com/interior/interior/nlp/internal/expr"

// If returns then where the condition is not 0, and otherwise where it is. The
// branch not taken has no effect on values or derivatives, even if it is NaN.
// A solver needs the branches to meet smoothly where the condition changes.
func If(condition, then, otherwise Expr) Expr {
	if condition.state == constant {
		if condition.value == 0 {
			return otherwise
		}
		return then
	}
	m, s := owner(condition, then, otherwise)
	if s != inGraph {
		return Expr{model: m, state: s}
	}
	return m.node(m.problem.Graph.If(m.ref(condition), m.ref(then), m.ref(otherwise)))
}

// Less returns 1 where a < b, and 0 elsewhere.
func Less(a, b Expr) Expr { return binary(expr.Less, a, b) }

// LessEq returns 1 where a <= b, and 0 elsewhere.
func LessEq(a, b Expr) Expr { return binary(expr.LessEq, a, b) }

// Greater returns 1 where a > b, and 0 elsewhere.
func Greater(a, b Expr) Expr { return binary(expr.Less, b, a) }

// GreaterEq returns 1 where a >= b, and 0 elsewhere.
func GreaterEq(a, b Expr) Expr { return binary(expr.LessEq, b, a) }

// Eq returns 1 where a = b, and 0 elsewhere.
func Eq(a, b Expr) Expr { return binary(expr.Eq, a, b) }

// NotEq returns 1 where a differs from b, and 0 elsewhere.
func NotEq(a, b Expr) Expr { return binary(expr.NotEq, a, b) }

// And returns 1 where neither a nor b is 0, and 0 elsewhere.
func And(a, b Expr) Expr { return binary(expr.And, a, b) }

// Or returns 1 where a or b is not 0, and 0 elsewhere.
func Or(a, b Expr) Expr { return binary(expr.Or, a, b) }

// Not returns 1 where e is 0, and 0 elsewhere.
func Not(e Expr) Expr { return unary(expr.Not, e) }
