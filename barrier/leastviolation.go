package barrier

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/barrier/internal/standard"
	"github.com/interior/interior/barrier/internal/vector"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

// leastViolation is the problem that restoration solves. With x and c those of
// a standard form, and a the point of departure:
//
//	minimize   |r|^2/2 + sum_j w_j (x_j - a_j)^2/2
//	subject to c(x) - r = 0,   lower <= x <= upper
//
// Its Jacobian has full row rank whatever that of c is. If the form has no
// second derivatives, the steps are Gauss-Newton steps.
type leastViolation struct {
	form        *standard.Form
	description nlp.Description
	weight      []float64
}

func newLeastViolation(f *standard.Form) *leastViolation {
	n, m := f.Size()
	b := make(vector.Block, 4*n+4*m)
	p := &leastViolation{form: f, weight: b.Take(n)}
	d := &p.description
	d.Start, d.Lower, d.Upper = b.Take(n+m), b.Take(n+m), b.Take(n+m)
	d.RowLower = b.Take(m)
	d.RowUpper = d.RowLower
	d.Names = p
	d.Jacobian = linalg.Pattern{Rows: m, Cols: n + m, Row: slices.Clone(f.Jacobian.Row), Col: slices.Clone(f.Jacobian.Col)}
	d.Hessian = linalg.Pattern{Rows: n + m, Cols: n + m, Row: slices.Clone(f.Hessian.Row), Col: slices.Clone(f.Hessian.Col)}
	for i := range m {
		d.Jacobian.Append(i, n+i)
	}
	for j := range n + m {
		d.Hessian.Append(j, j)
	}
	p.copyBounds()
	return p
}

func (p *leastViolation) copyBounds() {
	d := &p.description
	vector.Fill(d.Lower, math.Inf(-1))
	vector.Fill(d.Upper, math.Inf(1))
	for j := range p.form.Lower {
		if p.form.Sides(j)&standard.HasLower != 0 {
			d.Lower[j] = p.form.Lower[j]
		}
		if p.form.Sides(j)&standard.HasUpper != 0 {
			d.Upper[j] = p.form.Upper[j]
		}
	}
}

// anchor makes x, where the rows are c, the point of departure. A move of one
// variable by its own size then costs proximity times the objective at x.
func (p *leastViolation) anchor(x, c []float64, proximity float64) {
	p.copyBounds()
	copy(p.description.Start, x)
	copy(p.description.Start[len(x):], c)
	proximity *= floats.Dot(c, c)
	for j, v := range x {
		p.weight[j] = proximity / max(1, v*v)
	}
}

func (p *leastViolation) Values(c, point []float64) (float64, error) {
	x, r := point[:len(p.weight)], point[len(p.weight):]
	objective, err := p.form.Values(c, x)
	if err == nil && !linalg.Finite(objective) { // There would be no return from such a point.
		err = nlp.ErrUndefined
	}
	floats.Sub(c, r)
	sum := floats.Dot(r, r)
	for j, w := range p.weight {
		away := x[j] - p.description.Start[j]
		sum += w * away * away
	}
	return sum / 2, err
}

func (p *leastViolation) Derivatives(g, jac, point []float64) error {
	n, own := len(p.weight), p.form.Jacobian.Len()
	err := p.form.Derivatives(g[:n], jac[:own], point[:n])
	if err == nil && !linalg.Finite(floats.Sum(g[:n])) {
		err = nlp.ErrUndefined
	}
	vector.Fill(jac[own:], -1)
	for j, w := range p.weight {
		g[j] = w * (point[j] - p.description.Start[j])
	}
	copy(g[n:], point[n:])
	return err
}

func (p *leastViolation) Hessian(h, point []float64, sigma float64, y []float64) error {
	return p.form.LagrangianHessian(p.objectiveHessian(h, sigma), point[:len(p.weight)], 0, y)
}

// objectiveHessian sets the objective's entries of h, and returns the constraints'.
func (p *leastViolation) objectiveHessian(h []float64, sigma float64) (rest []float64) {
	n, own := len(p.weight), p.form.Hessian.Len()
	floats.ScaleTo(h[own:own+n], sigma, p.weight)
	vector.Fill(h[own+n:], sigma)
	return h[:own]
}

// SumOfSquares implements [nlp.GaussNewtonEvaluator].
func (p *leastViolation) SumOfSquares() bool { return p.form.Hessian.Len() > 0 }

// GaussNewton leaves out the constraints' curvature, which is that of the residuals.
func (p *leastViolation) GaussNewton(h, _ []float64, sigma float64, _ []float64) error {
	clear(p.objectiveHessian(h, sigma))
	return nil
}

func (p *leastViolation) VariableName(j int) string {
	if j < len(p.weight) {
		return p.form.VariableName(j)
	}
	return p.form.RowName(j - len(p.weight))
}

func (p *leastViolation) RowName(i int) string { return p.form.RowName(i) }
