package barrier

import (
	"errors"
	"math"

	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

// floorUlps is the error, in units of their last digit, that the variables and
// multipliers are allowed.
const floorUlps = 10

// roundingFloor takes from each scaled residual what an error in the last digits
// of x and y explains. Where derivatives are large, no floating-point x has
// residuals under the tolerance, and the best one deserves to be called optimal.
// The promise on the user's own problem is not discounted.
type roundingFloor struct {
	g, jac, h   []float64
	rows, noise []float64
}

// suspected reports whether a step looks like one at the floor: it is minute
// and has not halved the error.
func (*roundingFloor) suspected(it *iterate, step *eqsolver.Step, errorBefore float64) bool {
	return it.scaledError(0) > errorBefore/2 && step.Log.StepNorm <= 1e-7*linalg.MaxNorm(it.x)
}

// discount lowers the iterate's violation and stationarity.
func (w *roundingFloor) discount(it *iterate) error {
	f := it.form
	if w.g == nil {
		b := make(block, 2*len(it.x)+len(it.y)+f.jacobian.Len()+f.hessian.Len())
		w.g, w.noise, w.rows = b.take(len(it.x)), b.take(len(it.x)), b.take(len(it.y))
		w.jac, w.h = b.take(f.jacobian.Len()), b
	}
	if err := f.Derivatives(w.g, w.jac, it.x); err != nil {
		return err
	}
	if err := f.Hessian(w.h, it.x, 1, it.y); errors.Is(err, nlp.ErrUndefined) {
		return nil
	} else if err != nil {
		return err
	}
	clear(w.rows)
	for j, g := range w.g {
		w.noise[j] = math.Abs(g)
	}
	for k, a := range w.jac {
		i, j := f.jacobian.Row[k], f.jacobian.Col[k]
		w.rows[i] += math.Abs(a * it.x[j])
		w.noise[j] += math.Abs(a * it.y[i])
	}
	for k, h := range w.h {
		if i, j := f.hessian.Row[k], f.hessian.Col[k]; linalg.Finite(h) {
			w.noise[i] += math.Abs(h * it.x[j])
			if i != j {
				w.noise[j] += math.Abs(h * it.x[i])
			}
		}
	}
	it.violation = largestAbove(it.c, w.rows)
	it.stationarity = largestAbove(it.dual, w.noise) / it.dualScale
	return nil
}

func largestAbove(residual, terms []float64) (size float64) {
	for k, v := range residual {
		size = max(size, math.Abs(v)-floorUlps*epsilon*terms[k])
	}
	return size
}
