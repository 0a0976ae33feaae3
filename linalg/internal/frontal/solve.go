package frontal

import "github.com/interior/interior/linalg/internal/kernel"

// ApplyInverse overwrites x with the factors' solution for x. The latest Factor
// must have found the right inertia.
func (l *LDL) ApplyInverse(x []float64) {
	y, scale := l.x[:len(l.tree.Index)], l.positionScale[:len(l.tree.Index)]
	for position, i := range l.tree.Index {
		y[position] = x[i] * scale[position]
	}
	singletons := y[len(y)-len(l.condensed):]
	for s, c := range l.condensed {
		y[l.tree.Singletons[s].Row] -= c.multiplier * singletons[s]
	}

	l.team.run(len(l.queue), l.forwardJob)
	l.workers[0].forward(trunk)
	l.workers[0].backward(trunk)
	l.team.run(len(l.queue), l.backwardJob)

	for s, c := range l.condensed {
		singletons[s] = c.inverse*singletons[s] - c.multiplier*y[l.tree.Singletons[s].Row]
	}
	for position, i := range l.tree.Index {
		x[i] = y[position] * scale[position]
	}
}

func (l *LDL) forwardBranch(member, item int)  { l.workers[member].forward(l.queue[item]) }
func (l *LDL) backwardBranch(member, item int) { l.workers[member].backward(l.queue[item]) }

// forward solves with one part's columns of L and blocks of D.
//
// A branch only notes what it has to add to the trunk. The trunk adds that when
// it passes the branch, so every sum is taken in the order of a single thread.
func (w *worker) forward(number int32) {
	p, x := &w.parts[number], w.x
	values, updates := p.values, p.updates
	for f := p.first; f < p.end; f++ {
		state := &w.fronts[f]
		if state.part != number {
			branch := &w.parts[state.part]
			scatterAdd(x, branch.targets, branch.updates)
			f = branch.end - 1
			continue
		}
		index, border := w.rows(p, f)
		pivots, t := int(state.pivots), resize(&w.local, len(index)+len(border))
		gather(t, x, index)
		clear(t[len(index):])
		solveLower(t, values[2*pivots:], pivots)
		solveDiagonal(t[:pivots], values)
		values = values[factorLen(pivots, len(t)):]

		scatter(x, index, t)
		inside := len(border) - int(state.outside)
		scatterAdd(x, border[:inside], t[len(index):])
		if state.outside > 0 {
			updates = updates[copy(updates, t[len(index)+inside:]):]
		}
	}
}

// backward solves with the transpose of one part's columns of L.
func (w *worker) backward(number int32) {
	p, x := &w.parts[number], w.x
	values := p.values
	for f := p.end - 1; f >= p.first; f-- {
		state := &w.fronts[f]
		if state.part != number {
			f = w.parts[state.part].first
			continue
		}
		index, border := w.rows(p, f)
		pivots, t := int(state.pivots), resize(&w.local, len(index)+len(border))
		gather(t, x, index)
		gather(t[len(index):], x, border)
		start := len(values) - factorLen(pivots, len(t))
		solveUpper(t, values[start+2*pivots:], pivots)
		values = values[:start]
		scatter(x, index[:pivots], t)
	}
}

// rows returns the positions of front f's pivots and delayed rows, and of its border.
func (w *worker) rows(p *part, f int) (index, border []int32) {
	state := &w.fronts[f]
	return p.index[state.index : state.index+state.summed], w.tree.Border[w.tree.Fronts[f].Border:w.tree.Fronts[f+1].Border]
}

func solveLower(t, l []float64, pivots int) {
	for k := range pivots {
		below := t[k+1:]
		kernel.Axpy(below, -t[k], l)
		l = l[len(below):]
	}
}

func solveUpper(t, l []float64, pivots int) {
	for k := pivots - 1; k >= 0; k-- {
		below := t[k+1:]
		t[k] -= kernel.Dot(below, l[len(l)-len(below):])
		l = l[:len(l)-len(below)]
	}
}

// solveDiagonal multiplies t by the tridiagonal inverse of D.
func solveDiagonal(t, d []float64) {
	diagonal, coupling := d[:len(t)], d[len(t):][:len(t)]
	fromAbove := 0.0
	for k, v := range t {
		t[k] = diagonal[k]*v + fromAbove + coupling[k]*t[min(k+1, len(t)-1)]
		fromAbove = coupling[k] * v
	}
}

func gather(dst, x []float64, index []int32) {
	dst = dst[:len(index)]
	for k, i := range index {
		dst[k] = x[i]
	}
}

func scatter(x []float64, index []int32, src []float64) {
	src = src[:len(index)]
	for k, i := range index {
		x[i] = src[k]
	}
}

func scatterAdd(x []float64, index []int32, src []float64) {
	src = src[:len(index)]
	for k, i := range index {
		x[i] += src[k]
	}
}
