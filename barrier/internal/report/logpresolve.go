package report

import (
	"context"
	"math"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

// Presolve keeps the indices of the user's variables and rows, but moves bounds
// between them and adds its own. The log speaks of them as the user wrote them.

// original returns the user's description if presolve has changed it, or nil.
func (l *Ledger) original(s *Subject) *nlp.Description {
	if !l.trail.presolved {
		return nil
	}
	d, err := s.Problem.Describe()
	if err != nil {
		return nil
	}
	return &d
}

// originalConflict looks for a conflict among the user's own bounds.
func (s *Subject) originalConflict(ctx context.Context, d *nlp.Description, result *nlp.Result) []solvelog.Bound {
	evaluator, err := s.Problem.NewEvaluator(1)
	if err != nil {
		return nil
	}
	n, m := d.Size()
	p := newProbe(ctx, d, evaluator, result.X[:n], nil)
	if p.at = p.derivatives(p.x); p.at == nil {
		return nil
	}
	return p.conflict(result.C[:m], result.Status == nlp.Infeasible)
}

// mergedEqualities names an equality that presolve has merged into another, and
// that other, with weights that make their gradients cancel.
func (p *probe) mergedEqualities(original *nlp.Description) []solvelog.Named {
	var kept, dropped []int
	for i, lower := range original.RowLower {
		switch {
		case lower != original.RowUpper[i]:
		case math.IsInf(p.d.RowLower[i], 0):
			dropped = append(dropped, i)
		default:
			kept = append(kept, i)
		}
	}
	if dropped == nil {
		return nil
	}
	// Parallel gradients have the same ratio of their slopes along two directions.
	first, second := make([]float64, len(p.x)), make([]float64, len(p.x))
	for j := range p.x {
		if p.d.Lower[j] < p.d.Upper[j] {
			first[j], second[j] = irregular(2*j), irregular(2*j+1)
		}
	}
	a, _ := p.slopes(first)
	b, _ := p.slopes(second)
	twins := map[float32][]int{}
	for _, i := range kept {
		twins[float32(a[i]/b[i])] = append(twins[float32(a[i]/b[i])], i)
	}
	for _, i := range dropped {
		for _, k := range twins[float32(a[i]/b[i])] {
			if math.Abs(a[i]*b[k]-a[k]*b[i]) < 1e-13*math.Abs(a[i]*b[k]) {
				return []solvelog.Named{{Name: p.d.RowName(i), Value: 1}, {Name: p.d.RowName(k), Value: -a[i] / a[k]}}
			}
		}
	}
	return nil
}
