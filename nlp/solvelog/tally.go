package solvelog

import (
	"slices"
	"time"
)

// SubproblemSummary describes one subproblem, or the last of very many.
type SubproblemSummary struct {
	Index int `json:"index"`
	// Through is the index of the last subproblem that the entry covers. It is
	// Index but in the 1,000th entry, which takes in all that follow.
	Through    int    `json:"through"`
	Phase      Phase  `json:"phase"`
	Mu         Number `json:"mu"` // of its last step
	Iterations int    `json:"iterations"`
	Error      Number `json:"error"` // after its last step; NaN if it took none
	Seconds    Number `json:"seconds"`
}

// Extra sums up one of an inner solver's own figures: see [Step].
type Extra struct {
	Name  string `json:"name"`
	Least Number `json:"least"`
	Most  Number `json:"most"`
	Last  Number `json:"last"`
}

const (
	maxSubproblems = 1000
	maxExtras      = 16
)

// tally counts a solve's steps as they pass.
type tally struct {
	main        int
	restoration int
	subproblems []SubproblemSummary
	extras      []Extra
	elapsed     time.Duration // at the latest step
}

// begin returns the entry of a subproblem, which it opens if need be.
func (t *tally) begin(index int, phase Phase, mu float64) *SubproblemSummary {
	n := len(t.subproblems)
	if n == 0 || t.subproblems[n-1].Through != index && n < maxSubproblems {
		t.subproblems = append(t.subproblems, SubproblemSummary{Index: index, Phase: phase, Mu: Number(mu), Error: unknown()})
	}
	entry := &t.subproblems[len(t.subproblems)-1]
	entry.Through = index
	return entry
}

func (t *tally) count(e *Step) {
	spent := e.Times.Total - t.elapsed
	t.elapsed = e.Times.Total
	for _, figure := range e.Extra {
		if figure.Name != "" {
			t.countExtra(figure.Name, Number(figure.Value))
		}
	}
	if e.Iteration == 0 {
		return
	}
	if e.Phase == Restoration {
		t.restoration++
	} else {
		t.main++
	}
	entry := t.begin(e.Subproblem, e.Phase, e.Mu)
	entry.Iterations++
	entry.Mu, entry.Error = Number(e.Mu), Number(e.Error)
	entry.Seconds += Number(spent.Seconds())
}

func (t *tally) countExtra(name string, v Number) {
	if i := slices.IndexFunc(t.extras, func(e Extra) bool { return e.Name == name }); i >= 0 {
		t.extras[i] = Extra{name, min(t.extras[i].Least, v), max(t.extras[i].Most, v), v}
	} else if len(t.extras) < maxExtras {
		t.extras = append(t.extras, Extra{name, v, v, v})
	}
}
