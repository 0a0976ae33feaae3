// Package gonumopt adds bounds and constraints to a problem that was written for
// gonum's optimize package. It is apart from package nlp so that only programs
// that use optimize link it.
package gonumopt

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/internal/difference"
)

// Constrain returns the problem of minimizing p.Func from start, within the
// bounds, which may be nil, and subject to the rows.
//
// p.Grad is used if it is there. So is p.Hess, provided that every row has a
// Gradient, whose differences then supply the rows' share of the Hessian.
// p.Status is asked after each evaluation, and anything but NotTerminated ends
// the solve with an evaluation error.
func Constrain(p optimize.Problem, start, lower, upper []float64, rows ...nlp.Row) *nlp.Funcs {
	f := &nlp.Funcs{Start: start, Lower: lower, Upper: upper, Objective: p.Func, Gradient: p.Grad, Rows: slices.Clone(rows)}
	if p.Hess != nil && !slices.ContainsFunc(rows, func(r nlp.Row) bool { return r.Gradient == nil }) {
		f.Hessian = func(h *mat.SymDense, x []float64, sigma float64, y []float64) {
			if sigma != 0 {
				p.Hess(h, x)
				h.ScaleSym(sigma, h)
			}
			addRowCurvature(h, f, x, y)
		}
	}
	// Without all its functions, f is left for Describe to say what is missing.
	if p.Status != nil && p.Func != nil && !slices.ContainsFunc(rows, func(r nlp.Row) bool { return r.Func == nil }) {
		askStatus(f, p)
	}
	return f
}

// askStatus moves f's functions into Values, which can return an error.
func askStatus(f *nlp.Funcs, p optimize.Problem) {
	rows := slices.Clone(f.Rows)
	f.Objective = nil
	for i := range f.Rows {
		f.Rows[i].Func = nil
	}
	f.Values = func(c, x []float64) (float64, error) {
		value := p.Func(x)
		for i, row := range rows {
			c[i] = row.Func(x)
		}
		status, err := p.Status()
		if err == nil && status != optimize.NotTerminated {
			err = fmt.Errorf("the problem's status is %v", status)
		}
		return value, err
	}
}

// addRowCurvature adds the second derivative of y'c to h.
func addRowCurvature(h *mat.SymDense, f *nlp.Funcs, x, y []float64) {
	if len(y) == 0 {
		return
	}
	n := len(x)
	gradient := make([]float64, n)
	weightedGradient := func(dst, x []float64) error {
		clear(dst)
		for i, row := range f.Rows {
			if y[i] != 0 {
				clear(gradient)
				row.Gradient(gradient, x)
				floats.AddScaled(dst, y[i], gradient)
			}
		}
		return nil
	}
	values := make([]float64, n*n)
	// Estimate fails only when its function does.
	_ = difference.NewJacobian(weightedGradient, difference.Dense(n, n), difference.Epsilon).
		Estimate(values, x, difference.Box{Lower: f.Lower, Upper: f.Upper})
	for i := range n {
		for j := range i + 1 {
			h.SetSym(i, j, h.At(i, j)+values[i*n+j])
		}
	}
}
