package frontal

import (
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/internal/kernel"
	"github.com/interior/interior/linalg/internal/symbolic"
)

// worker is one thread's scratch space.
type worker struct {
	*LDL
	part  *part
	small smallFront
	large largeFront

	*scratch      // for the part at hand
	branchScratch scratch

	tally       tally   // of the front at hand
	rows        []int32 // the positions of its fully summed rows
	places      []int32
	local, sums []float64    // one value for each row of a front
	vector      kernel.Local // the same for a solve with a small front

	_ [64]byte // keeps two workers out of one cache line
}

const (
	// frontsPerCheck is how many small fronts pass between looks at the context.
	frontsPerCheck = 64
	// tolerableDelays is the number of rows by which delays may swell any front.
	// They may also double it.
	tolerableDelays = 300
)

func (l *LDL) factorBranch(member, item int) {
	l.load(l.queue[item])
	l.workers[member].factorPart(l.queue[item])
}

// factorPart factors the fronts of one part, up to the first of any part that stops.
func (w *worker) factorPart(number int32) {
	p := &w.parts[number]
	p.reset()
	p.delayed, p.blocks = p.delayed[:0], p.blocks[:0]
	p.inertia, p.stop, p.firstDoubt = linalg.Inertia{}, running, never
	if w.scratch = &w.branchScratch; number == trunk {
		w.scratch = &w.trunkScratch
	}
	w.part, w.stack = p, w.stack[:0]
	w.small.prepare(w)
	w.large.prepare(w, number == trunk)

	for f, done := p.first, 0; f < p.end && int64(f) < w.pass.stopAt.Load(); f++ {
		if other := w.fronts[f].part; other != number {
			f = w.parts[other].end - 1
			continue
		}
		if done++; done%frontsPerCheck == 0 && w.pass.ctx.Err() != nil {
			p.stop = canceled
		} else {
			p.stop = w.factorFront(f)
		}
		if p.stop != running {
			p.stoppedAt = f
			w.pass.stop(int64(f))
			return
		}
	}
}

// stop ends the factorization at front f, unless it ends earlier.
func (p *pass) stop(f int64) {
	for at := p.stopAt.Load(); f < at && !p.stopAt.CompareAndSwap(at, f); {
		at = p.stopAt.Load()
	}
}

func (w *worker) factorFront(f int) reason {
	state, p := &w.fronts[f], w.part
	taken, negatives := w.weakSingletons(f), int32(0)
	for c := w.tree.Fronts[f].Child; c != symbolic.None; c = w.tree.Fronts[c].Sibling {
		taken += int(w.fronts[c].delayed)
		negatives += w.fronts[c].negatives
	}
	pivots, border := w.tree.Size(f)
	if taken > pivots+border+tolerableDelays {
		return swollen
	}
	summed, size := taken+pivots, taken+pivots+border
	if !w.makeRoom(factorLen(summed, size)) {
		return tooLarge
	}

	var front front = &w.large
	if size <= kernel.SmallLimit() {
		front = &w.small
	}
	w.assemble(front, f, taken)
	w.tally, state.delayedAt = tally{}, int32(len(p.delayed))
	rules := w.rules(f, taken, negatives)
	stop := front.eliminate(f, rules)
	if w.tally.doubtful {
		p.firstDoubt = min(p.firstDoubt, f)
	}
	if stop != running {
		return stop
	}
	p.inertia.Positive += w.tally.Positive
	p.inertia.Negative += w.tally.Negative
	state.delayed, state.negatives = int32(len(p.delayed))-state.delayedAt, negatives+int32(w.tally.Negative)
	if w.tally.Negative > rules.negatives {
		return curved
	}
	return w.passOn(front, f, int(state.delayed)+border)
}

// passOn leaves the contribution block of front f where its parent will look.
func (w *worker) passOn(front front, f, rows int) reason {
	state, parent := &w.fronts[f], w.tree.Fronts[f].Parent
	if parent == symbolic.None {
		if rows > 0 {
			return singular // any regular matrix has a pivot that passes the threshold
		}
		return running
	}
	blocks := &w.stack
	if w.fronts[parent].part != state.part {
		blocks = &w.part.blocks
	}
	state.block = len(*blocks)
	front.packBlock(extend(blocks, blockLen(rows)))
	return running
}

// front is a dense symmetric matrix of which the first rows are fully summed,
// and so are candidates for pivots.
type front interface {
	// reset makes it a diagonal matrix, with zeros after the fully summed rows. It
	// returns what has been subtracted from each row so far: see [kkt.Negligible].
	reset(diagonal []float64, size int) (subtracted []float64)
	// addEntry adds v to an entry below the diagonal.
	addEntry(i, j int, v float64)
	// addEntries adds entries of the tree to the rows and columns from first on,
	// which have the given scales. It leaves their values scaled.
	addEntries(first int, e entries, scale []float64)
	// addBlock adds a contribution block to the given rows and columns.
	addBlock(block []float64, places []int32)
	// eliminate appends to the part's factor the pivots that the rules allow,
	// and to its delayed rows the others. The front has number f.
	eliminate(f int, r rules) reason
	// packBlock writes the contribution block.
	packBlock(dst []float64)
}

// blockLen returns the length of a contribution block. It starts with what has been
// subtracted from its diagonal, and its columns follow from the diagonal down.
func blockLen(rows int) int { return rows + symbolic.Triangle(rows) }

// extend lengthens *s by n elements of any value, and returns them.
func extend(s *[]float64, n int) []float64 {
	at := len(*s)
	if at+n > cap(*s) {
		*s = append(make([]float64, 0, 2*(at+n)), *s...)
	}
	*s = (*s)[:at+n]
	return (*s)[at:]
}

// resize gives *s the length n, and keeps none of its values.
func resize[T int32 | float64](s *[]T, n int) []T {
	if n > cap(*s) {
		*s = make([]T, n, max(n+n/8, 2*cap(*s)))
	}
	*s = (*s)[:n]
	return *s
}
