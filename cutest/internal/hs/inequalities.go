package hs

import (
	"math"

	"github.com/interior/interior/nlp/model"
)

// Inequalities returns problems that have bounds or inequality rows. Where the
// optimum noted in a CUTEst file is inexact, as for 14, 19, 73 and 106, the one
// here is what solvers converge to.
func Inequalities() []Problem {
	return []Problem{
		{"HS1", "SBR2-AN-2-0", 0, hs1},
		{"HS5", "OBR2-AN-2-0", -math.Sqrt(3)/2 - math.Pi/3, hs5},
		{"HS10", "LQR2-AN-2-1", -1, hs10},
		{"HS11", "SQR2-AN-2-1", -8.498464223, hs11},
		{"HS12", "QQR2-AN-2-1", -30, hs12},
		{"HS14", "SQR2-AN-2-2", 9 - 2.875*math.Sqrt(7), hs14},
		{"HS18", "SQR2-AN-2-2", 5, hs18},
		{"HS19", "OQR2-AN-2-2", -6961.81388, hs19},
		{"HS21", "QLR2-AN-2-1", -99.96, hs21},
		{"HS23", "QQR2-AN-2-5", 2, hs23},
		{"HS29", "OQR2-AN-3-1", -16 * math.Sqrt2, hs29},
		{"HS32", "SOR2-AY-3-2", 1, hs32},
		{"HS34", "LOR2-AN-3-2", -math.Log(math.Ln10), hs34},
		{"HS35", "QLR2-AN-3-1", 1.0 / 9, hs35},
		{"HS37", "OLR2-AN-3-2", -3456, hs37},
		{"HS38", "OBR2-AN-4-0", 0, hs38},
		{"HS41", "OLR2-AN-4-1", 52.0 / 27, hs41},
		{"HS43", "QQR2-AN-4-3", -44, hs43},
		{"HS60", "OOR2-AY-3-1", 0.03256820025, hs60},
		{"HS62", "OLR2-AY-3-1", -26272.51448, hs62},
		{"HS63", "QQR2-AY-3-2", 961.7151721, hs63},
		{"HS64", "OOR2-AN-3-1", 6299.842428, hs64},
		{"HS65", "QQR2-AN-3-1", 0.9535288567, hs65},
		{"HS71", "OOR2-AY-4-2", 17.0140173, hs71},
		{"HS73", "LOR2-MN-4-3", 29.894378, hs73},
		{"HS76", "QLR2-AN-4-3", -103.0 / 22, hs76},
		{"HS80", "OOR2-AN-5-3", 0.0539498478, hs80},
		{"HS100", "OOR2-AN-7-4", 680.6300573, hs100},
		{"HS106", "LQR2-MN-8-6", 7049.248021, hs106},
	}
}

func hs1(b *builder) {
	x := b.free(-2, 1)
	b.SetBounds(x[2], -1.5, math.Inf(1))
	b.minimize(valley(x[1], x[2], 100))
}

func hs5(b *builder) {
	x := b.boxed(-3, 3, 0, 0)
	b.SetBounds(x[1], -1.5, 4)
	b.minimize(model.Sin(x[1].Add(x[2])), gap(x[1], x[2], 2), x.linear(-1.5, 2.5).AddConst(1))
}

func hs10(b *builder) {
	x := b.free(-10, 10)
	b.minimize(x.linear(1, -1))
	b.atLeast(x.squares(-3, -1).Add(x[1].Mul(x[2]).Scale(2)), -1)
}

func hs11(b *builder) {
	x := b.free(4.9, 0.1)
	b.minimize(off(x[1], 5, 2), x[2].Square().AddConst(-25))
	b.atLeast(x[2].Sub(x[1].Square()), 0)
}

func hs12(b *builder) {
	x := b.free(0, 0)
	b.minimize(x.squares(0.5, 1), x[1].Mul(x[2]).Neg(), x.linear(-7, -7))
	b.atLeast(x.squares(-4, -1), -25)
}

func hs14(b *builder) {
	x := b.free(2, 2)
	b.minimize(off(x[1], 2, 2), off(x[2], 1, 2))
	b.atLeast(x.squares(-0.25, -1), -1)
	b.equal(x.linear(1, -2), -1)
}

func hs18(b *builder) {
	x := b.boxed(0, 50, 2, 2)
	b.SetBounds(x[1], 2, 50)
	b.minimize(x.squares(0.01, 1))
	b.atLeast(x[1].Mul(x[2]), 25)
	b.atLeast(x.squares(1, 1), 25)
}

func hs19(b *builder) {
	x := b.boxed(0, 100, 20.1, 5.84)
	b.SetBounds(x[1], 13, 100)
	b.minimize(off(x[1], 10, 3), off(x[2], 20, 3))
	b.atLeast(off(x[1], 5, 2).Add(off(x[2], 5, 2)), 100)
	b.atLeast(off(x[1], 6, 2).Add(off(x[2], 5, 2)).Neg(), -82.81)
}

func hs21(b *builder) {
	x := b.boxed(-50, 50, -1, -1)
	b.SetBounds(x[1], 2, 50)
	b.minimize(x.squares(0.01, 1).AddConst(-100))
	b.atLeast(x.linear(10, -1), 10)
}

func hs23(b *builder) {
	x := b.boxed(-50, 50, 3, 1)
	b.minimize(x.squares(1, 1))
	b.atLeast(x.linear(1, 1), 1)
	b.atLeast(x.squares(1, 1), 1)
	b.atLeast(x.squares(9, 1), 9)
	b.atLeast(x[1].Square().Sub(x[2]), 0)
	b.atLeast(x[2].Square().Sub(x[1]), 0)
}

func hs29(b *builder) {
	x := b.free(1, 1, 1)
	b.minimize(model.Prod(x[1:]...).Neg())
	b.atLeast(x.squares(-1, -2, -4), -48)
}

func hs32(b *builder) {
	x := b.above(0, 0.1, 0.7, 0.2)
	b.minimize(x.linear(1, 3, 1).Square(), gap(x[1], x[2], 2).Scale(4))
	b.atLeast(x.linear(0, 6, 4).Sub(x[1].PowConst(3)), 3)
	b.equal(x.linear(-1, -1, -1), -1)
}

func hs34(b *builder) {
	x := b.boxed(0, 100, 0, 1.05, 2.9)
	b.SetBounds(x[3], 0, 10)
	b.minimize(x[1].Neg())
	b.atLeast(x[2].Sub(model.Exp(x[1])), 0)
	b.atLeast(x[3].Sub(model.Exp(x[2])), 0)
}

func hs35(b *builder) {
	x := b.above(0, 0.5, 0.5, 0.5)
	b.minimize(x.linear(-8, -6, -4).AddConst(9), x.squares(2, 2, 1), x[1].Mul(x.linear(0, 2, 2)))
	b.atLeast(x.linear(-1, -1, -2), -3)
}

func hs37(b *builder) {
	x := b.boxed(0, 42, 10, 10, 10)
	b.minimize(model.Prod(x[1:]...).Neg())
	b.atLeast(x.linear(-1, -2, -2), -72)
	b.atLeast(x.linear(1, 2, 2), 0)
}

func hs38(b *builder) {
	x := b.boxed(-10, 10, -3, -1, -3, -1)
	u, v := x[2].AddConst(-1), x[4].AddConst(-1)
	b.minimize(valley(x[1], x[2], 100), valley(x[3], x[4], 90), model.SumSquares(u, v).Scale(10.1), u.Mul(v).Scale(19.8))
}

func hs41(b *builder) {
	x := b.boxed(0, 1, 2, 2, 2, 2)
	b.SetBounds(x[4], 0, 2)
	b.minimize(model.Prod(x[1:4]...).Neg().AddConst(2))
	b.equal(x.linear(1, 2, 2, -1), 0)
}

func hs43(b *builder) {
	x := b.free(0, 0, 0, 0)
	b.minimize(x.squares(1, 1, 2, 1), x.linear(-5, -5, -21, 7))
	b.atLeast(x.linear(-1, 1, -1, 1).Sub(x.squares(1, 1, 1, 1)), -8)
	b.atLeast(x.linear(1, 0, 0, 1).Sub(x.squares(1, 2, 1, 2)), -10)
	b.atLeast(x.linear(-2, 1, 0, 1).Sub(x.squares(2, 1, 1)), -5)
}

func hs60(b *builder) {
	x := b.boxed(-10, 10, 2, 2, 2)
	b.minimize(off(x[1], 1, 2), gap(x[1], x[2], 2), gap(x[2], x[3], 4))
	b.equal(x[2].Square().AddConst(1).Mul(x[1]).Add(x[3].PowConst(4)), 4+3*math.Sqrt2)
}

func hs62(b *builder) {
	x := b.boxed(0, 1, 0.7, 0.2, 0.1)
	logRatio := func(top, bottom model.Expr) model.Expr {
		return model.Log(top.AddConst(0.03).Div(bottom.AddConst(0.03)))
	}
	b.minimize(model.Sum(
		logRatio(x.linear(1, 1, 1), x.linear(0.09, 1, 1)).Scale(255),
		logRatio(x.linear(0, 1, 1), x.linear(0, 0.07, 1)).Scale(280),
		logRatio(x[3], x[3].Scale(0.13)).Scale(290),
	).Scale(-32.174))
	b.equal(x.linear(1, 1, 1), 1)
}

func hs63(b *builder) {
	x := b.above(0, 2, 2, 2)
	b.minimize(x.squares(-1, -2, -1).AddConst(1000), x[1].Mul(x.linear(0, -1, -1)))
	b.equal(x.linear(8, 14, 7), 56)
	b.equal(x.squares(1, 1, 1), 25)
}

func hs64(b *builder) {
	x := b.above(1e-5, 1, 1, 1)
	inverses := []model.Expr{x[1].PowConst(-1), x[2].PowConst(-1), x[3].PowConst(-1)}
	b.minimize(x.linear(5, 20, 10), model.Dot([]float64{50000, 72000, 144000}, inverses))
	b.atMost(model.Dot([]float64{4, 32, 120}, inverses), 1)
}

func hs65(b *builder) {
	x := b.boxed(-4.5, 4.5, -5, 5, 0)
	b.SetBounds(x[3], -5, 5)
	b.minimize(gap(x[1], x[2], 2), off(x[1].Add(x[2]), 10, 2).Scale(1.0/9), off(x[3], 5, 2))
	b.atLeast(x.squares(-1, -1, -1), -48)
}

func hs71(b *builder) {
	x := b.boxed(1, 5, 1, 5, 5, 1)
	b.minimize(model.Prod(x[1], x[4], x.linear(1, 1, 1)), x[3])
	b.atLeast(model.Prod(x[1:]...), 25)
	b.equal(model.SumSquares(x[1:]...), 40)
}

func hs73(b *builder) {
	x := b.above(0, 1, 1, 1, 1)
	b.minimize(x.linear(24.55, 26.75, 39, 40.5))
	b.atLeast(x.linear(2.3, 5.6, 11.1, 1.3), 5)
	b.atLeast(x.linear(12, 11.9, 41.8, 52.1).Sub(model.Sqrt(x.squares(0.28, 0.19, 20.5, 0.62)).Scale(1.645)), 21)
	b.equal(x.linear(1, 1, 1, 1), 1)
}

func hs76(b *builder) {
	x := b.above(0, 0.5, 0.5, 0.5, 0.5)
	b.minimize(x.squares(1, 0.5, 1, 0.5), x[3].Mul(x[4].Sub(x[1])), x.linear(-1, -3, 1, -1))
	b.atMost(x.linear(1, 2, 1, 1), 5)
	b.atMost(x.linear(3, 1, 2, -1), 4)
	b.atLeast(x.linear(0, 1, 4), 1.5)
}

func hs80(b *builder) {
	x := b.boxed(-3.2, 3.2, -2, 2, 2, -1, -1)
	b.SetBounds(x[1], -2.3, 2.3)
	b.SetBounds(x[2], -2.3, 2.3)
	b.minimize(model.Exp(model.Prod(x[1:]...)))
	powellRows(b, x)
}

func hs100(b *builder) {
	x := b.free(1, 2, 0, 4, 0, 1, 1)
	b.minimize(off(x[1], 10, 2), off(x[2], 12, 2).Scale(5), x[3].PowConst(4), off(x[4], 11, 2).Scale(3),
		x[5].PowConst(6).Scale(10), x[6].Square().Scale(7), x[7].PowConst(4), x[6].Mul(x[7]).Scale(-4),
		x.linear(0, 0, 0, 0, 0, -10, -8))
	b.atLeast(x.linear(0, 0, -1, 0, -5).Sub(x.squares(2, 0, 0, 4)).Sub(x[2].PowConst(4).Scale(3)), -127)
	b.atLeast(x.linear(-7, -3, 0, -1, 1).Sub(x.squares(0, 0, 10)), -282)
	b.atLeast(x.linear(-23, 0, 0, 0, 0, 0, 8).Sub(x.squares(0, 1, 0, 0, 0, 6)), -196)
	b.atLeast(x.linear(0, 0, 0, 0, 0, -5, 11).Sub(x.squares(4, 1, 2)).Add(x[1].Mul(x[2]).Scale(3)), 0)
}

func hs106(b *builder) {
	x := b.boxed(10, 1000, 5000, 5000, 5000, 200, 350, 150, 225, 425)
	b.SetBounds(x[1], 100, 10000)
	b.SetBounds(x[2], 1000, 10000)
	b.SetBounds(x[3], 1000, 10000)
	b.minimize(x.linear(1, 1, 1))
	b.atLeast(x[4].Add(x[6]).Scale(-0.0025), -1)
	b.atLeast(x[5].Add(x[7]).Sub(x[4]).Scale(-0.0025), -1)
	b.atLeast(x[8].Sub(x[5]).Scale(-0.01), -1)
	b.atLeast(x[1].Mul(x[6]).Sub(x.linear(100, 0, 0, 833.33252)), -83333.333)
	b.atLeast(x[2].Mul(x[7].Sub(x[4])).Add(x[4].Sub(x[5]).Scale(1250)), 0)
	b.atLeast(x[3].Mul(x[8].Sub(x[5])).Add(x[5].Scale(2500)), 1250000)
}
