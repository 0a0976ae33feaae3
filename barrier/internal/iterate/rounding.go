package iterate

import (
	"errors"
	"math"

	"github.com/interior/interior/barrier/internal/vector"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

// RoundingError is the relative error that the variables and multipliers are
// allowed: ten units of their last digit.
const RoundingError = 10 * vector.Epsilon

// rounding is the workspace of [Point.DiscountRounding].
type rounding struct {
	g, jac, h   []float64
	rows, noise []float64
}

// DiscountRounding takes from the violation and the stationarity what an error in
// the last digits of x and y explains. Where derivatives are large, no
// floating-point x has residuals under the tolerance, and the best one deserves
// to be called optimal. The user's own residuals are not discounted.
func (p *Point) DiscountRounding() error {
	f, w := p.Form, &p.rounding
	if w.g == nil {
		b := make(vector.Block, 2*len(p.X)+len(p.Y)+f.Jacobian.Len()+f.Hessian.Len())
		w.g, w.noise, w.rows = b.Take(len(p.X)), b.Take(len(p.X)), b.Take(len(p.Y))
		w.jac, w.h = b.Take(f.Jacobian.Len()), b
	}
	if err := f.Derivatives(w.g, w.jac, p.X); err != nil {
		return err
	}
	if err := f.LagrangianHessian(w.h, p.X, 1, p.Y); errors.Is(err, nlp.ErrUndefined) {
		return nil
	} else if err != nil {
		return err
	}
	clear(w.rows)
	for j, g := range w.g {
		w.noise[j] = math.Abs(g)
	}
	for k, a := range w.jac {
		i, j := f.Jacobian.Row[k], f.Jacobian.Col[k]
		w.rows[i] += math.Abs(a * p.X[j])
		w.noise[j] += math.Abs(a * p.Y[i])
	}
	for k, h := range w.h {
		if i, j := f.Hessian.Row[k], f.Hessian.Col[k]; linalg.Finite(h) {
			w.noise[i] += math.Abs(h * p.X[j])
			if i != j {
				w.noise[j] += math.Abs(h * p.X[i])
			}
		}
	}
	p.discounted, p.accuracyFor = true, math.NaN()
	p.Violation = largestAbove(p.C, w.rows)
	p.Stationarity = largestAbove(p.Dual, w.noise) / p.DualScale
	return nil
}

// Discounted reports whether rounding has been taken off this point's residuals.
func (p *Point) Discounted() bool { return p.discounted }

func largestAbove(residual, terms []float64) (size float64) {
	for k, v := range residual {
		size = max(size, math.Abs(v)-RoundingError*terms[k])
	}
	return size
}
