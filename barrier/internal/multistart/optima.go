package multistart

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/interior/interior/barrier/internal/termination"
	"github.com/interior/interior/barrier/internal/vector"
	"github.com/interior/interior/nlp"
)

const (
	// samePoint is the relative distance under which two optima are one.
	samePoint = 1e-4
	// sameLevel is the relative difference under which two objectives are equal.
	sameLevel = 1e-6
)

// optima returns the distinct optima among the results, best first.
func (m *search) optima() ([]*nlp.Result, error) {
	solved := slices.DeleteFunc(slices.Clone(m.results), func(r *nlp.Result) bool { return r == nil || !r.Status.Solved() })
	if len(solved) == 0 {
		return nil, m.noOptimum()
	}
	slices.SortStableFunc(solved, func(a, b *nlp.Result) int { return cmp.Compare(m.cost(a.Objective), m.cost(b.Objective)) })
	evaluator, err := m.problem.NewEvaluator(1)
	if err != nil {
		return nil, fmt.Errorf("barrier: %w", err)
	}
	var optima []*nlp.Result
	for _, r := range solved {
		if !slices.ContainsFunc(optima, func(known *nlp.Result) bool { return m.near(known.X, r.X) || m.joined(evaluator, known, r) }) {
			optima = append(optima, r)
		}
	}
	return optima, nil
}

func (m *search) noOptimum() error {
	if m.results[0] == nil {
		return nil // The search was cut short, which has an error of its own.
	}
	return fmt.Errorf("barrier: none of the %d starts led to an optimum. From the problem's own: %s", len(m.results), m.results[0].Message)
}

func (m *search) cost(objective float64) float64 {
	if m.description.Maximize {
		return -objective
	}
	return objective
}

// near measures each variable by its size, or by its range if that is less.
func (m *search) near(a, b []float64) bool {
	d := &m.description
	for j := range a {
		if math.Abs(a[j]-b[j]) > samePoint*min(max(1, math.Abs(a[j])), d.Upper[j]-d.Lower[j]) {
			return false
		}
	}
	return true
}

// joined reports whether two optima lie on one flat floor, on which each solve
// stops somewhere else: they are level, and neither a rise nor a violated row
// lies between them.
func (m *search) joined(evaluator nlp.Evaluator, better, worse *nlp.Result) bool {
	size := max(1, math.Abs(worse.Objective))
	if math.Abs(worse.Objective-better.Objective) > sameLevel*size {
		return false
	}
	d := &m.description
	x, c := make([]float64, len(worse.X)), make([]float64, len(worse.C))
	// No round shares, which would meet the other optima of a periodic function.
	for _, share := range [...]float64{0.1459, 0.382, 0.618, 0.8541} {
		for j, from := range better.X {
			x[j] = vector.Clamp(from+share*(worse.X[j]-from), d.Lower[j], d.Upper[j])
		}
		f, err := evaluator.Values(c, x)
		if err != nil || !(m.cost(f)-m.cost(worse.Objective) <= 100*vector.Epsilon*size) {
			return false
		}
		for i, v := range c {
			if !(max(d.RowLower[i]-v, v-d.RowUpper[i]) <= termination.PromisedViolation*max(1, math.Abs(v))) {
				return false
			}
		}
	}
	return true
}
