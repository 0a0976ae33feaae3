package barrier

import (
	"math"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

// logScaling describes the derivatives at the start.
func (r *run) logScaling() {
	if r.ledger.log != nil {
		r.ledger.log.Scaling(r.form.derivativeSizes())
	}
}

// logFinalScaling describes them at the last iterate.
func (r *run) logFinalScaling(result *nlp.Result) {
	const manySteps = 100 // beside which one more Hessian costs nothing
	f := r.form
	if f.moveTo(r.x); f.differentiate() != nil {
		return
	}
	event := f.derivativeSizes()
	event.Iteration = result.Iterations
	if len(f.rows) == 0 && (failed(result) || result.Iterations >= manySteps) {
		event.SmallestCurvature, event.LargestCurvature = f.curvatureSizes(r.x)
	}
	r.ledger.log.Scaling(event)
}

// derivativeSizes measures the first derivatives at the oracle's point.
func (f *form) derivativeSizes() solvelog.Scaling {
	gradient, columns, rows := make([]float64, len(f.free)), make([]float64, len(f.free)), make([]float64, len(f.rows))
	gather(gradient, f.at.Gradient, f.free)
	for k := range f.jacobian.Len() - len(f.slackRows) {
		i, j, size := f.jacobian.Row[k], f.jacobian.Col[k], math.Abs(f.userEntry(k))
		rows[i], columns[j] = max(rows[i], size), max(columns[j], size)
	}
	event := solvelog.Scaling{ObjectiveScale: math.Abs(f.objectiveScale)}
	_, event.LargestGradient = extremes(gradient, f.name)
	event.SmallestRow, event.LargestRow = extremes(rows, f.rowName)
	event.SmallestVariable, event.LargestVariable = extremes(columns, f.name)
	return event
}

// curvatureSizes measures the diagonal of the Hessian of a problem without rows.
func (f *form) curvatureSizes(x []float64) (least, most solvelog.Named) {
	h, diagonal := make([]float64, f.hessian.Len()), make([]float64, len(f.free))
	if f.Hessian(h, x, 1/f.objectiveScale, nil) != nil {
		return least, most
	}
	for k, j := range f.hessian.Col {
		if f.hessian.Row[k] == j {
			diagonal[j] += h[k]
		}
	}
	return extremes(diagonal, f.name)
}

// extremes returns the least and the greatest magnitude that is not 0.
func extremes(values []float64, name func(int) string) (least, most solvelog.Named) {
	size, at := largest(values)
	most = solvelog.Named{Name: name(at), Value: size}
	for k, v := range values {
		if a := math.Abs(v); a > 0 && a < size {
			size, at = a, k
		}
	}
	return solvelog.Named{Name: name(at), Value: size}, most
}
