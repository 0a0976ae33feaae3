package fit

import (
	"context"
	"slices"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/internal/difference"
)

// rowCurvature estimates the second derivative of y'c from differences of its
// gradient. Its evaluator of the rows is its own, and never begins a solve, so
// that all those gradients are equally exact.
type rowCurvature struct {
	ctx      context.Context
	problem  *nlp.Funcs
	rows     nlp.BlackBoxEvaluator
	d        nlp.Description
	jacobian *difference.Jacobian // made at its first use

	y, units, jac, square []float64
}

func newRowCurvature(p *nlp.Funcs, threads int) (*rowCurvature, error) {
	d, err := p.Describe()
	if err != nil {
		return nil, err
	}
	c := &rowCurvature{ctx: context.Background(), problem: p, d: d, units: make([]float64, len(d.Start))}
	if c.rows, err = blackBox(p, threads); err != nil {
		return nil, err
	}
	c.setUnits(nil)
	return c, nil
}

func (c *rowCurvature) box() difference.Box {
	return difference.Box{Lower: c.problem.Lower, Upper: c.problem.Upper, Units: c.units}
}

func (c *rowCurvature) setUnits(units []float64) {
	c.box().SetUnits(units, c.problem.Start)
	c.rows.SetUnits(units)
}

// estimate sets h to the lower triangle, row by row.
func (c *rowCurvature) estimate(h, x, y []float64) error {
	if !slices.ContainsFunc(y, func(v float64) bool { return v != 0 }) {
		clear(h)
		return nil
	}
	n := len(x)
	if c.jacobian == nil {
		c.jacobian = difference.NewJacobian(c.gradient, difference.Dense(n, n), max(c.d.DerivativeError, difference.Epsilon))
		c.jac, c.square = make([]float64, c.d.Jacobian.Len()), make([]float64, n*n)
	}
	c.y = y
	err := c.jacobian.Estimate(c.square, x, c.box())
	for i := range n {
		for j := range i + 1 {
			h[i*(i+1)/2+j] = (c.square[i*n+j] + c.square[j*n+i]) / 2
		}
	}
	return err
}

func (c *rowCurvature) gradient(dst, x []float64) error {
	if err := c.ctx.Err(); err != nil {
		return err
	}
	err := c.rows.Derivatives(dst, c.jac, x) // which has no objective, and so clears dst
	for k, v := range c.jac {
		if y := c.y[c.d.Jacobian.Row[k]]; y != 0 {
			dst[c.d.Jacobian.Col[k]] += y * v
		}
	}
	return err
}
