package nlp

// GaussNewtonEvaluator is an [Evaluator] whose objective may hold a sum of squares,
//
//	f = sum of w_i r_i(x)^2 + other terms,
//
// with every w_i positive, or negative if f is maximized. It need not be a
// [HessianEvaluator], but its description has a Hessian pattern all the same.
type GaussNewtonEvaluator interface {
	Evaluator
	// SumOfSquares reports, at no cost, whether f holds such a sum. Squares of
	// linear functions need not count, since they leave nothing to drop.
	SumOfSquares() bool
	// GaussNewton is like [HessianEvaluator.Hessian], in the same pattern, but the
	// squares add only 2 sigma J'WJ, where J is the Jacobian of r. The other terms
	// and the rows add all of their second derivatives.
	GaussNewton(h, x []float64, sigma float64, y []float64) error
}
