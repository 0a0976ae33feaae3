package frontal

import (
	"github.com/interior/interior/linalg/internal/kernel"
	"github.com/interior/interior/linalg/internal/kkt"
	"github.com/interior/interior/linalg/internal/team"
)

// solver is the state of a solve, which needs a Factor that found the right inertia.
// An [LDL] is a [kkt.Refiner] that does all its work on a branch in two visits.
type solver struct {
	x, r []float64
	b    []float64 // the right-hand side, as the caller gave it
	dst  []float64
	aim  aim

	ahead kernel.Ahead

	forwardJob, backwardJob, keepJob team.Job
}

// cachedSpan is the length of vectors that stay in the cache from one pass to the next.
const cachedSpan = 1024

// aim is what a pair of sweeps is for.
type aim uint8

const (
	applying  aim = iota // x is to solve for b
	starting             // and r is to be its residual
	improving            // x is to gain the solution for r, and r to be the new residual
)

// ApplyInverse overwrites x with the factors' solution for x.
func (l *LDL) ApplyInverse(x []float64) {
	l.b = x
	l.solve(applying)
	l.Keep(x)
}

// Start implements [kkt.Refiner].
func (l *LDL) Start(b []float64) kkt.Norms {
	l.b = b
	return l.solve(starting)
}

// Improve implements [kkt.Refiner].
func (l *LDL) Improve() kkt.Norms { return l.solve(improving) }

// Keep implements [kkt.Refiner].
func (l *LDL) Keep(dst []float64) {
	l.dst = dst
	l.sweepers.Run(l.sweepers.Size(), l.keepJob)
}

func (l *LDL) keepShare(_, item int) {
	from, to := team.Share(len(l.dst), l.sweepers.Size(), item)
	x, dst, powers := l.x, l.dst[from:to], l.equilibrator.Powers[from:to]
	for i, position := range l.tree.Position[from:to] {
		dst[i] = x[position] * powers[i].Scale()
	}
}

func (l *LDL) solve(a aim) (norms kkt.Norms) {
	l.aim = a
	w := &l.workers[0]
	l.sweepers.Run(len(l.queue), l.forwardJob)
	w.solveForward(trunk)
	w.solveBackward(trunk)
	l.sweepers.Run(len(l.queue), l.backwardJob)
	w.measure(trunk)
	for i := range l.parts {
		norms.Take(l.parts[i].norms)
	}
	return norms
}

func (l *LDL) forwardBranch(member, item int) { l.workers[member].solveForward(l.queue[item]) }

func (l *LDL) backwardBranch(member, item int) {
	l.workers[member].solveBackward(l.queue[item])
	l.workers[member].measure(l.queue[item])
}

func (w *worker) solveForward(number int32) {
	if w.aim == improving {
		w.forward(number, w.r)
		return
	}
	p := &w.parts[number]
	p.norms = kkt.Norms{}
	for _, s := range p.spans {
		for from := s.from; from < s.to; from += cachedSpan {
			piece := span{from: from, to: min(from+cachedSpan, s.to)}
			if w.loadRightSide(w.x, piece); w.aim == starting {
				copy(piece.of(w.r), piece.of(w.x))
				p.norms.TakeB(piece.of(w.x), piece.of(w.scale))
			}
		}
	}
	w.forward(number, w.x)
}

func (l *LDL) loadRightSide(x []float64, s span) {
	index := l.tree.Index[s.from:s.to]
	b, dst, scale := l.b, s.of(x)[:len(index)], s.of(l.scale)[:len(index)]
	for k, i := range index {
		dst[k] = b[i] * scale[k]
	}
}

func (w *worker) solveBackward(number int32) {
	if w.aim != improving {
		w.backward(number, w.x)
		return
	}
	w.backward(number, w.r)
	for _, s := range w.parts[number].spans {
		kernel.Axpy(s.of(w.x), 1, s.of(w.r))
	}
}

// measure finds the residual and the norms at one part's positions.
func (w *worker) measure(number int32) {
	if w.aim == applying {
		return
	}
	p := &w.parts[number]
	for _, s := range p.spans {
		if w.aim == improving {
			w.loadRightSide(w.r, s)
		}
		r := s.of(w.r)
		x, diagonal := s.of(w.x)[:len(r)], s.of(w.diagonal)[:len(r)]
		for k := range r {
			r[k] -= diagonal[k] * x[k]
		}
		w.multiplySingletons(s)
	}
	w.ascend(number, w.r, (*worker).multiplyFront)
	p.norms = kkt.Norms{B: p.norms.B}
	for _, s := range p.spans {
		p.norms.TakeXR(s.of(w.x), s.of(w.r), s.of(w.scale))
	}
}
