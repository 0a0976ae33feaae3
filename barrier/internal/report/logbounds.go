package report

import (
	"math"

	"github.com/interior/interior/barrier/internal/vector"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

// pressedBounds names the bounds that keep the violation from falling at the
// result's point, the hardest pressed first. With the violated rows they make up
// the conflict. A fixed variable's value counts as its bound.
func (s *Subject) pressedBounds(result *nlp.Result, at *nlp.Evaluation) []solvelog.Named {
	const onBound, unbalanced = 1e-4, 1e-2
	d := s.Description
	slope, gross := s.violationSlope(result, at.Jacobian)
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
// of the sizes of each entry's terms.
func (s *Subject) violationSlope(result *nlp.Result, jacobian []float64) (slope, gross []float64) {
	d := s.Description
	n, m := d.Size()
	b := make(vector.Block, 2*n+m)
	weight := b.Take(m)
	for i, c := range result.C {
		weight[i] = c - vector.Clamp(c, d.RowLower[i], d.RowUpper[i])
	}
	for i, unit := range s.RowUnits {
		weight[i] /= unit * unit
	}
	slope, gross = b.Take(n), b.Take(n)
	for k, v := range jacobian {
		j, term := d.Jacobian.Col[k], weight[d.Jacobian.Row[k]]*v
		slope[j], gross[j] = slope[j]+term, gross[j]+math.Abs(term)
	}
	return slope, gross
}
