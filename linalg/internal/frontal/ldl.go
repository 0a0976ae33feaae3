package frontal

import (
	"context"
	"fmt"
	"math"
	"sync/atomic"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/internal/kkt"
	"github.com/interior/interior/linalg/internal/symbolic"
	"github.com/interior/interior/linalg/internal/team"
)

// LDL factors matrices of one structure, for one goroutine at a time. Its vectors
// are equilibrated, and in the order of positions.
type LDL struct {
	structure linalg.Structure
	maxBytes  int64
	team      *team.Team
	sweepers  *team.Team // the team, if passes as short as a solve are worth its help

	tree    *symbolic.Tree // nil until the first Factor
	parts   []part         // the trunk, then the branches in postorder
	queue   []int32        // the branches, longest first
	fronts  []frontState
	workers []worker

	trunkScratch scratch

	equilibrator    kkt.Equilibrator
	scale, diagonal []float64
	values          []float64 // of the tree's entries
	condensed       []condensed

	pass pass
	solver
	loadJob, factorJob team.Job
}

// pass is what the threads of one factorization share.
type pass struct {
	ctx       context.Context
	matrix    linalg.Matrix
	diagonal  []float64 // unscaled: that of each variable, and then that of all rows
	threshold Threshold
	loading   span         // whose entries the team is fetching
	stopAt    atomic.Int64 // the first front known to end the factorization
	bytes     atomic.Int64 // in the parts' values
}

// frontState says where the latest factorization left a front's results.
type frontState struct {
	block     int // the offset of its contribution block
	part      int32
	delayed   int32 // the number of rows that it left to its parent
	delayedAt int32 // their offset in the part's list
	negatives int32 // negative pivots in the subtree
	children  int32
	frontFactor
}

// Threshold is the least ratio of a pivot to the rest of its column, and so the
// inverse of the largest entry of L. A definite matrix needs none.
type Threshold struct {
	// Usual holds where a delay costs little.
	Usual float64
	// Crowded holds in a front that has taken over many delayed rows, or whose
	// parent has so many children that it would.
	Crowded float64
}

// Outcome is what a factorization found.
type Outcome struct {
	Inertia linalg.Inertia
	// Swollen says that the factorization gave up, since delayed pivots had made
	// a front far larger than planned. The inertia is then that of a singular
	// matrix, as it truly is if the threshold was next to nothing.
	Swollen bool
	// Doubtful says that element growth may have cost a pivot its sign.
	Doubtful bool
}

// New returns an LDL for a structure that passes [kkt.CheckStructure]. It will
// refuse a factorization that needs more than maxBytes.
func New(s linalg.Structure, threads int, maxBytes int64) *LDL {
	l := &LDL{structure: s, maxBytes: maxBytes, team: team.New(threads)}
	l.loadJob, l.factorJob = l.loadShare, l.factorBranch
	l.forwardJob, l.backwardJob, l.keepJob = l.forwardBranch, l.backwardBranch, l.keepShare
	return l
}

// Wake calls the helpers for a solve or factorization that is about to come.
func (l *LDL) Wake() { l.sweepers.Call() }

// Rest dismisses the helpers that any other method may have left at hand.
func (l *LDL) Rest() { l.team.Dismiss() }

// Factor factors k, which must pass [kkt.CheckMatrix], with pivots that pass
// the threshold. It stops as soon as the inertia is known to be wrong.
// The first call also plans the factorization.
func (l *LDL) Factor(ctx context.Context, k linalg.Matrix, threshold Threshold) (Outcome, error) {
	if l.tree == nil {
		if err := l.plan(ctx, k); err != nil {
			return Outcome{}, err
		}
	}
	n, _ := l.structure.Size()
	l.pass.diagonal = l.x[:n+1] // no solve needs x or r now
	l.equilibrator.Equilibrate(l.pass.diagonal, l.structure, k, l.sweepers)
	l.pass.diagonal[n] = -k.DualShift
	l.pass.ctx, l.pass.matrix, l.pass.threshold = ctx, k, threshold
	l.pass.stopAt.Store(math.MaxInt64)
	l.load(trunk)
	l.team.Run(len(l.queue), l.factorJob)
	l.workers[0].factorPart(trunk)
	l.pass.ctx = nil
	if err := ctx.Err(); err != nil {
		return Outcome{}, err
	}
	return l.outcome()
}

func (l *LDL) plan(ctx context.Context, k linalg.Matrix) error {
	tree, err := symbolic.Analyze(ctx, l.structure, k.A, l.team.Size(), l.admit)
	if err != nil {
		return err
	}
	size := len(tree.Index)
	floats := make([]float64, 4*size+max(len(tree.Entries), 1))
	l.scale, l.diagonal, l.x, l.r = floats[:size], floats[size:2*size], floats[2*size:3*size], floats[3*size:4*size]
	l.values = floats[4*size:]
	l.tree, l.fronts = tree, make([]frontState, tree.Len())
	l.condensed = make([]condensed, len(tree.Singletons))
	for _, front := range tree.Fronts[:tree.Len()] {
		if front.Parent != symbolic.None {
			l.fronts[front.Parent].children++
		}
	}
	l.partition()
	return nil
}

func (l *LDL) admit(bytes float64) error {
	if bytes <= float64(l.maxBytes) {
		return nil
	}
	n, m := l.structure.Size()
	return kkt.TooLarge(fmt.Sprintf("the sparse factor of %d rows", n+m), bytes, l.maxBytes)
}

// outcome reports the first front in postorder that stopped, as one thread
// would, or else the count of all pivots.
func (l *LDL) outcome() (Outcome, error) {
	n, m := l.structure.Size()
	var total Outcome
	for i := range l.parts {
		p := &l.parts[i]
		if p.stop != running && int64(p.stoppedAt) == l.pass.stopAt.Load() {
			return l.stopped(p)
		}
		total.Inertia.Positive += p.inertia.Positive
		total.Inertia.Negative += p.inertia.Negative
		total.Doubtful = total.Doubtful || p.firstDoubt != never
	}
	total.Inertia = kkt.Plausible(total.Inertia, n)
	if total.Inertia.Negative > m {
		total.Inertia = linalg.Inertia{Negative: m + 1}
	}
	return total, nil
}

func (l *LDL) stopped(p *part) (Outcome, error) {
	_, m := l.structure.Size()
	o := Outcome{Inertia: linalg.Inertia{Zero: 1}, Swollen: p.stop == swollen}
	switch p.stop {
	case tooLarge:
		return Outcome{}, l.admit(float64(p.refused))
	case curved:
		o.Inertia = linalg.Inertia{Negative: m + 1}
	}
	for i := range l.parts {
		o.Doubtful = o.Doubtful || l.parts[i].firstDoubt <= p.stoppedAt
	}
	return o, nil
}

// Stats describes the latest factorization.
func (l *LDL) Stats() linalg.Stats {
	stats := linalg.Stats{Nonzeros: 2 * len(l.condensed)}
	for i := range l.parts {
		stats.Nonzeros += l.parts[i].nonzeros
		stats.Flops += l.parts[i].flops
		stats.Delayed += len(l.parts[i].delayed)
	}
	return stats
}
