package model

import "github.com/interior/interior/nlp/internal/expr"

// Sqrt returns the square root of e.
func Sqrt(e Expr) Expr { return unary(expr.Sqrt, e) }

// Exp returns the exponential of e.
func Exp(e Expr) Expr { return unary(expr.Exp, e) }

// Log returns the natural logarithm of e.
func Log(e Expr) Expr { return unary(expr.Log, e) }

// Log10 returns the decimal logarithm of e.
func Log10(e Expr) Expr { return unary(expr.Log10, e) }

// Sin returns the sine of e, which is in radians.
func Sin(e Expr) Expr { return unary(expr.Sin, e) }

// Cos returns the cosine of e, which is in radians.
func Cos(e Expr) Expr { return unary(expr.Cos, e) }

// Tan returns the tangent of e, which is in radians.
func Tan(e Expr) Expr { return unary(expr.Tan, e) }

// Asin returns the arcsine of e.
func Asin(e Expr) Expr { return unary(expr.Asin, e) }

// Acos returns the arccosine of e.
func Acos(e Expr) Expr { return unary(expr.Acos, e) }

// Atan returns the arctangent of e.
func Atan(e Expr) Expr { return unary(expr.Atan, e) }

// Sinh returns the hyperbolic sine of e.
func Sinh(e Expr) Expr { return unary(expr.Sinh, e) }

// Cosh returns the hyperbolic cosine of e.
func Cosh(e Expr) Expr { return unary(expr.Cosh, e) }

// Tanh returns the hyperbolic tangent of e.
func Tanh(e Expr) Expr { return unary(expr.Tanh, e) }

// Asinh returns the inverse hyperbolic sine of e.
func Asinh(e Expr) Expr { return unary(expr.Asinh, e) }

// Acosh returns the inverse hyperbolic cosine of e.
func Acosh(e Expr) Expr { return unary(expr.Acosh, e) }

// Atanh returns the inverse hyperbolic tangent of e.
func Atanh(e Expr) Expr { return unary(expr.Atanh, e) }

// Log1p returns log(1 + e), which keeps its precision where e is tiny.
func Log1p(e Expr) Expr { return unary(expr.Log1p, e) }

// Expm1 returns exp(e) - 1, which keeps its precision where e is tiny.
func Expm1(e Expr) Expr { return unary(expr.Expm1, e) }

// Softplus returns log(1 + exp(e)), the loss of logistic regression. Unlike that
// formula it does not overflow, and keeps its precision where e is very negative.
func Softplus(e Expr) Expr { return unary(expr.Softplus, e) }

// XLogX returns e log(e), and 0 where e is 0. Its derivatives are infinite there.
func XLogX(e Expr) Expr { return unary(expr.XLogX, e) }

// Erf returns the error function of e.
func Erf(e Expr) Expr { return unary(expr.Erf, e) }

// Lgamma returns the logarithm of the absolute value of the gamma function of e.
func Lgamma(e Expr) Expr { return unary(expr.Lgamma, e) }

// Abs returns the absolute value of e. Its slope at 0 is taken to be 1.
func Abs(e Expr) Expr { return unary(expr.Abs, e) }

// Floor returns e rounded down to a whole number.
func Floor(e Expr) Expr { return unary(expr.Floor, e) }

// Ceil returns e rounded up to a whole number.
func Ceil(e Expr) Expr { return unary(expr.Ceil, e) }

// Trunc returns e rounded towards 0 to a whole number.
func Trunc(e Expr) Expr { return unary(expr.Trunc, e) }

// Round returns the whole number nearest to e, and away from 0 in a tie.
func Round(e Expr) Expr { return unary(expr.Round, e) }

// Atan2 returns the angle of the point (x, y), between -π and π.
func Atan2(y, x Expr) Expr { return binary(expr.Atan2, y, x) }

// Mod returns the remainder of a / b, which has the sign of a.
func Mod(a, b Expr) Expr { return binary(expr.Mod, a, b) }
