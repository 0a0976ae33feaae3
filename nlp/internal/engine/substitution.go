package engine

import (
	"slices"

	"github.com/interior/interior/nlp"
)

// addedRow is the summand Weight (c - Target) of an objective, for the row c. It is
// a type without a name so that a solver can spell it.
type addedRow = struct {
	Row            int32
	Weight, Target float64
}

// whole evaluates a problem with the added rows, if any, in its objective.
type whole struct {
	*evaluator
	*structure
}

// WithObjective returns an evaluator whose objective has the given rows added to
// it. It shares this one's workspace, and serves until the next call. For the same
// rows and weights it is the same evaluator.
func (s *structure) WithObjective(rows []addedRow) nlp.Evaluator {
	alike := func(a, b addedRow) bool { return a.Row == b.Row && a.Weight == b.Weight }
	if s.sibling == nil || !slices.EqualFunc(s.sibling.added, rows, alike) {
		s.sibling = &structure{own: s.own, survey: s.survey, firstOrder: s.firstOrder, maximize: s.maximize, addedY: make([]float64, s.own.m)}
	}
	s.sibling.added = append(s.sibling.added[:0], rows...)
	return s.sibling.offer()
}

// Values implements [nlp.Evaluator].
func (s whole) Values(c, x []float64) (float64, error) {
	f, err := s.evaluator.Values(c, x)
	if err != nil {
		return f, err
	}
	for _, row := range s.added {
		f += row.Weight * (c[row.Row] - row.Target)
	}
	return f, nil
}

// Derivatives implements [nlp.Evaluator].
func (s whole) Derivatives(g, jac, x []float64) error {
	if err := s.evaluator.Derivatives(g, jac, x); err != nil {
		return err
	}
	pattern := &s.jacobian.pattern
	for _, row := range s.added {
		k, _ := slices.BinarySearch(pattern.Row, row.Row)
		for ; k < len(jac) && pattern.Row[k] == row.Row; k++ {
			g[pattern.Col[k]] += row.Weight * jac[k]
		}
	}
	return nil
}

// weighed returns y with the added rows' share of sigma. One of the wrong length
// is left for the evaluator to refuse.
func (s whole) weighed(sigma float64, y []float64) []float64 {
	if len(s.added) == 0 || len(y) != s.m {
		return y
	}
	copy(s.addedY, y)
	for _, row := range s.added {
		s.addedY[row.Row] += sigma * row.Weight
	}
	return s.addedY
}

// Hessian implements [nlp.HessianEvaluator].
func (s whole) Hessian(h, x []float64, sigma float64, y []float64) error {
	return s.evaluator.Hessian(h, x, sigma, s.weighed(sigma, y))
}

// ParameterDerivatives implements [nlp.ParameterEvaluator].
func (s whole) ParameterDerivatives(dgrad, dc, x []float64, sigma float64, y []float64, p nlp.Parameter) (float64, error) {
	df, err := s.evaluator.ParameterDerivatives(dgrad, dc, x, sigma, s.weighed(sigma, y), p)
	if err != nil {
		return df, err
	}
	for _, row := range s.added {
		df += row.Weight * dc[row.Row]
	}
	return df, nil
}

// SumOfSquares implements [nlp.GaussNewtonEvaluator].
func (s whole) SumOfSquares() bool { return s.objectiveSquares.find(s.evaluator, s.added) }

// GaussNewton implements [nlp.GaussNewtonEvaluator].
func (s whole) GaussNewton(h, x []float64, sigma float64, y []float64) error {
	if !s.SumOfSquares() {
		return s.Hessian(h, x, sigma, y)
	}
	return s.curvature(s.objectiveSquares.terms, h, x, sigma, y)
}
