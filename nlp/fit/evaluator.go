package fit

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/interior/interior/nlp"
)

// evaluator sums its source's last rows into the objective. It remembers the
// source's values and derivatives at the latest point, so that the Gauss-Newton
// matrix costs no further call.
type evaluator struct {
	layout
	p         *Problem
	functions nlp.Evaluator

	x                      []float64
	at                     nlp.Evaluation // of the source
	valued, differentiated bool

	multipliers []float64 // of the source's rows
	weights     []float64 // in J'WJ
}

func (p *Problem) newEvaluator(ctx context.Context, threads int) (*evaluator, error) {
	l, err := p.layOut(ctx)
	if err != nil {
		return nil, err
	}
	functions, err := l.source.NewEvaluator(threads)
	if err != nil {
		return nil, err
	}
	n, rows := l.inner.Size()
	return &evaluator{
		layout: l, p: p, functions: functions, x: make([]float64, n),
		at:          nlp.Evaluation{C: make([]float64, rows), Gradient: make([]float64, n), Jacobian: make([]float64, l.inner.Jacobian.Len())},
		multipliers: make([]float64, rows), weights: make([]float64, p.Count),
	}, nil
}

// offer returns e with the optional methods that its source can back, and no others.
func (e *evaluator) offer() nlp.Evaluator {
	_, curved := e.functions.(nlp.HessianEvaluator)
	box, metered := e.functions.(nlp.BlackBoxEvaluator)
	switch exact := e.p.expressions != nil; {
	case !curved: // a model that omits its Hessian
		return struct{ nlp.Evaluator }{e}
	case exact && metered:
		return struct {
			exactEvaluator
			meter
		}{exactEvaluator{e}, meter{e, box}}
	case exact:
		return exactEvaluator{e}
	default:
		return struct {
			*evaluator
			meter
		}{e, meter{e, box}}
	}
}

// meter is what an [nlp.BlackBoxEvaluator] has beyond an evaluator.
type meter struct {
	fit *evaluator
	box nlp.BlackBoxEvaluator
}

func (m meter) Begin(ctx context.Context, limit int) {
	m.fit.valued = false // the data may have changed
	m.box.Begin(ctx, limit)
}

func (m meter) SetUnits(units []float64) {
	m.fit.differentiated = false
	m.box.SetUnits(units)
}

func (m meter) Calls() int { return m.box.Calls() }

// cost returns the loss of residual i, with its weight in all three parts.
func (e *evaluator) cost(i int) cost {
	w := e.p.weight(i)
	if w == 0 {
		return cost{}
	}
	c := e.p.Loss.at(math.Sqrt(w) * e.residual(i))
	return cost{c.value, w * c.influence, w * c.curvature}
}

func (e *evaluator) residual(i int) float64 { return e.at.C[e.m+i] }

// slope returns the objective's derivative by residual i.
func (e *evaluator) slope(i int) float64 {
	if influence := e.cost(i).influence; influence != 0 {
		return 2 * influence * e.residual(i)
	}
	return 0
}

func (e *evaluator) Values(c, x []float64) (f float64, err error) {
	if err := e.evaluate(x); err != nil {
		return 0, err
	}
	copy(c, e.at.C[:e.m])
	for i := range e.weights {
		if r := e.residual(i); !finite(r) && e.p.weight(i) != 0 {
			return 0, fmt.Errorf("%w: residual %d is %v", nlp.ErrUndefined, i, r)
		}
		f += e.cost(i).value
	}
	return f + e.at.F, nil
}

func (e *evaluator) evaluate(x []float64) (err error) {
	copy(e.x, x)
	e.at.F, err = e.functions.Values(e.at.C, x)
	e.valued, e.differentiated = err == nil, false
	return err
}

// differentiate brings e.at to x. A model is always asked, since its parameters may
// have changed, and it has a memory of its own.
func (e *evaluator) differentiate(x []float64) error {
	if !e.valued || !slices.Equal(e.x, x) || e.p.expressions != nil {
		if err := e.evaluate(x); err != nil {
			return err
		}
	}
	if e.differentiated {
		return nil
	}
	err := e.functions.Derivatives(e.at.Gradient, e.at.Jacobian, x)
	e.differentiated = err == nil
	return err
}

func (e *evaluator) Derivatives(g, jac, x []float64) error {
	if err := e.differentiate(x); err != nil {
		return err
	}
	for at, k := range e.constraints {
		jac[at] = e.at.Jacobian[k]
	}
	copy(g, e.at.Gradient)
	for i := range e.weights {
		slope := e.slope(i)
		for _, k := range e.gram.rows.of(e.m + i) {
			if slope != 0 {
				g[e.inner.Jacobian.Col[k]] += slope * e.at.Jacobian[k]
			}
		}
	}
	return nil
}

func (*evaluator) SumOfSquares() bool { return true }

// GaussNewton weights each residual by its influence, as iteratively reweighted
// least squares does. A robust loss's own curvature may be 0 or negative.
func (e *evaluator) GaussNewton(h, x []float64, sigma float64, y []float64) error {
	if err := e.differentiate(x); err != nil {
		return err
	}
	for i := range e.weights {
		e.weights[i], e.multipliers[e.m+i] = 2*sigma*e.cost(i).influence, 0
	}
	return e.curve(h, x, sigma, y)
}

// curve sets h from the weights, and from the residuals' multipliers.
func (e *evaluator) curve(h, x []float64, sigma float64, y []float64) error {
	split := e.gram.pattern.Len()
	if sigma == 0 {
		clear(e.weights)
		clear(e.multipliers)
	}
	e.gram.multiply(h[:split], e.at.Jacobian, e.weights)
	copy(e.multipliers, y)
	return e.functions.(nlp.HessianEvaluator).Hessian(h[split:], x, sigma, e.multipliers)
}

// exactEvaluator has a source with the residuals' second derivatives.
type exactEvaluator struct{ *evaluator }

func (e exactEvaluator) Hessian(h, x []float64, sigma float64, y []float64) error {
	if err := e.differentiate(x); err != nil {
		return err
	}
	for i := range e.weights {
		e.weights[i], e.multipliers[e.m+i] = 2*sigma*e.cost(i).curvature, sigma*e.slope(i)
	}
	return e.curve(h, x, sigma, y)
}
