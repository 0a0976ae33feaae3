package nlp

import (
	"slices"
	"unsafe"
)

// snapshot copies p far enough to tell later whether a function was replaced.
func (p *Funcs) snapshot() Funcs {
	s := *p
	s.Rows = slices.Clone(p.Rows)
	return s
}

// Computes reports whether the evaluator was made for the functions and patterns
// that its problem has now, of which d is the description. A solver that is used
// again matches it by name.
func (e *funcsEvaluator) Computes(d *Description) bool {
	was, is := &e.made, e.p
	return len(was.Start) == len(d.Start) && was.Noise == is.Noise && was.Concurrent == is.Concurrent &&
		same(was.Objective, is.Objective) && same(was.Values, is.Values) && same(was.Gradient, is.Gradient) &&
		same(was.Jacobian, is.Jacobian) && same(was.SparseJacobian, is.SparseJacobian) &&
		same(was.Hessian, is.Hessian) && same(was.SparseHessian, is.SparseHessian) &&
		slices.EqualFunc(was.Rows, is.Rows, func(a, b Row) bool { return same(a.Func, b.Func) && same(a.Gradient, b.Gradient) }) &&
		slices.Equal(e.d.Jacobian.Row, d.Jacobian.Row) && slices.Equal(e.d.Jacobian.Col, d.Jacobian.Col) &&
		slices.Equal(e.d.Hessian.Row, d.Hessian.Row) && slices.Equal(e.d.Hessian.Col, d.Hessian.Col)
}

// same reports whether two values of a function type are one closure, or both nil.
// Reflection would give their code, which closures over different data share.
func same[F any](a, b F) bool {
	return *(*unsafe.Pointer)(unsafe.Pointer(&a)) == *(*unsafe.Pointer)(unsafe.Pointer(&b))
}
