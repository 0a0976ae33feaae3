package bench

import (
	"cmp"
	"fmt"
	"slices"
)

// Outcome is the benchmark's verdict on a run.
type Outcome string

// The ways in which a run ends.
const (
	// Solved: the solver claimed a solution, and its x and y pass the check.
	Solved Outcome = "solved"
	// Unconfirmed: the solver said "optimal", but its x and y fail the check.
	Unconfirmed Outcome = "unconfirmed"
	// Unsolved: the solver gave up, was late, or found the problem infeasible or
	// unbounded.
	Unsolved Outcome = "unsolved"
	// Failed: the problem could not be read, or the solver returned an error.
	Failed Outcome = "failed"
	// Crashed: the solver or the problem panicked.
	Crashed Outcome = "crashed"
	// Hung: the run went on well past its time limit, and was abandoned.
	Hung Outcome = "hung"
)

func (o Outcome) valid() bool {
	return slices.Contains([]Outcome{Solved, Unconfirmed, Unsolved, Failed, Crashed, Hung}, o)
}

// Record is the result of one solver on one problem.
type Record struct {
	Problem string `json:"problem"`
	Solver  string `json:"solver"`
	// Setup is the solver's [Solver.Setup] and the time limit.
	Setup     string `json:"setup"`
	Class     string `json:"class,omitempty"`
	Variables int    `json:"variables"`
	Rows      int    `json:"rows"`

	Outcome Outcome `json:"outcome"`
	// Status is the solver's own word, such as "optimal", if it gave one.
	Status string `json:"status,omitempty"`
	// Message says why a run is not solved.
	Message string `json:"message,omitempty"`
	// Check is nil if there is no point, or the functions are not finite at it.
	Check *Check `json:"check,omitempty"`

	// Iterations and Evaluations, of f and c, may be [UnknownCount].
	Iterations  int `json:"iterations"`
	Evaluations int `json:"evaluations"`
	// Seconds is the wall-clock time of the solver, reading the problem included.
	Seconds float64 `json:"seconds"`
}

// UnknownCount stands for a count that a solver does not report.
const UnknownCount = -1

// Check is what the benchmark found at a solver's x and y, on its own copy of
// the problem. [nlp.Residuals] defines the violation and the KKT error.
type Check struct {
	Objective float64 `json:"objective"`
	Violation float64 `json:"violation"`
	KKTError  float64 `json:"kkt_error"`
}

// pair tells one run of a benchmark from the others.
type pair struct{ problem, solver string }

func (r Record) pair() pair { return pair{r.Problem, r.Solver} }

// Merge joins the records of shards, or of benchmarks of different solvers. Of
// two records of one run it keeps the later. It orders them by problem and
// solver, and refuses records that give one solver's name to two setups.
func Merge(sets ...[]Record) ([]Record, error) {
	var merged []Record
	at, setups := map[pair]int{}, setups{}
	for _, r := range slices.Concat(sets...) {
		if err := setups.add(r.Solver, r.Setup); err != nil {
			return nil, err
		}
		if i, seen := at[r.pair()]; seen {
			merged[i] = r
			continue
		}
		at[r.pair()], merged = len(merged), append(merged, r)
	}
	slices.SortFunc(merged, func(a, b Record) int {
		return cmp.Or(cmp.Compare(a.Problem, b.Problem), cmp.Compare(a.Solver, b.Solver))
	})
	return merged, nil
}

// setups gives each solver's setup by its name.
type setups map[string]string

func (s setups) add(solver, setup string) error {
	if other, seen := s[solver]; seen && other != setup {
		return fmt.Errorf("the solver %q has two setups, %q and %q; use another name or another results file", solver, other, setup)
	}
	s[solver] = setup
	return nil
}
