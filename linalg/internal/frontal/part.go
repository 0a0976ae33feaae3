package frontal

import (
	"cmp"
	"math"
	"slices"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/internal/kernel"
	"github.com/interior/interior/linalg/internal/kkt"
	"github.com/interior/interior/linalg/internal/symbolic"
)

// part is a set of fronts that one thread takes in postorder, with their share
// of the factor. A branch is a run of whole subtrees, independent of other
// branches. The trunk is all the rest, and waits for them.
type part struct {
	first, end int // the trunk has the fronts of this range that no branch has
	cost       float64
	spans      []span // its positions, singletons included

	factor
	delayed []int32   // the positions of the rows that each front has delayed
	blocks  []float64 // the contribution blocks that wait for the trunk
	owed    []term    // what a branch's sweep has to add in the trunk
	norms   kkt.Norms // of its positions in the latest solve

	inertia    linalg.Inertia
	stop       reason
	stoppedAt  int
	firstDoubt int
	refused    int64 // the bytes in all that would have passed the limit

	_ [64]byte // keeps the parts of two threads out of one cache line
}

// span is a range of positions, and that of the entries in their columns.
type span struct {
	from, to             int
	firstEntry, endEntry int32
}

func (s span) of(v []float64) []float64 { return v[s.from:s.to] }

const (
	trunk = 0
	never = math.MaxInt

	// leastParallelCost is the time in nanoseconds below which waking a thread
	// costs more than it saves.
	leastParallelCost = 300e3
	// leastSharedSweep is the same for a pass over the matrix, in rows and entries.
	leastSharedSweep = 40_000
	// tolerableIdling is the share of their time that threads may wait for the
	// last branch.
	tolerableIdling = 0.08
)

// reason is why a factorization ended early.
type reason uint8

const (
	running reason = iota
	singular
	curved // the inertia will have too many negatives
	swollen
	tooLarge
	canceled
)

// partition divides the fronts among parts and allocates for them.
func (l *LDL) partition() {
	l.parts = append([]part{trunk: {end: l.tree.Len()}}, chooseBranches(l.tree, l.team.Size())...)
	for i := 1; i < len(l.parts); i++ {
		l.queue = append(l.queue, int32(i))
		for f := l.parts[i].first; f < l.parts[i].end; f++ {
			l.fronts[f].part = int32(i)
		}
	}
	slices.SortStableFunc(l.queue, func(a, b int32) int { return cmp.Compare(l.parts[b].cost, l.parts[a].cost) })
	l.findSpans()
	l.workers = make([]worker, l.team.Size())
	for i := range l.workers {
		l.workers[i].LDL = l
	}
	var ofBranch room
	for i := 1; i < len(l.parts); i++ {
		ofBranch = ofBranch.atLeast(l.reserve(i))
	}
	l.allocateScratch(l.reserve(trunk), ofBranch)
	l.ahead = kernel.AheadOf(int(l.pass.bytes.Load() / 8))
	if len(l.tree.Index)+len(l.tree.Entries) >= leastSharedSweep {
		l.sweepers = l.team
	}
}

// findSpans gives each part the positions of its fronts and of their singletons.
func (l *LDL) findSpans() {
	fronts, core := l.tree.Fronts, int(l.tree.Fronts[l.tree.Len()].First)
	give := func(p *part, first, end int) {
		for _, s := range [2]span{
			{int(fronts[first].First), int(fronts[end].First), fronts[first].Entry, fronts[end].Entry},
			{from: core + int(fronts[first].Singleton), to: core + int(fronts[end].Singleton)},
		} {
			if s.from < s.to {
				p.spans = append(p.spans, s)
			}
		}
	}
	passed := 0
	for i := 1; i < len(l.parts); i++ {
		p := &l.parts[i]
		give(&l.parts[trunk], passed, p.first)
		give(p, p.first, p.end)
		passed = p.end
	}
	give(&l.parts[trunk], passed, l.tree.Len())
}

// chooseBranches cuts the tree into ever smaller branches until the threads can
// share them evenly, and returns the cut that promises the least time.
func chooseBranches(t *symbolic.Tree, threads int) []part {
	if threads == 1 {
		return nil
	}
	below := make([]float64, t.Len()) // the cost of each subtree
	total := 0.0
	for f := range below {
		cost := t.Cost(f)
		below[f] += cost
		total += cost
		if p := t.Fronts[f].Parent; p != symbolic.None {
			below[p] += below[f]
		}
	}
	if total < leastParallelCost {
		return nil
	}
	var best []part
	bestTime := (1 - tolerableIdling) * total
	for limit := 1.1 * total / float64(threads); limit > total/float64(16*threads); limit *= 0.7 {
		branches := branchesWithin(t, below, limit)
		work, span := schedule(branches, threads)
		if time := span + total - work; time < bestTime {
			best, bestTime = branches, time
		}
		if work > total/2 && work >= (1-tolerableIdling)*span*float64(threads) {
			break
		}
	}
	return best
}

// branchesWithin returns the largest subtrees that cost at most limit. Small
// ones that adjoin share a branch, and crumbs are left to the trunk.
func branchesWithin(t *symbolic.Tree, below []float64, limit float64) []part {
	var branches []part
	start := 0 // the first front of the subtree being passed
	for f, cost := range below {
		if cost > limit {
			start = f + 1
			continue
		}
		if p := t.Fronts[f].Parent; p != symbolic.None && below[p] <= limit {
			continue
		}
		if last := len(branches) - 1; last >= 0 && branches[last].end == start && branches[last].cost+cost <= limit/4 {
			branches[last].end = f + 1
			branches[last].cost += cost
		} else {
			branches = append(dropCrumb(branches, limit), part{first: start, end: f + 1, cost: cost})
		}
		start = f + 1
	}
	return dropCrumb(branches, limit)
}

func dropCrumb(branches []part, limit float64) []part {
	if last := len(branches) - 1; last >= 0 && branches[last].cost < limit/256 {
		return branches[:last]
	}
	return branches
}

// schedule returns the branches' total cost, and the time that threads need for
// them when they take the longest first.
func schedule(branches []part, threads int) (work, span float64) {
	costs := make([]float64, len(branches))
	for i := range branches {
		costs[i] = branches[i].cost
	}
	slices.Sort(costs)
	loads := make([]float64, threads)
	for _, cost := range slices.Backward(costs) {
		loads[slices.Index(loads, slices.Min(loads))] += cost
		work += cost
	}
	return work, slices.Max(loads)
}
