package frontal

import (
	"github.com/interior/interior/linalg/internal/kernel"
	"github.com/interior/interior/linalg/internal/kkt"
)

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

// term is a value to subtract at a position.
type term struct {
	position int32
	value    float64
}

// forward solves with one part's columns of L and blocks of D.
//
// A branch only notes what it has to subtract in the trunk. The trunk does that
// when it passes the branch, so every sum is taken in the order of one thread.
func (w *worker) forward(number int32) {
	p := &w.parts[number]
	x, values, index := w.x, p.values, p.index
	p.owed = p.owed[:0]
	// The positions after a branch, up to the singletons, are the trunk's. They
	// come last in any column.
	end := w.tree.Fronts[p.end].First
	beyond := uint32(w.tree.Fronts[w.tree.Len()].First - end)
	inTrunk := func(i int32) bool { return uint32(i-end) < beyond }

	for _, s := range p.steps {
		switch count := int(s.count); s.second {
		case oneStep:
			u, rows, l := x[s.first], index[:count], values[1:][:count]
			x[s.first] = u * values[0]
			values, index = values[1+count:], index[count:]
			for ; count > 0 && inTrunk(rows[count-1]); count-- {
				p.owed = append(p.owed, term{rows[count-1], l[count-1] * u})
			}
			subtractOne(x, rows[:count], l, u)
		case largeStep:
			summed, border := w.largeRows(s)
			t := w.forwardLarge(index[:summed], len(border), values, count)
			for ; len(border) > 0 && inTrunk(border[len(border)-1]); border = border[:len(border)-1] {
				p.owed = append(p.owed, term{border[len(border)-1], -t[summed+len(border)-1]})
			}
			scatterAdd(x, border, t[summed:])
			values, index = values[factorLen(count, len(t)):], index[summed:]
		case branchStep:
			for _, t := range w.parts[s.first].owed {
				x[t.position] -= t.value
			}
		default: // a pivot of two rows
			u, v, rows, l1, l2 := x[s.first], x[s.second], index[:count], values[3:][:count], values[3+count:][:count]
			x[s.first], x[s.second] = kkt.Block{A: values[0], B: values[1], C: values[2]}.Mul(u, v)
			values, index = values[3+2*count:], index[count:]
			for ; count > 0 && inTrunk(rows[count-1]); count-- {
				p.owed = append(p.owed, term{rows[count-1], combine(l1[count-1], u, l2[count-1], v)})
			}
			subtractTwo(x, rows[:count], l1, l2, u, v)
		}
	}
}

// The conversions below forbid fused operations, which would round differently
// from a term that is noted first and subtracted later.

func subtractOne(x []float64, rows []int32, l []float64, u float64) {
	l = l[:len(rows)]
	for k, i := range rows {
		x[i] -= float64(l[k] * u)
	}
}

func subtractTwo(x []float64, rows []int32, l1, l2 []float64, u, v float64) {
	l1, l2 = l1[:len(rows)], l2[:len(rows)]
	for k, i := range rows {
		x[i] -= combine(l1[k], u, l2[k], v)
	}
}

func combine(a, u, b, v float64) float64 { return float64(a*u) + float64(b*v) }

// backward solves with the transpose of one part's columns of L.
func (w *worker) backward(number int32) {
	p := &w.parts[number]
	x, values, index := w.x, p.values, p.index
	for at := len(p.steps) - 1; at >= 0; at-- {
		s := p.steps[at]
		switch count := int(s.count); s.second {
		case oneStep:
			rows, l := index[len(index)-count:], values[len(values)-count:]
			u := x[s.first]
			for k := len(rows) - 1; k >= 0; k-- { // the entry just solved for comes last
				u -= l[k] * x[rows[k]]
			}
			x[s.first] = u
			values, index = values[:len(values)-1-count], index[:len(index)-count]
		case largeStep:
			summed, border := w.largeRows(s)
			w.backwardLarge(index[len(index)-summed:], border, values, count)
			values, index = values[:len(values)-factorLen(count, summed+len(border))], index[:len(index)-summed]
		case branchStep:
		default: // a pivot of two rows
			rows, l1, l2 := index[len(index)-count:], values[len(values)-2*count:], values[len(values)-count:]
			u, v := x[s.first], x[s.second]
			for k := len(rows) - 1; k >= 0; k-- {
				u, v = u-l1[k]*x[rows[k]], v-l2[k]*x[rows[k]]
			}
			x[s.first], x[s.second] = u, v
			values, index = values[:len(values)-3-2*count], index[:len(index)-count]
		}
	}
}

// largeRows returns the number of fully summed rows in a large front, and its border.
func (w *worker) largeRows(s step) (summed int, border []int32) {
	f := s.first
	return int(s.count + w.fronts[f].delayed), w.tree.Border[w.tree.Fronts[f].Border:w.tree.Fronts[f+1].Border]
}

// forwardLarge solves with a large front, whose data starts values. It returns
// the front's rows of the solution, of which the border is yet to be added to x.
func (w *worker) forwardLarge(summed []int32, border int, values []float64, pivots int) []float64 {
	t := resize(&w.local, len(summed)+border)
	gather(t, w.x, summed)
	clear(t[len(summed):])
	solveLower(t, values[2*pivots:], pivots)
	solveDiagonal(t[:pivots], values)
	scatter(w.x, summed, t)
	return t
}

// backwardLarge solves with a large front, whose data ends values.
func (w *worker) backwardLarge(summed, border []int32, values []float64, pivots int) {
	t := resize(&w.local, len(summed)+len(border))
	gather(t, w.x, summed)
	gather(t[len(summed):], w.x, border)
	solveUpper(t, values, pivots)
	scatter(w.x, summed[:pivots], t)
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
