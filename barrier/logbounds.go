package barrier

import (
	"math"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

// pressedBounds names the bounds that keep the violation from falling at the
// result's point, the hardest pressed first. With the violated rows they make up
// the conflict. A fixed variable's value counts as its bound.
func (f *form) pressedBounds(result *nlp.Result) []solvelog.Named {
	const onBound, unbalanced = 1e-4, 1e-2
	d := &f.description
	slope, gross := f.violationSlope(result)
	pressure := make([]float64, len(slope))
	bound := func(j int) float64 {
		if slope[j] > 0 {
			return d.Lower[j]
		}
		return d.Upper[j]
	}
	for j, v := range slope {
		size := max(1, math.Abs(result.X[j]))
		if math.Abs(v) > unbalanced*gross[j] && math.Abs(result.X[j]-bound(j)) <= onBound*size {
			pressure[j] = v * size
		}
	}
	var variables []int
	pressed := largestNamed(pressure, func(j int) string {
		variables = append(variables, j)
		return d.VariableName(j)
	}, namedInLog)
	for k, j := range variables {
		pressed[k].Value = bound(j)
	}
	return pressed
}

// violationSlope returns the gradient of what restoration minimizes, and the sum
// of the sizes of each entry's terms. Both are nil where it cannot be had.
func (f *form) violationSlope(result *nlp.Result) (slope, gross []float64) {
	d := &f.description
	n, m := d.Size()
	b := make(block, 3*n+m+d.Jacobian.Len())
	weight, jacobian := b.take(m), b.take(d.Jacobian.Len())
	if f.evaluator.Derivatives(b.take(n), jacobian, result.X) != nil {
		return nil, nil
	}
	for i, c := range result.C {
		weight[i] = c - clamp(c, d.RowLower[i], d.RowUpper[i])
	}
	for i, user := range f.rows {
		weight[user] *= f.rowScale[i] * f.rowScale[i]
	}
	slope, gross = b.take(n), b.take(n)
	for k, v := range jacobian {
		j, term := d.Jacobian.Col[k], weight[d.Jacobian.Row[k]]*v
		slope[j], gross[j] = slope[j]+term, gross[j]+math.Abs(term)
	}
	return slope, gross
}
