package fit

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/interior/interior/nlp"
)

// Statistics says how well the data determine a fit's variables, to first order.
type Statistics struct {
	// Covariance is Variance times the inverse of J'WJ, where J is the Jacobian of
	// the residuals and W their weights. Bounds and rows that are active count as
	// equalities, so the inverse is taken in the directions that they leave free.
	Covariance *mat.SymDense
	// StandardErrors are the square roots of its diagonal.
	StandardErrors []float64
	// Variance is that of a residual of weight 1: the weighted sum of squares over
	// DegreesOfFreedom, or for a robust loss Huber's estimate of the same.
	Variance float64
	// DegreesOfFreedom is the number of residuals whose weight is not 0, less that
	// of the free directions.
	DegreesOfFreedom int
	// Residuals are the values at the solution, not weighted.
	Residuals []float64
}

// Statistics returns those of a solution of p. It evaluates the Jacobian once more,
// and works on it as a dense matrix. It is an error if the data leave a variable
// undetermined, or no degree of freedom.
func (p *Problem) Statistics(ctx context.Context, result *nlp.Result) (*Statistics, error) {
	e, err := p.newEvaluator(ctx, 1)
	if err == nil {
		err = e.moveToSolution(ctx, result)
	}
	var s *Statistics
	if err == nil {
		s, err = e.statistics(result.Point)
	}
	if err != nil {
		return nil, fmt.Errorf("fit: %w", err)
	}
	return s, nil
}

func (e *evaluator) moveToSolution(ctx context.Context, result *nlp.Result) error {
	const mostDenseEntries = 1 << 26
	switch n, rows := e.inner.Size(); {
	case result == nil:
		return errors.New("the result is nil")
	case !result.Status.Solved():
		return fmt.Errorf("statistics need a solution, but the status is %v", result.Status)
	case len(result.X) != n || len(result.ZLower) != n || len(result.ZUpper) != n || len(result.Y) != e.m:
		return fmt.Errorf("the result is not that of a problem with %d variables and %d rows", n, e.m)
	case max(rows, n)*n > mostDenseEntries:
		return fmt.Errorf("statistics need a dense %d by %d Jacobian, which is too large", rows, n)
	}
	if box, ok := e.functions.(nlp.BlackBoxEvaluator); ok {
		units := make([]float64, len(result.X))
		for j, v := range result.X {
			units[j] = math.Abs(v)
		}
		box.Begin(ctx, 0)
		box.SetUnits(units)
	}
	f, err := e.Values(make([]float64, e.m), result.X)
	if err != nil {
		return err
	}
	if err := e.differentiate(result.X); err != nil {
		return err
	}
	if slices.ContainsFunc(e.at.Gradient, func(g float64) bool { return g != 0 }) {
		return errors.New("statistics cannot weigh the model's own objective; write it as residuals")
	}
	if !e.explains(f, result.Objective) {
		return fmt.Errorf("the result's objective is %v, but the problem's is now %v there; solve it again", result.Objective, f)
	}
	return ctx.Err()
}

// explains reports whether two values of the objective differ by no more than the
// error in the residuals can make them. That is relative to their terms.
func (e *evaluator) explains(a, b float64) bool {
	const least, margin = 1e-9, 10
	noise, allowed := margin*max(e.p.Noise, least), 0.0
	for i := range e.weights {
		size := math.Abs(e.residual(i))
		for _, k := range e.gram.rows.of(e.m + i) {
			size += math.Abs(e.at.Jacobian[k] * e.x[e.inner.Jacobian.Col[k]])
		}
		if w := e.p.weight(i); w > 0 {
			allowed += noise * size * (math.Abs(e.slope(i)) + w*noise*size)
		}
	}
	return !(math.Abs(a-b) > allowed+least*math.Abs(b))
}

func (e *evaluator) statistics(solution nlp.Point) (*Statistics, error) {
	l, err := e.linearize()
	if err != nil {
		return nil, err
	}
	basis, err := l.freeDirections(solution)
	if err != nil {
		return nil, err
	}
	n := len(e.x)
	s := &Statistics{Covariance: mat.NewSymDense(n, nil), StandardErrors: make([]float64, n), Residuals: e.at.C[e.m:]}
	observations, _ := l.residuals.Dims()
	_, free := basis.Dims()
	if s.DegreesOfFreedom = observations - free; s.DegreesOfFreedom <= 0 {
		return nil, fmt.Errorf("%d residuals leave no degree of freedom beside %d free variables", observations, free)
	}
	if s.Variance, err = e.variance(free); err != nil {
		return nil, err
	}
	if free == 0 {
		return s, nil
	}
	root, err := l.inverseRoot(basis)
	if err != nil {
		return nil, err
	}
	s.Covariance.SymOuterK(s.Variance, root)
	for j := range n {
		s.StandardErrors[j] = math.Sqrt(s.Covariance.At(j, j))
	}
	return s, nil
}

// variance returns K^2 sum(psi^2) / (k - p) / mean(psi')^2 over the k residuals,
// where psi is half the loss's derivative, p counts the free directions, and
// K = 1 + p/k var(psi') / mean(psi')^2 (Huber, 1981). For squares psi' is 1.
func (e *evaluator) variance(free int) (float64, error) {
	var squares float64
	var slopes []float64
	for i := range e.weights {
		if w := e.p.weight(i); w > 0 {
			r := math.Sqrt(w) * e.residual(i)
			c := e.p.Loss.at(r)
			squares, slopes = squares+r*c.influence*r*c.influence, append(slopes, c.curvature)
		}
	}
	mean, spread := stat.PopMeanVariance(slopes, nil)
	if !(mean > 0) {
		return 0, errors.New("the loss takes most residuals for outliers; raise its scale")
	}
	k, p := float64(len(slopes)), float64(free)
	correction := (1 + p/k*spread/(mean*mean)) / mean
	return correction * correction * squares / (k - p), nil
}
