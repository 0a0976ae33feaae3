package report

import (
	"math"
	"slices"

	"github.com/interior/interior/barrier/internal/vector"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

// LogScaling describes the derivatives at the start, given their evaluation.
func (l *Ledger) LogScaling(s *Subject, at *nlp.Evaluation) { l.log.Scaling(s.derivativeSizes(at)) }

// logFinalScaling describes them at the result.
func (l *Ledger) logFinalScaling(s *Subject, result *nlp.Result, at *nlp.Evaluation) {
	const manySteps = 100 // beside which one more Hessian costs nothing
	event := s.derivativeSizes(at)
	event.Iteration = result.Iterations
	if len(s.Rows) == 0 && (failed(result) || result.Iterations >= manySteps) {
		event.SmallestCurvature, event.LargestCurvature = s.curvatureSizes(result.X)
	}
	l.log.Scaling(event)
}

func (s *Subject) derivatives(x []float64) (*nlp.Evaluation, error) {
	at := &nlp.Evaluation{Gradient: make([]float64, len(x)), Jacobian: make([]float64, s.Description.Jacobian.Len())}
	return at, s.Evaluator.Derivatives(at.Gradient, at.Jacobian, x)
}

// derivativeSizes measures the first derivatives by the free variables.
func (s *Subject) derivativeSizes(at *nlp.Evaluation) solvelog.Scaling {
	d := s.Description
	n, m := d.Size()
	free, kept := marked(s.Free, n), marked(s.Rows, m)
	gradient, columns, rows := make([]float64, n), make([]float64, n), make([]float64, m)
	for _, j := range s.Free {
		gradient[j] = at.Gradient[j]
	}
	for k, entry := range at.Jacobian {
		if i, j, size := d.Jacobian.Row[k], d.Jacobian.Col[k], math.Abs(entry); kept[i] && free[j] {
			rows[i], columns[j] = max(rows[i], size), max(columns[j], size)
		}
	}
	event := solvelog.Scaling{ObjectiveScale: 1 / s.ObjectiveUnit}
	event.SmallestVariableUnit, event.LargestVariableUnit = extremeUnits(s.VariableUnits, d.VariableName)
	event.SmallestRowUnit, event.LargestRowUnit = extremeUnits(s.RowUnits, d.RowName)
	_, event.LargestGradient = extremes(gradient, d.VariableName)
	event.SmallestRow, event.LargestRow = extremes(rows, d.RowName)
	event.SmallestVariable, event.LargestVariable = extremes(columns, d.VariableName)
	return event
}

func marked(indices []int32, size int) []bool {
	marks := make([]bool, size)
	for _, k := range indices {
		marks[k] = true
	}
	return marks
}

// curvatureSizes measures the diagonal of the Hessian of a problem without rows.
func (s *Subject) curvatureSizes(x []float64) (least, most solvelog.Named) {
	d := s.Description
	n, m := d.Size()
	exact, ok := s.Evaluator.(nlp.HessianEvaluator)
	h, diagonal, free := make([]float64, d.Hessian.Len()), make([]float64, n), marked(s.Free, n)
	if !ok || s.HessianNonzeros == 0 || exact.Hessian(h, x, 1, make([]float64, m)) != nil {
		return least, most
	}
	for k, j := range d.Hessian.Col {
		if d.Hessian.Row[k] == j && free[j] {
			diagonal[j] += h[k]
		}
	}
	return extremes(diagonal, d.VariableName)
}

// extremes returns the least and the greatest magnitude that is not 0.
func extremes(values []float64, name func(int) string) (least, most solvelog.Named) {
	size, at := vector.Largest(values)
	if at < 0 {
		return least, most
	}
	most = solvelog.Named{Name: name(at), Value: size}
	for k, v := range values {
		if a := math.Abs(v); a > 0 && a < size {
			size, at = a, k
		}
	}
	return solvelog.Named{Name: name(at), Value: size}, most
}

// extremeUnits names none if all are 1.
func extremeUnits(units []float64, name func(int) string) (least, most solvelog.Named) {
	if !slices.ContainsFunc(units, func(unit float64) bool { return unit != 1 }) {
		return least, most
	}
	return extremes(units, name)
}
