package ampl

import "github.com/interior/interior/nlp/internal/expr"

// AMPL's round, trunc and precision work on decimal digits. Multiplying by a
// power of ten and rounding is not enough, because the product is itself
// rounded: 100 times 0.29 is under 29, and 10 times 1.45, which is under 1.45 as
// a float64, is 14.5. The formulas here give what AMPL's solver library gives, to
// the bit for up to 15 places on either side of the point.

// grid is the multiples of down/up, where one of the two is 1 and the other a
// power of ten. Unlike their quotient, both are exact.
type grid struct {
	g        *expr.Graph
	up, down expr.Ref
}

// newGrid returns the grid for rounding x to so many places.
func newGrid(g *expr.Graph, x, places expr.Ref) grid {
	const largestExponent = 308
	// Were the powers constants, the engine would multiply by their reciprocals,
	// which are not exact.
	zero := g.Binary(expr.Less, x, x)
	power := func(exponent expr.Ref) expr.Ref {
		exponent = g.Binary(expr.Min, g.Binary(expr.Max, exponent, zero), g.Const(largestExponent))
		return g.Binary(expr.Pow, g.Const(10), g.Unary(expr.Trunc, exponent))
	}
	return grid{g, power(places), power(g.Unary(expr.Neg, places))}
}

// steps returns a in steps of the grid.
func (d grid) steps(a expr.Ref) expr.Ref {
	return d.g.Binary(expr.Div, d.g.Binary(expr.Mul, a, d.up), d.down)
}

// point returns the number that is k steps from 0.
func (d grid) point(k expr.Ref) expr.Ref {
	return d.g.Binary(expr.Div, d.g.Binary(expr.Mul, k, d.down), d.up)
}

// snap moves x to the point whose steps from 0 choose counts, given |x|. A number
// with no digits beyond the grid stays.
func (d grid) snap(x expr.Ref, choose func(a expr.Ref) expr.Ref) expr.Ref {
	g := d.g
	a := g.Unary(expr.Abs, x)
	hasFraction := g.Binary(expr.Less, d.steps(a), g.Const(1<<52))
	return g.If(hasFraction, g.Binary(expr.Mul, signOf(g, x), d.point(choose(a))), x)
}

// below counts the steps to the last point that is at most a.
func (d grid) below(a expr.Ref) expr.Ref {
	k := d.g.Unary(expr.Round, d.steps(a))
	return d.g.Binary(expr.Sub, k, d.g.Binary(expr.Less, a, d.point(k)))
}

// nearest counts the steps to the point nearest a, or at a tie to the even one.
func (d grid) nearest(a expr.Ref) expr.Ref {
	g, steps := d.g, d.steps(a)
	k := g.Unary(expr.Floor, steps)
	half := g.Binary(expr.Add, k, g.Const(0.5))
	// What looks like a tie may not be one. A remainder is exact: this one is 0 at
	// a true tie, tiny if a is under it, and nearly a if a is over it.
	rest := g.Binary(expr.Mod, g.Binary(expr.Mul, half, d.down), a)
	tieGoesUp := g.If(rest, g.Binary(expr.Less, g.Binary(expr.Mul, g.Const(0.5), a), rest), g.Binary(expr.Mod, k, g.Const(2)))
	goesUp := g.If(g.Binary(expr.Eq, steps, half), tieGoesUp, g.Binary(expr.Less, half, steps))
	return g.Binary(expr.Add, k, g.Binary(expr.NotEq, goesUp, g.Const(0)))
}

func roundTo(g *expr.Graph, x, places expr.Ref) expr.Ref {
	d := newGrid(g, x, places)
	return d.snap(x, d.nearest)
}

func truncateTo(g *expr.Graph, x, places expr.Ref) expr.Ref {
	d := newGrid(g, x, places)
	return d.snap(x, d.below)
}

// precision rounds x to so many significant digits. 0 stands for all of them,
// and a negative count for one.
func precision(g *expr.Graph, x, digits expr.Ref) expr.Ref {
	digits = g.Unary(expr.Trunc, digits)
	exponent := g.Unary(expr.Floor, g.Unary(expr.Log10, g.Unary(expr.Abs, x)))
	// The logarithm of a number next to a power of ten may fall on its other side.
	d := newGrid(g, x, g.Unary(expr.Neg, exponent))
	exponent = g.Binary(expr.Sub, exponent, g.Binary(expr.Less, g.Unary(expr.Abs, x), d.point(g.Const(1))))
	after := g.Binary(expr.Sub, g.Binary(expr.Max, digits, g.Const(1)), g.Const(1))
	return g.If(digits, roundTo(g, x, g.Binary(expr.Sub, after, exponent)), x)
}
