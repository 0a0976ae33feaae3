package hs

import (
	"math"

	"github.com/interior/interior/nlp/model"
)

// Equalities returns the 22 problems that have only equality rows and no bounds.
func Equalities() []Problem {
	return []Problem{
		{"HS6", "QQR2-AN-2-1", 0, hs6},
		{"HS7", "OOR2-AN-2-1", -math.Sqrt(3), hs7},
		{"HS8", "CQR2-AN-2-2", -1, hs8},
		{"HS9", "OLR2-AN-2-1", -0.5, hs9},
		{"HS26", "OOR2-AY-3-1", 0, hs26},
		{"HS27", "SQR2-AN-3-1", 0.04, hs27},
		{"HS28", "SLR2-AY-3-1", 0, hs28},
		{"HS39", "LOR2-AN-4-2", -1, hs39},
		{"HS40", "OOR2-AN-4-3", -0.25, hs40},
		{"HS42", "SQR2-AN-4-2", 28 - 10*math.Sqrt2, hs42},
		{"HS46", "OOR2-AY-5-2", 0, hs46},
		{"HS47", "OOR2-AY-5-3", 0, hs47},
		{"HS48", "SLR2-AY-5-2", 0, hs48},
		{"HS49", "OLR2-AY-5-2", 0, hs49},
		{"HS50", "OLR2-AY-5-3", 0, hs50},
		{"HS51", "QLR2-AY-5-3", 0, hs51},
		{"HS52", "QLR2-AY-5-3", 1859.0 / 349, hs52},
		{"HS56", "OOR2-AN-7-4", -3.456, hs56},
		{"HS61", "QQR2-AN-3-2", -143.6461422, hs61},
		{"HS77", "OOR2-AY-5-2", 0.24150513, hs77},
		{"HS78", "OOR2-AN-5-3", -2.91970041, hs78},
		{"HS79", "OOR2-AY-5-3", 0.0787768209, hs79},
	}
}

func hs6(b *builder) {
	x := b.free(-1.2, 1)
	b.minimize(off(x[1], 1, 2))
	b.equal(x[2].Sub(x[1].Square()).Scale(10), 0)
}

func hs7(b *builder) {
	x := b.free(2, 2)
	u := x[1].Square().AddConst(1)
	b.minimize(model.Log(u), x[2].Neg())
	b.equal(model.SumSquares(u, x[2]), 4)
}

func hs8(b *builder) {
	x := b.free(2, 1)
	b.minimize(model.Const(-1))
	b.equal(x.squares(1, 1), 25)
	b.equal(x[1].Mul(x[2]), 9)
}

func hs9(b *builder) {
	x := b.free(0, 0)
	b.minimize(model.Sin(x[1].Scale(math.Pi / 12)).Mul(model.Cos(x[2].Scale(math.Pi / 16))))
	b.equal(x.linear(4, -3), 0)
}

func hs26(b *builder) {
	x := b.free(-2.6, 2, 2)
	b.minimize(gap(x[1], x[2], 2), gap(x[2], x[3], 4))
	b.equal(x[2].Square().AddConst(1).Mul(x[1]).Add(x[3].PowConst(4)), 3)
}

func hs27(b *builder) {
	x := b.free(2, 2, 2)
	b.minimize(off(x[1], 1, 2).Scale(0.01), gap(x[2], x[1].Square(), 2))
	b.equal(x[1].Add(x[3].Square()), -1)
}

func hs28(b *builder) {
	x := b.free(-4, 1, 1)
	b.minimize(model.SumSquares(x[1].Add(x[2]), x[2].Add(x[3])))
	b.equal(x.linear(1, 2, 3), 1)
}

func hs39(b *builder) {
	x := b.free(2, 2, 2, 2)
	b.minimize(x[1].Neg())
	b.equal(x[2].Sub(x[1].PowConst(3)).Sub(x[3].Square()), 0)
	b.equal(x.squares(1, 0, 0, -1).Sub(x[2]), 0)
}

func hs40(b *builder) {
	x := b.free(0.8, 0.8, 0.8, 0.8)
	b.minimize(model.Prod(x[1:]...).Neg())
	b.equal(x[1].PowConst(3).Add(x[2].Square()), 1)
	b.equal(x[1].Square().Mul(x[4]).Sub(x[3]), 0)
	b.equal(x[4].Square().Sub(x[2]), 0)
}

func hs42(b *builder) {
	x := b.free(1, 1, 1, 1)
	b.minimize(off(x[1], 1, 2), off(x[2], 2, 2), off(x[3], 3, 2), off(x[4], 4, 2))
	b.equal(x[1], 2)
	b.equal(x.squares(0, 0, 1, 1), 2)
}

func hs46(b *builder) {
	x := b.free(math.Sqrt2/2, 1.75, 0.5, 2, 2)
	b.minimize(evenPowers(x))
	sineRows(b, x, 1, 2)
}

// evenPowers is the objective of problems 46 and 49, and most of 77's.
func evenPowers(x variables) model.Expr {
	return model.Sum(gap(x[1], x[2], 2), off(x[3], 1, 2), off(x[4], 1, 4), off(x[5], 1, 6))
}

// sineRows adds the rows of problems 46 and 77.
func sineRows(b *builder, x variables, first, second float64) {
	b.equal(x[1].Square().Mul(x[4]).Add(model.Sin(x[4].Sub(x[5]))), first)
	b.equal(x[2].Add(x[3].PowConst(4).Mul(x[4].Square())), second)
}

func hs47(b *builder) {
	x := b.free(2, math.Sqrt2, -1, 2-math.Sqrt2, 0.5)
	b.minimize(gap(x[1], x[2], 2), gap(x[2], x[3], 3), gap(x[3], x[4], 4), gap(x[4], x[5], 4))
	cubicRows(b, x, 3, 1, 1)
}

// cubicRows adds the rows of problems 47 and 79.
func cubicRows(b *builder, x variables, first, second, third float64) {
	b.equal(model.Sum(x[1], x[2].Square(), x[3].PowConst(3)), first)
	b.equal(x[2].Sub(x[3].Square()).Add(x[4]), second)
	b.equal(x[1].Mul(x[5]), third)
}

func hs48(b *builder) {
	x := b.free(3, 5, -3, 2, -2)
	b.minimize(off(x[1], 1, 2), gap(x[2], x[3], 2), gap(x[4], x[5], 2))
	b.equal(x.linear(1, 1, 1, 1, 1), 5)
	b.equal(x.linear(0, 0, 1, -2, -2), -3)
}

func hs49(b *builder) {
	x := b.free(10, 7, 2, -3, 0.8)
	b.minimize(evenPowers(x))
	b.equal(x.linear(1, 1, 1, 4), 7)
	b.equal(x.linear(0, 0, 1, 0, 5), 6)
}

func hs50(b *builder) {
	x := b.free(35, -31, 11, 5, -5)
	b.minimize(gap(x[1], x[2], 2), gap(x[2], x[3], 2), gap(x[3], x[4], 4), gap(x[4], x[5], 2))
	b.equal(x.linear(1, 2, 3), 6)
	b.equal(x.linear(0, 1, 2, 3), 6)
	b.equal(x.linear(0, 0, 1, 2, 3), 6)
}

func hs51(b *builder) { quadraticOnPlanes(b, b.free(2.5, 0.5, 2, -1, 0.5), 1, 4) }
func hs52(b *builder) { quadraticOnPlanes(b, b.free(2, 2, 2, 2, 2), 4, 0) }

// quadraticOnPlanes defines problems 51 and 52, which differ in two numbers.
func quadraticOnPlanes(b *builder, x variables, weight, first float64) {
	b.minimize(gap(x[1].Scale(weight), x[2], 2), off(x[2].Add(x[3]), 2, 2), off(x[4], 1, 2), off(x[5], 1, 2))
	b.equal(x.linear(1, 3), first)
	b.equal(x.linear(0, 0, 1, 1, -2), 0)
	b.equal(x.linear(0, 1, 0, 0, -1), 0)
}

func hs56(b *builder) {
	const u, v = 0.50973968, 0.98511078 // asin sqrt(1/4.2), asin sqrt(5/7.2)
	x := b.free(1, 1, 1, u, u, u, v)
	b.minimize(model.Prod(x[1:4]...).Neg())
	for j := 1; j <= 3; j++ {
		b.equal(x[j].Sub(model.Sin(x[j+3]).Square().Scale(4.2)), 0)
	}
	b.equal(x.linear(1, 2, 2).Sub(model.Sin(x[7]).Square().Scale(7.2)), 0)
}

// hs61 starts where the paper does. At the book's start, the origin, the
// Jacobian has rank 1.
func hs61(b *builder) {
	x := b.free(0, 0, 1)
	b.minimize(x.squares(4, 2, 2), x.linear(-33, 16, -24))
	b.equal(x[1].Scale(3).Sub(x[2].Square().Scale(2)), 7)
	b.equal(x[1].Scale(4).Sub(x[3].Square()), 11)
}

func hs77(b *builder) {
	x := b.free(2, 2, 2, 2, 2)
	b.minimize(off(x[1], 1, 2), evenPowers(x))
	sineRows(b, x, 2*math.Sqrt2, 8+math.Sqrt2)
}

func hs78(b *builder) {
	x := b.free(-2, 1.5, 2, -1, -1)
	b.minimize(model.Prod(x[1:]...))
	powellRows(b, x)
}

// powellRows adds the rows of problems 78 and 80.
func powellRows(b *builder, x variables) {
	b.equal(model.SumSquares(x[1:]...), 10)
	b.equal(x[2].Mul(x[3]).Sub(x[4].Mul(x[5]).Scale(5)), 0)
	b.equal(x[1].PowConst(3).Add(x[2].PowConst(3)), -1)
}

func hs79(b *builder) {
	x := b.free(2, 2, 2, 2, 2)
	b.minimize(off(x[1], 1, 2), gap(x[1], x[2], 2), gap(x[2], x[3], 2), gap(x[3], x[4], 4), gap(x[4], x[5], 4))
	cubicRows(b, x, 2+3*math.Sqrt2, 2*math.Sqrt2-2, 2)
}
