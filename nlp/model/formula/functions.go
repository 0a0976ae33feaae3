package formula

import (
	"go/token"

	"github.com/interior/interior/nlp/model"
)

// function is an operation on single expressions. Its zero value is none.
type function struct {
	args  int // 0 for any number
	apply func(...model.Expr) model.Expr
}

func unary(f func(model.Expr) model.Expr) function {
	return function{1, func(e ...model.Expr) model.Expr { return f(e[0]) }}
}

func binary(f func(a, b model.Expr) model.Expr) function {
	return function{2, func(e ...model.Expr) model.Expr { return f(e[0], e[1]) }}
}

// These tables never change.
var (
	unaryOperators = map[token.Token]function{
		token.ADD: unary(func(e model.Expr) model.Expr { return e }), token.SUB: unary(model.Expr.Neg), token.NOT: unary(model.Not),
	}

	binaryOperators = map[token.Token]function{
		token.ADD: binary(model.Expr.Add), token.SUB: binary(model.Expr.Sub),
		token.MUL: binary(model.Expr.Mul), token.QUO: binary(model.Expr.Div), token.REM: binary(model.Mod),
		token.LSS: binary(model.Less), token.LEQ: binary(model.LessEq),
		token.GTR: binary(model.Greater), token.GEQ: binary(model.GreaterEq),
		token.EQL: binary(model.Eq), token.NEQ: binary(model.NotEq), token.LAND: binary(model.And), token.LOR: binary(model.Or),
	}

	elementwise = map[string]function{
		"pow": binary(model.Expr.Pow), "sqrt": unary(model.Sqrt), "exp": unary(model.Exp), "expm1": unary(model.Expm1),
		"log": unary(model.Log), "log1p": unary(model.Log1p), "log10": unary(model.Log10),
		"softplus": unary(model.Softplus), "xlogx": unary(model.XLogX), "erf": unary(model.Erf), "lgamma": unary(model.Lgamma),
		"sin": unary(model.Sin), "cos": unary(model.Cos), "tan": unary(model.Tan),
		"asin": unary(model.Asin), "acos": unary(model.Acos), "atan": unary(model.Atan), "atan2": binary(model.Atan2),
		"sinh": unary(model.Sinh), "cosh": unary(model.Cosh), "tanh": unary(model.Tanh),
		"asinh": unary(model.Asinh), "acosh": unary(model.Acosh), "atanh": unary(model.Atanh),
		"abs": unary(model.Abs), "min": {apply: model.Min}, "max": {apply: model.Max}, "mod": binary(model.Mod),
		"floor": unary(model.Floor), "ceil": unary(model.Ceil), "round": unary(model.Round), "trunc": unary(model.Trunc),
		"ifelse": {3, func(e ...model.Expr) model.Expr { return model.If(e[0], e[1], e[2]) }},
	}

	reductions = map[string]func(...model.Expr) model.Expr{
		"len": func(list ...model.Expr) model.Expr { return model.Const(float64(len(list))) },
		"sum": model.Sum, "prod": model.Prod, "sumsquares": model.SumSquares, "norm": model.Norm,
		"logsumexp": model.LogSumExp, "min": model.Min, "max": model.Max,
	}
)
