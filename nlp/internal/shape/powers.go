package shape

import "github.com/interior/interior/nlp/internal/expr"

// writtenProduct returns a*b, with whole powers of t merged into a real power of t or
// of |t|, as in the head loss t |t|^0.85 of a pipe. The function is the same, and so is
// its domain but for a limit at t = 0. There the product rule would give 0 times Inf.
func (s *algebra) writtenProduct(a, b term) term {
	if !s.realPowers || a.isNumber() || b.isNumber() {
		return s.mul(a, b)
	}
	var room [8]int32
	factors := s.appendFactors(s.appendFactors(room[:0], a.n), b.n)
	for k, i := range factors {
		base, exponent, ok := s.asRealPower(i)
		if !ok {
			continue
		}
		rest, degree := number(1), 0.0
		for other, j := range factors {
			if other != k {
				left, power := s.divideByPower(j, base)
				rest, degree = s.mul(rest, left), degree+power
			}
		}
		if degree > 0 {
			power := s.binary(expr.Pow, term{1, base}, s.add(exponent, number(degree)))
			return s.scale(a.k, s.scale(b.k, s.mul(rest, power)))
		}
	}
	return s.mul(a, b)
}

// appendFactors splits node i into factors, at most [expr.MaxSize] of them.
func (s *algebra) appendFactors(factors []int32, i int32) []int32 {
	if n := s.nodes[i]; n.op == expr.Mul && len(factors) < expr.MaxSize {
		return s.appendFactors(s.appendFactors(factors, n.a), n.b)
	}
	return append(factors, i)
}

// asRealPower leaves out a plain square root, which is much faster than a power, and
// whose argument a solver keeps away from 0.
func (s *algebra) asRealPower(i int32) (base int32, exponent term, ok bool) {
	switch n := s.nodes[i]; {
	case n.op == expr.Pow && n.active && !s.nodes[n.b].active:
		return n.a, s.operand(n.b), true
	case n.op == expr.Sqrt && n.active && s.nodes[n.a].op == expr.Abs:
		return n.a, number(0.5), true
	}
	return 0, term{}, false
}

// divideByPower writes node i as left times a power of base, which may be 0.
func (s *algebra) divideByPower(i, base int32) (left term, power float64) {
	n, b := s.nodes[i], s.nodes[base]
	switch {
	case i == base:
		return number(1), 1
	case n.op == expr.Square:
		if left, power = s.divideByPower(n.a, base); power > 0 {
			return s.square(left), 2 * power
		}
	case b.op == opAffine && b.q == 0 && b.a == i:
		return number(1 / b.p), 1
	case b.op == expr.Abs:
		if left, power = s.divideByPower(i, b.a); power == 1 {
			return s.mul(left, s.intern(node{op: opSign, a: b.a})), 1
		}
	}
	return term{1, i}, 0
}
