package report

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

// A probe evaluates the functions around the last point of a solve, inside the
// bounds, to find what the steps cannot tell. It numbers the objective after
// the rows.
type probe struct {
	d         *nlp.Description
	evaluator nlp.Evaluator
	stopped   func() error
	err       error // what has ended the probing

	x     []float64
	at    *nlp.Evaluation // the derivatives at x
	sizes []float64       // of the variables
}

func newProbe(ctx context.Context, d *nlp.Description, evaluator nlp.Evaluator, x []float64, at *nlp.Evaluation) *probe {
	p := &probe{d: d, evaluator: evaluator, stopped: ctx.Err}
	p.moveTo(x, at)
	return p
}

func (p *probe) moveTo(x []float64, at *nlp.Evaluation) {
	p.x, p.at, p.sizes = x, at, make([]float64, len(x))
	for j := range x {
		p.sizes[j] = max(math.Abs(x[j]), cmp.Or(math.Abs(p.d.Start[j]), 1))
	}
}

// terms returns the size that each function's rounding is relative to, as far as
// its value and slopes show it.
func (p *probe) terms(values []float64) []float64 {
	_, terms := p.slopes(p.sizes)
	for i, v := range values {
		terms[i] += math.Abs(v)
	}
	return terms
}

func (p *probe) objective() int { return len(p.d.RowLower) }

// rowName is empty for the objective.
func (p *probe) rowName(function int) string {
	if function == p.objective() {
		return ""
	}
	return p.d.RowName(function)
}

// slopes returns each function's derivative along a direction, and the sum of
// the sizes of its terms.
func (p *probe) slopes(direction []float64) (slopes, gross []float64) {
	slopes, gross = make([]float64, p.objective()+1), make([]float64, p.objective()+1)
	p.eachDerivative(p.at, func(i, j int, v float64) {
		if term := v * direction[j]; linalg.Finite(term) {
			slopes[i], gross[i] = slopes[i]+term, gross[i]+math.Abs(term)
		}
	})
	return slopes, gross
}

func (p *probe) eachDerivative(at *nlp.Evaluation, use func(function, variable int, value float64)) {
	for k, v := range at.Jacobian {
		use(int(p.d.Jacobian.Row[k]), int(p.d.Jacobian.Col[k]), v)
	}
	for j, v := range at.Gradient {
		use(p.objective(), j, v)
	}
}

// irregular returns the jth of a sequence in (1/2, 1] that follows no pattern, so
// that a direction is in no special position.
func irregular(j int) float64 {
	_, fraction := math.Modf(1e3 * math.Sqrt(float64(j)+math.Pi))
	return 1 - fraction/2
}

// inward returns a direction that moves each variable towards its farther bound,
// by up to its size. Half of it stays inside the bounds.
func (p *probe) inward() []float64 {
	direction := make([]float64, len(p.x))
	for j, x := range p.x {
		lower, upper := p.d.Lower[j], p.d.Upper[j]
		if direction[j] = irregular(j) * min(p.sizes[j], upper-lower); upper-x < x-lower {
			direction[j] = -direction[j]
		}
	}
	return direction
}

// across returns a direction along which x may move both ways, as far as reach
// times it. The signs alternate, lest two variables that are compared move alike.
func (p *probe) across(reach float64) []float64 {
	direction := make([]float64, len(p.x))
	for j, x := range p.x {
		room := min(x-p.d.Lower[j], p.d.Upper[j]-x)
		direction[j] = float64(1-j%2*2) * irregular(j) * min(p.sizes[j], room/(2*reach))
	}
	return direction
}

func (p *probe) along(direction []float64, t float64) []float64 {
	point := make([]float64, len(p.x))
	for j, x := range p.x {
		point[j] = min(max(x+t*direction[j], p.d.Lower[j]), p.d.Upper[j])
	}
	return point
}

// values returns those of all the functions, which are NaN if the evaluation fails.
func (p *probe) values(point []float64) []float64 {
	m := p.objective()
	values := make([]float64, m+1)
	if !p.try(func() (err error) {
		values[m], err = p.evaluator.Values(values[:m:m], point)
		return err
	}) {
		for i := range values {
			values[i] = math.NaN()
		}
	}
	return values
}

// derivatives returns nil if the evaluation fails.
func (p *probe) derivatives(point []float64) *nlp.Evaluation {
	at := &nlp.Evaluation{Gradient: make([]float64, len(point)), Jacobian: make([]float64, p.d.Jacobian.Len())}
	if !p.try(func() error { return p.evaluator.Derivatives(at.Gradient, at.Jacobian, point) }) {
		return nil
	}
	return at
}

// try reports whether an evaluation succeeds. None follows an error that would
// have ended a solve.
func (p *probe) try(evaluate func() error) bool {
	if p.err == nil {
		p.err = p.stopped()
	}
	if p.err != nil {
		return false
	}
	err := evaluate()
	if !errors.Is(err, nlp.ErrUndefined) {
		p.err = err
	}
	return err == nil
}

// slopesAgree reports whether a difference along one direction bears out the
// derivatives. It takes three evaluations, and errs towards saying no.
func (p *probe) slopesAgree() bool {
	const h, tolerance, rounding = 1e-5, 1e-4, 1e-9
	direction := p.inward()
	slopes, gross := p.slopes(direction)
	here, near, far := p.values(p.x), p.values(p.along(direction, h)), p.values(p.along(direction, 2*h))
	terms := p.terms(here)
	for i, given := range slopes {
		bend := (far[i] - 2*near[i] + here[i]) / h
		estimate := (near[i]-here[i])/h - bend/2
		if math.Abs(estimate-given) > tolerance*gross[i]+math.Abs(bend)+rounding*terms[i] {
			return false
		}
	}
	return true
}
