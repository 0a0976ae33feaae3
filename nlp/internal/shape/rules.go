package shape

import (
	"math"

	"github.com/interior/interior/nlp/internal/expr"
)

// partials are the derivatives of one operation by its operands a and b.
type partials struct{ a, b, aa, ab, bb term }

// partials returns the derivatives of node i. At a kink they are those of one
// side: the right for Abs, the first operand for Min and Max.
func (s *algebra) partials(i int32) partials {
	n, one := s.nodes[i], number(1)
	f, a, b := term{1, i}, s.operand(n.a), s.operand(n.b)
	switch n.op {
	case opAffine, opCombine:
		return partials{a: number(n.p), b: number(n.q)}
	case expr.Mul:
		return partials{a: b, b: a, ab: one}
	case expr.Div:
		r := s.inverse(b)
		fr := s.mul(f, r)
		return partials{a: r, b: fr.neg(), ab: s.square(r).neg(), bb: s.scale(2, s.mul(fr, r))}
	case expr.Pow:
		return s.powerPartials(f, a, b)
	case expr.Atan2:
		r := s.inverse(s.add(s.square(a), s.square(b)))
		da, db := s.mul(b, r), s.mul(a, r).neg()
		aa := s.scale(2, s.mul(da, db))
		return partials{a: da, b: db, aa: aa, ab: s.add(s.square(db), s.square(da).neg()), bb: aa.neg()}
	case expr.LogAddExp:
		da, db := s.intern(node{op: opShare, a: n.a, b: n.b}), s.intern(node{op: opShare, a: n.b, b: n.a})
		aa := s.mul(da, db)
		return partials{a: da, b: db, aa: aa, ab: aa.neg(), bb: aa}
	case expr.Mod:
		return partials{a: one, b: s.unary(expr.Round, s.div(s.add(f, a.neg()), b))}
	case expr.Min:
		return s.branchPartials(s.binary(expr.LessEq, a, b))
	case expr.Max:
		return s.branchPartials(s.binary(expr.LessEq, b, a))
	case expr.If:
		return s.branchPartials(s.binary(expr.NotEq, s.operand(n.c), number(0)))
	default:
		first, second := s.unaryPartials(n.op, f, a)
		return partials{a: first, aa: second}
	}
}

func (s *algebra) branchPartials(tookFirst term) partials {
	return partials{a: tookFirst, b: s.add(number(1), tookFirst.neg())}
}

// powerPartials differentiates f = a^b. Its products let a zero win, which
// gives the right limits at a = 0.
func (s *algebra) powerPartials(f, a, b term) partials {
	lower := func(power, exponent term) term {
		return s.intern(node{op: opPowLower, a: power.n, b: s.whole(a), c: s.whole(exponent)})
	}
	b1, b2 := s.add(b, number(-1)), s.add(b, number(-2))
	f1 := lower(f, b1)
	log := s.unary(expr.Log, a)
	db := s.mulZero(f, log)
	return partials{
		a:  s.mulZero(b, f1),
		b:  db,
		aa: s.mulZero(s.mul(b, b1), lower(f1, b2)),
		ab: s.mulZero(f1, s.add(number(1), s.mul(b, log))),
		bb: s.mulZero(db, log),
	}
}

// unaryPartials returns the first two derivatives of f = op(a).
func (s *algebra) unaryPartials(op expr.Op, f, a term) (first, second term) {
	one := number(1)
	switch op {
	case expr.Square:
		return s.scale(2, a), number(2)
	case opInverse:
		return s.square(f).neg(), s.scale(2, s.mul(f, s.square(f)))
	case expr.Sqrt:
		r := s.inverse(f)
		return s.scale(0.5, r), s.scale(-0.25, s.mul(r, s.square(r)))
	case expr.Abs:
		return s.intern(node{op: opSign, a: s.whole(a)}), term{}
	case expr.Exp:
		return f, f
	case expr.Log:
		return s.inverse(a), s.square(s.inverse(a)).neg()
	case expr.Log10:
		return s.scale(math.Log10E, s.inverse(a)), s.scale(-math.Log10E, s.square(s.inverse(a)))
	case expr.Sin:
		return s.unary(expr.Cos, a), f.neg()
	case expr.Cos:
		return s.unary(expr.Sin, a).neg(), f.neg()
	case expr.Sinh:
		return s.unary(expr.Cosh, a), f
	case expr.Cosh:
		return s.unary(expr.Sinh, a), f
	case expr.Tan:
		first = s.add(one, s.square(f))
		return first, s.scale(2, s.mul(f, first))
	case expr.Tanh:
		first = s.square(s.inverse(s.unary(expr.Cosh, a))) // 1 - f² would cancel
		return first, s.scale(-2, s.mul(f, first))
	default:
		return s.specialPartials(op, a)
	}
}

// specialPartials is unaryPartials for the functions of statistics, in forms that
// keep their precision in the tails.
func (s *algebra) specialPartials(op expr.Op, a term) (first, second term) {
	of := func(op expr.Op, a term) term { return s.intern(node{op: op, a: s.whole(a)}) }
	switch op {
	case expr.Log1p:
		first = s.inverse(s.add(number(1), a))
		return first, s.square(first).neg()
	case expr.Expm1:
		return of(expr.Exp, a), of(expr.Exp, a)
	case expr.Softplus:
		first = of(opLogistic, a)
		return first, s.mul(first, of(opLogistic, a.neg()))
	case expr.XLogX:
		return s.add(number(1), of(expr.Log, a)), s.inverse(a)
	case expr.Erf:
		first = s.scale(2/math.SqrtPi, of(expr.Exp, s.square(a).neg()))
		return first, s.scale(-2, s.mulZero(a, first))
	case expr.Lgamma:
		return of(opDigamma, a), of(opTrigamma, a)
	default:
		return s.arcPartials(op, a)
	}
}

// arcPartials is unaryPartials for the inverse circular and hyperbolic functions.
func (s *algebra) arcPartials(op expr.Op, a term) (first, second term) {
	one := number(1)
	// q is 1 + sign a², factored where the sum would cancel.
	q, sign := s.mul(s.add(one, a), s.add(one, a.neg())), -1.0
	switch op {
	case expr.Atan, expr.Asinh:
		q, sign = s.add(one, s.square(a)), 1
	case expr.Acosh:
		q, sign = q.neg(), 1 // a² - 1
	}
	if op == expr.Atan || op == expr.Atanh {
		first = s.inverse(q)
		return first, s.scale(-2*sign, s.mul(a, s.square(first)))
	}
	first = s.inverse(s.unary(expr.Sqrt, q))
	if op == expr.Acos {
		first = first.neg()
	}
	return first, s.scale(-sign, s.mul(a, s.mul(first, s.square(first))))
}
