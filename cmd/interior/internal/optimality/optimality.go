// Package optimality measures a result by the three norms that Ipopt reports,
// from the problem and the result alone.
package optimality

import (
	"math"

	"github.com/interior/interior/nlp"
)

// Errors are the largest entries of the optimality conditions' residuals.
type Errors struct {
	// Stationarity is that of g + J'y - zL + zU, and of the multipliers that push
	// from a side which has no bound.
	Stationarity float64
	// Violation is that of the rows, and BoundViolation that of the variables.
	Violation, BoundViolation float64
	// Complementarity is that of a multiplier times the distance to its bound.
	Complementarity float64
}

// Overall returns the largest of the errors.
func (e Errors) Overall() float64 {
	return max(e.Stationarity, e.Violation, e.BoundViolation, e.Complementarity)
}

// Measure returns the errors of r in the model's own units, and relative to the
// sizes that [nlp.Residuals] uses. It evaluates the first derivatives once.
func Measure(p nlp.Problem, r *nlp.Result) (absolute, relative Errors, err error) {
	if math.IsNaN(r.Objective) { // The solve may have ended before p was compiled.
		return absolute, relative, nlp.ErrUndefined
	}
	d, err := p.Describe()
	if err != nil {
		return absolute, relative, err
	}
	lagrangian, scale, err := lagrangianGradient(p, d, r)
	if err != nil {
		return absolute, relative, err
	}
	for j, x := range r.X {
		absolute.Stationarity = max(absolute.Stationarity, math.Abs(lagrangian[j]-r.ZLower[j]+r.ZUpper[j]))
		outside := absolute.addBounds(x, d.Lower[j], d.Upper[j], r.ZLower[j], r.ZUpper[j])
		absolute.BoundViolation = max(absolute.BoundViolation, outside)
		relative.BoundViolation = max(relative.BoundViolation, outside/max(1, math.Abs(x)))
	}
	for i, c := range r.C {
		outside := absolute.addBounds(c, d.RowLower[i], d.RowUpper[i], max(0, -r.Y[i]), max(0, r.Y[i]))
		absolute.Violation = max(absolute.Violation, outside)
		relative.Violation = max(relative.Violation, outside/max(1, math.Abs(c)))
	}
	relative.Stationarity, relative.Complementarity = absolute.Stationarity/scale, absolute.Complementarity/scale
	return absolute, relative, nil
}

// lagrangianGradient returns g + J'y, and the largest of 1 and its terms.
func lagrangianGradient(p nlp.Problem, d nlp.Description, r *nlp.Result) (sum []float64, scale float64, err error) {
	evaluator, err := p.NewEvaluator(1)
	if err != nil {
		return nil, 0, err
	}
	sum, jacobian := make([]float64, len(r.X)), make([]float64, d.Jacobian.Len())
	if err := evaluator.Derivatives(sum, jacobian, r.X); err != nil {
		return nil, 0, err
	}
	scale = 1
	for j, g := range sum {
		if d.Maximize {
			sum[j] = -g
		}
		scale = max(scale, math.Abs(g))
	}
	for k, v := range jacobian {
		term := r.Y[d.Jacobian.Row[k]] * v
		sum[d.Jacobian.Col[k]] += term
		scale = max(scale, math.Abs(term))
	}
	return sum, scale, nil
}

// addBounds takes in the multipliers of a variable or row whose value is v, and
// returns how far v lies outside its bounds.
func (e *Errors) addBounds(v, lower, upper, zLower, zUpper float64) (outside float64) {
	if lower < upper {
		e.addSide(v-lower, zLower)
		e.addSide(upper-v, zUpper)
	}
	return max(0, lower-v, v-upper)
}

func (e *Errors) addSide(distance, z float64) {
	if math.IsInf(distance, 1) {
		e.Stationarity = max(e.Stationarity, z)
	} else {
		e.Complementarity = max(e.Complementarity, z*distance)
	}
}
