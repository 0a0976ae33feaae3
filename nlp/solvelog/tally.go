package solvelog

import "time"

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

const maxSubproblems = 1000

// tally counts a solve's steps as they pass.
type tally struct {
	main        int
	restoration int
	subproblems []SubproblemSummary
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
