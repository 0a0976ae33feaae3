package bench

import (
	"fmt"
	"maps"
	"math"
	"slices"
)

// Metric is a measure of what a run cost.
type Metric int

// The measures by which solvers are compared.
const (
	Iterations Metric = iota
	Evaluations
	Seconds
)

// String returns "iterations", "evaluations" or "seconds".
func (m Metric) String() string {
	switch m {
	case Iterations:
		return "iterations"
	case Evaluations:
		return "evaluations"
	case Seconds:
		return "seconds"
	}
	return fmt.Sprintf("metric(%d)", int(m))
}

// cost is never 0, so that costs have ratios and logarithms: a count of 0 is
// taken as 1, and a time as at least a microsecond. It is NaN if unknown.
func (m Metric) cost(r Record) float64 {
	count := r.Iterations
	switch m {
	case Seconds:
		return max(r.Seconds, 1e-6)
	case Evaluations:
		count = r.Evaluations
	}
	if count == UnknownCount {
		return math.NaN()
	}
	return float64(max(count, 1))
}

// grid holds records by solver and problem.
type grid struct {
	problems, solvers []string // sorted
	records           map[pair]Record
}

func newGrid(records []Record) grid {
	g := grid{records: map[pair]Record{}}
	problems, solvers := map[string]bool{}, map[string]bool{}
	for _, r := range records {
		g.records[r.pair()], problems[r.Problem], solvers[r.Solver] = r, true, true
	}
	g.problems, g.solvers = slices.Sorted(maps.Keys(problems)), slices.Sorted(maps.Keys(solvers))
	return g
}

// common returns the problems for which every solver has a record that passes.
func (g grid) common(passes func(Record) bool) (problems []string) {
	for _, problem := range g.problems {
		if !slices.ContainsFunc(g.solvers, func(solver string) bool {
			r, ok := g.records[pair{problem, solver}]
			return !ok || !passes(r)
		}) {
			problems = append(problems, problem)
		}
	}
	return problems
}

// Summary is one solver's totals.
type Summary struct {
	Solver   string
	Runs     int
	Outcomes map[Outcome]int
	// Common is the number of problems that every solver solved. The costs are
	// geometric means over those, and NaN if there are none or a cost is unknown.
	Common                           int
	Iterations, Evaluations, Seconds float64
}

// Summarize returns the totals of each solver, in the order of their names.
func Summarize(records []Record) []Summary {
	g := newGrid(records)
	common := g.common(func(r Record) bool { return r.Outcome == Solved })
	summaries := make([]Summary, len(g.solvers))
	for i, solver := range g.solvers {
		mean := func(m Metric) float64 {
			sum := 0.0
			for _, problem := range common {
				sum += math.Log(m.cost(g.records[pair{problem, solver}]))
			}
			return math.Exp(sum / float64(len(common)))
		}
		s := Summary{
			Solver: solver, Outcomes: map[Outcome]int{}, Common: len(common),
			Iterations: mean(Iterations), Evaluations: mean(Evaluations), Seconds: mean(Seconds),
		}
		for _, problem := range g.problems {
			if r, ok := g.records[pair{problem, solver}]; ok {
				s.Runs++
				s.Outcomes[r.Outcome]++
			}
		}
		summaries[i] = s
	}
	return summaries
}
