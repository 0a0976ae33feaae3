package frontal

import (
	"github.com/interior/interior/linalg/internal/kernel"
	"github.com/interior/interior/linalg/internal/symbolic"
)

// term is a value to add at a position.
type term struct {
	position int32
	value    float64
}

// ascend visits one part's fronts from the leaves up. Each visit returns values to
// add to x at the front's border.
//
// A branch only notes what it has to add in the trunk. The trunk does that when it
// passes the branch, so every sum is taken in the order of one thread.
func (w *worker) ascend(number int32, x []float64, visit func(w *worker, f int, x []float64) []float64) {
	p := &w.parts[number]
	p.owed = p.owed[:0]
	end := w.tree.Fronts[p.end].First // later positions are the trunk's
	for f := p.first; f < p.end; f++ {
		if other := w.fronts[f].part; other != number {
			for _, t := range w.parts[other].owed {
				x[t.position] += t.value
			}
			f = w.parts[other].end - 1
			continue
		}
		sums, border := visit(w, f, x), w.border(f)
		for last := len(border) - 1; last >= 0 && border[last] >= end; last-- {
			p.owed, border = append(p.owed, term{border[last], sums[last]}), border[:last]
		}
		scatterAdd(x, border, sums)
	}
}

// forward solves with one part's columns of L and blocks of D.
func (w *worker) forward(number int32, x []float64) {
	for _, s := range w.parts[number].spans {
		w.forwardSingletons(x, s)
	}
	w.ascend(number, x, (*worker).forwardFront)
}

func (w *worker) forwardFront(f int, x []float64) []float64 {
	factor, border := &w.fronts[f].frontFactor, len(w.border(f))
	t, summed := w.gatherSummed(x, f)
	clear(t[summed:][:border])
	if factor.large {
		pivots := int(factor.pivots)
		kernel.SolveLower(t, factor.Values[2*pivots:], pivots)
		solveDiagonal(t[:pivots], factor.Values)
	} else {
		factor.Forward(&w.vector, w.ahead)
	}
	w.scatterSummed(x, f, t)
	return t[summed:]
}

// backward solves with the transpose of one part's columns of L.
func (w *worker) backward(number int32, x []float64) {
	p := &w.parts[number]
	for f := p.end - 1; f >= p.first; f-- {
		state := &w.fronts[f]
		if state.part != number {
			f = w.parts[state.part].first
			continue
		}
		t, summed := w.gatherSummed(x, f)
		gather(t[summed:], x, w.border(f))
		if state.large {
			kernel.SolveUpper(t, state.Values[2*state.pivots:], int(state.pivots))
		} else {
			state.Backward(&w.vector, w.ahead)
		}
		w.scatterSummed(x, f, t)
	}
	for _, s := range p.spans {
		w.backwardSingletons(x, s)
	}
}

// gatherSummed returns a vector for the rows of front f as factored. It starts with
// the elements of x at those that were fully summed, which are so many.
func (w *worker) gatherSummed(x []float64, f int) (t []float64, summed int) {
	factor := &w.fronts[f].frontFactor
	t, summed = w.vector[:], len(factor.index)
	if factor.large {
		t = resize(&w.local, summed+len(w.border(f)))
	} else {
		summed += copy(t[summed:], w.own(f).of(x))
	}
	gather(t, x, factor.index)
	return t, summed
}

// scatterSummed undoes gatherSummed.
func (w *worker) scatterSummed(x []float64, f int, t []float64) {
	factor := &w.fronts[f].frontFactor
	scatter(x, factor.index, t)
	if !factor.large {
		copy(w.own(f).of(x), t[len(factor.index):])
	}
}

// multiplyFront subtracts from r the products of the solution with the entries of
// front f, but for those in its border, which it returns.
func (w *worker) multiplyFront(f int, r []float64) []float64 {
	e, x, own := w.entries(f), w.gatherPlanned(w.x, f), w.own(f).of(r)
	sums := resize(&w.sums, len(x))
	clear(sums[copy(sums, own):])
	if len(e.places) > longRun*len(own) {
		multiplyByColumns(sums, x, e.places, e.values)
	} else {
		multiplyByEntries(sums, x, e.places, e.values)
	}
	return sums[copy(own, sums):]
}

func multiplyByEntries(r, x []float64, entries []int32, values []float64) {
	x = x[:len(r)]
	for k, v := range values[:len(entries)] {
		i, j := symbolic.RowAndCol(entries[k])
		r[i] -= v * x[j]
		r[j] -= v * x[i]
	}
}

// multiplyByColumns keeps the sum of a column out of memory, which pays for long ones.
func multiplyByColumns(r, x []float64, entries []int32, values []float64) {
	x, values = x[:len(r)], values[:len(entries)]
	for k := 0; k < len(entries); {
		_, column := symbolic.RowAndCol(entries[k])
		sum, u := 0.0, x[column]
		for ; k < len(entries); k++ {
			i, j := symbolic.RowAndCol(entries[k])
			if j != column {
				break
			}
			r[i] -= values[k] * u
			sum += values[k] * x[i]
		}
		r[column] -= sum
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
