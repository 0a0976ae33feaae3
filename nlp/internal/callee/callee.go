// Package callee gives a Go function in a model all that the engine needs of it:
// values and two derivatives, from differences where they are not given, and from
// memory where they were asked for before.
package callee

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/internal/difference"
	"github.com/interior/interior/nlp/internal/expr"
	"github.com/interior/interior/nlp/internal/shape"
)

// Callee is one evaluator's workspace for a function with a fixed number of
// arguments. Where the function is not defined, what it yields is NaN. What its
// methods return holds until the next is called.
type Callee struct {
	f      expr.Func
	traits expr.Traits
	meter  *Meter

	values, jacobians, hessians memo
	y, x, key                   []float64
	jac                         *mat.Dense
	h                           *mat.SymDense // made at its first use, as are the differences

	slopes *difference.Jacobian
	// The second derivatives come from the first if those are given, else from values.
	fromSlopes *difference.Jacobian
	fromValues *difference.Hessian
	weights    []float64 // those that fromSlopes is at work with
}

// New returns a workspace for f, which a model calls at that many sites.
func New(f expr.Func, args, sites int, meter *Meter) *Callee {
	// Memory should outlast the differences at all sites, and is cheap up to 8 MB.
	const least, margin = 1 << 20, 4
	t := f.Traits()
	m := memo{capacity: max(least, margin*sites*(args+t.Results)*(args+1))}
	return &Callee{
		f: f, traits: t, meter: meter, values: m, jacobians: m, hessians: m,
		y: make([]float64, t.Results), x: make([]float64, args), jac: mat.NewDense(t.Results, args, nil),
	}
}

// DerivativeError returns the relative error to expect in f's first derivatives.
func DerivativeError(f expr.Func) float64 {
	if t := f.Traits(); !t.Jacobian {
		return difference.Error(noise(t))
	}
	return 0
}

func noise(t expr.Traits) float64 { return max(t.Noise, difference.Epsilon) }

// Forget drops what is remembered of the function.
func (c *Callee) Forget() {
	c.values.forget()
	c.jacobians.forget()
	c.hessians.forget()
}

// Values returns the results at x.
func (c *Callee) Values(x []float64) ([]float64, error) { return c.y, c.evaluate(c.y, x) }

func (c *Callee) evaluate(y, x []float64) error {
	return c.obtain(y, x, &c.values, 1, func() error { return c.f.Evaluate(y, c.x) })
}

// Jacobian returns the results' derivatives at x. Differences stay in the box.
func (c *Callee) Jacobian(x []float64, box difference.Box) (*mat.Dense, error) {
	if c.traits.Jacobian {
		return c.jac, c.differentiate(x)
	}
	if y, err := c.Values(x); err != nil || !slices.ContainsFunc(y, isNumber) {
		fillNaN(c.jac.RawMatrix().Data) // as in a branch that is not taken
		return c.jac, err
	}
	if c.slopes == nil {
		c.slopes = difference.NewJacobian(c.evaluate, difference.Dense(c.jac.Dims()), noise(c.traits))
	}
	return c.jac, c.slopes.Estimate(c.jac.RawMatrix().Data, x, box)
}

func (c *Callee) differentiate(x []float64) error {
	return c.obtain(c.jac.RawMatrix().Data, x, &c.jacobians, 0, func() error { return c.f.Differentiate(c.jac, c.x) })
}

// Hessian returns the second derivative at x of the results' weighted sum.
func (c *Callee) Hessian(x, weights []float64, box difference.Box) (*mat.SymDense, error) {
	n := len(x)
	if c.h == nil {
		c.h = mat.NewSymDense(n, nil)
	}
	switch h := c.h.RawSymmetric().Data; {
	case c.traits.Hessian:
		c.key = append(append(c.key[:0], x...), weights...)
		return c.h, c.obtain(h, c.key, &c.hessians, 0, func() error { return c.f.Curve(c.h, c.x, weights) })
	case c.traits.Jacobian:
		if c.weights = weights; c.fromSlopes == nil {
			c.fromSlopes = difference.NewJacobian(c.weightedGradient, difference.Dense(n, n), noise(c.traits))
		}
		err := c.fromSlopes.Estimate(h, x, box)
		symmetrize(h, box)
		return c.h, err
	default:
		if c.fromValues == nil {
			c.fromValues = difference.NewHessian(c.evaluate, len(c.y), n, noise(c.traits))
		}
		return c.h, c.fromValues.Estimate(c.h, x, weights, box)
	}
}

func (c *Callee) weightedGradient(g, x []float64) error {
	err := c.differentiate(x)
	clear(g)
	for i, w := range c.weights {
		for j, slope := range c.jac.RawRowView(i) {
			g[j] += shape.MulZero(w, slope)
		}
	}
	return err
}

// symmetrize sets the upper triangle of the square matrix h to the mean of both,
// but passes over the columns of arguments that could not move.
func symmetrize(h []float64, box difference.Box) {
	n := len(box.Lower)
	for j := range n {
		for i := range j {
			switch upper, lower := &h[i*n+j], h[j*n+i]; {
			case box.Lower[j] == box.Upper[j]:
				*upper = lower
			case box.Lower[i] != box.Upper[i]:
				*upper = (*upper + lower) / 2
			}
		}
	}
}

// obtain fills dst from memory, or else by a call at c.x, which it sets to the
// arguments that key starts with. That counts as the given number of calls.
func (c *Callee) obtain(dst, key []float64, m *memo, calls int, call func() error) error {
	if slices.ContainsFunc(key, math.IsNaN) {
		fillNaN(dst)
		return nil
	}
	if !c.traits.Builtin {
		if m.recall(dst, key) {
			return nil
		}
		if err := c.meter.admit(calls); err != nil {
			return err
		}
	}
	copy(c.x, key)
	clear(dst)
	if err := call(); errors.Is(err, nlp.ErrUndefined) {
		fillNaN(dst)
	} else if err != nil {
		return fmt.Errorf("function %s at %v: %w", c.traits.Name, key[:len(c.x)], err)
	}
	if !c.traits.Builtin {
		m.remember(dst, key)
	}
	return nil
}

func isNumber(v float64) bool { return !math.IsNaN(v) }

func fillNaN(dst []float64) {
	for k := range dst {
		dst[k] = math.NaN()
	}
}
