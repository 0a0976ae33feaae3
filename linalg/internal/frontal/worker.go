package frontal

import (
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/internal/symbolic"
)

// worker is one thread's scratch space.
type worker struct {
	*LDL
	part  *part
	front front
	stack []float64 // contribution blocks that wait for a front of the same part

	places []int32
	runs   []run
	local  []float64 // one value for each row of a front

	_ [64]byte // keeps two workers out of one cache line
}

const (
	// frontsPerCheck is how many small fronts pass between looks at the context.
	frontsPerCheck = 64
	// tolerableDelays is the number of rows by which delays may swell any front.
	// They may also double it.
	tolerableDelays = 300
)

func (l *LDL) factorBranch(member, item int) { l.workers[member].factorPart(l.queue[item]) }

// factorPart factors the fronts of one part, up to the first of any part that stops.
func (w *worker) factorPart(number int32) {
	p := &w.parts[number]
	p.values, p.index, p.blocks = p.values[:0], p.index[:0], p.blocks[:0]
	p.inertia, p.stop, p.firstDoubt = linalg.Inertia{}, running, never
	w.part, w.stack = p, w.stack[:0]
	w.front.prepare(w.LDL, number == trunk)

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
	delayed, negatives := w.weakSingletons(f), 0
	for c := w.tree.Fronts[f].Child; c != symbolic.None; c = w.tree.Fronts[c].Sibling {
		delayed += int(w.fronts[c].summed - w.fronts[c].pivots)
		negatives += int(w.fronts[c].negatives)
	}
	if pivots, border := w.tree.Size(f); delayed > pivots+border+tolerableDelays {
		return swollen
	}
	w.assemble(f, delayed)

	stop := w.front.eliminate()
	if w.front.doubtful {
		w.part.firstDoubt = min(w.part.firstDoubt, f)
	}
	if stop != running {
		return stop
	}
	w.part.inertia.Positive += w.front.inertia.Positive
	w.part.inertia.Negative += w.front.inertia.Negative
	// The subtree's variables appear in no other rows of A than those counted.
	// With more negative pivots than that, W is indefinite on the null space.
	negatives += w.front.inertia.Negative
	if negatives > int(w.tree.Fronts[f].Rows) {
		return curved
	}
	w.fronts[f].negatives = int32(negatives)
	return w.store(f)
}

// store moves the front's results to the factor and its contribution block to
// where the parent will look.
func (w *worker) store(f int) reason {
	p, front, state := w.part, &w.front, &w.fronts[f]
	size := factorLen(front.pivots, front.size)
	if len(p.values)+size > cap(p.values) && !w.growFactor(size) {
		return tooLarge
	}
	state.pivots, state.summed, state.index = int32(front.pivots), int32(front.summed), int32(len(p.index))
	p.index = append(p.index, front.index...)
	front.packFactor(extend(&p.values, size))

	if parent := w.tree.Fronts[f].Parent; parent != symbolic.None {
		blocks := &w.stack
		if w.fronts[parent].part != state.part {
			blocks = &p.blocks
		}
		state.block = len(*blocks)
		front.packBlock(extend(blocks, blockLen(front.size-front.pivots)))
	}
	return running
}

// growFactor makes room for at least size more values, if the limit allows.
func (w *worker) growFactor(size int) bool {
	p := w.part
	extra := size + cap(p.values)/4
	if w.pass.bytes.Add(8*int64(extra)) > w.maxBytes {
		w.pass.bytes.Add(-8 * int64(extra))
		p.refused = w.maxBytes + 8*int64(extra) - min(w.maxBytes, w.pass.bytes.Load())
		return false
	}
	p.values = append(make([]float64, 0, cap(p.values)+extra), p.values...)
	return true
}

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
