package frontal

import (
	"math"

	"github.com/interior/interior/linalg/internal/kernel"
	"github.com/interior/interior/linalg/internal/kkt"
	"github.com/interior/interior/linalg/internal/symbolic"
)

// assemble sums front f. Its rows are the delayed ones that it takes over, its
// own pivots, and its border.
func (w *worker) assemble(f, delayed int) {
	t, front := w.tree, &w.front
	this, next := &t.Fronts[f], &t.Fronts[f+1]
	pivots, border := t.Size(f)
	front.reset(delayed+pivots, delayed+pivots+border)

	own, scale := front.From(delayed, delayed), resize(&w.local, pivots+border)
	n := int32(w.structure.W.Rows)
	for j, i := range t.Index[this.First:next.First] {
		position := this.First + int32(j)
		d, s := -w.pass.matrix.DualShift, w.positionScale[position]
		if i < n {
			d = w.diagonal[i]
		}
		front.index[delayed+j], scale[j], own.Data[j*own.Stride+j] = position, s, d*s*s
	}
	for i, position := range t.Border[this.Border:next.Border] {
		scale[pivots+i] = w.positionScale[position]
	}
	addEntries(own, t.W[this.W:next.W], w.pass.matrix.W, scale)
	addEntries(own, t.A[this.A:next.A], w.pass.matrix.A, scale)

	taken := w.addSingletons(f, delayed)
	top := len(w.stack)
	for c := this.Child; c != symbolic.None; c = t.Fronts[c].Sibling {
		child := &w.fronts[c]
		blocks := w.parts[child.part].blocks
		if child.part == w.fronts[f].part {
			blocks, top = w.stack, min(top, child.block)
		}
		w.addBlock(blocks[child.block:], w.childPlaces(c, taken, delayed))
		taken += int(child.summed - child.pivots)
	}
	w.stack = w.stack[:top]
}

func addEntries(dst kernel.Block, entries []symbolic.Entry, values, scale []float64) {
	for _, e := range entries {
		dst.Data[int(e.Col)*dst.Stride+int(e.Row)] += values[e.Source] * scale[e.Row] * scale[e.Col]
	}
}

// childPlaces returns the rows of the front that child c's block adds to. The
// child's delayed rows go from taken on, of the delayed rows in all.
func (w *worker) childPlaces(c int32, taken, delayed int) []int32 {
	planned := w.tree.Place[w.tree.Fronts[c].Border:w.tree.Fronts[c+1].Border]
	if delayed == 0 {
		return planned
	}
	child := &w.fronts[c]
	count := copy(w.front.index[taken:], w.parts[child.part].index[child.index+child.pivots:child.index+child.summed])
	places := resize(&w.places, count+len(planned))
	for i := range count {
		places[i] = int32(taken + i)
	}
	for i, place := range planned {
		places[count+i] = place + int32(delayed)
	}
	return places
}

// run is a stretch of a block's rows, from start to end, whose places adjoin.
type run struct{ start, end int }

// longRun is the mean length from which adding by runs beats adding by entries.
const longRun = 8

// addBlock adds a contribution block, as packBlock left it, to the given rows
// and columns of the front.
func (w *worker) addBlock(block []float64, places []int32) {
	front := &w.front
	for i, place := range places {
		front.subtracted[place] += block[i]
	}
	block = block[len(places):]
	if len(places) >= 3*longRun && w.findRuns(places)*longRun <= len(places) {
		w.addByRuns(block, places)
		return
	}
	for j, place := range places {
		column, rows := front.Data[int(place)*front.Stride:], places[j:]
		values := block[:len(rows)]
		for i, row := range rows {
			column[row] += values[i]
		}
		block = block[len(rows):]
	}
}

func (w *worker) findRuns(places []int32) int {
	w.runs = w.runs[:0]
	start := 0
	for i := 1; i <= len(places); i++ {
		if i == len(places) || places[i] != places[i-1]+1 {
			w.runs, start = append(w.runs, run{start, i}), i
		}
	}
	return len(w.runs)
}

func (w *worker) addByRuns(block []float64, places []int32) {
	runs := w.runs
	for j, place := range places {
		if runs[0].end == j {
			runs = runs[1:]
		}
		column := w.front.Data[int(place)*w.front.Stride:]
		for _, r := range runs {
			start := max(r.start, j)
			kernel.Axpy(column[places[start]:][:r.end-start], 1, block[start-j:])
		}
		block = block[len(places)-j:]
	}
}

// condensed is the pivot of a singleton: the inverse of its diagonal entry, and
// its one entry in L. A singleton that is left to a front has the pivot {1, 0}.
type condensed struct{ inverse, multiplier float64 }

// singletonLeeway weakens the threshold for singletons. Their pivot changes only
// one diagonal entry, where growth harms nothing.
const singletonLeeway = 1e-6

// singleton returns the scaled diagonal entry and entry of A of singleton s, and
// whether the first will do as a pivot.
func (w *worker) singleton(s int32) (d, a float64, strong bool) {
	position := len(w.tree.Index) - len(w.tree.Singletons) + int(s)
	scale, entry := w.positionScale[position], w.tree.Singletons[s]
	d = w.diagonal[w.tree.Index[position]] * scale * scale
	a = w.pass.matrix.A[entry.Source] * scale * w.positionScale[entry.Row]
	return d, a, math.Abs(d) > singletonLeeway*w.pass.threshold*math.Abs(a)
}

func (w *worker) weakSingletons(f int) (count int) {
	for s := w.tree.Fronts[f].Singleton; s < w.tree.Fronts[f+1].Singleton; s++ {
		if _, _, strong := w.singleton(s); !strong {
			count++
		}
	}
	return count
}

// addSingletons eliminates the singletons in the rows of front f. The weak ones
// become its first delayed rows instead, and their number is returned.
func (w *worker) addSingletons(f, delayed int) (weak int) {
	front, this := &w.front, &w.tree.Fronts[f]
	for s := this.Singleton; s < w.tree.Fronts[f+1].Singleton; s++ {
		row := delayed + int(w.tree.Singletons[s].Row-this.First)
		d, a, strong := w.singleton(s)
		if !strong {
			w.condensed[s] = condensed{inverse: 1}
			front.index[weak] = int32(len(w.tree.Index)-len(w.tree.Singletons)) + s
			front.Data[weak*front.Stride+weak], front.Data[weak*front.Stride+row] = d, a
			weak++
			continue
		}
		kkt.CountPivot(&w.part.inertia, d)
		inverse := 1 / d
		w.condensed[s] = condensed{inverse, a * inverse}
		front.Data[row*front.Stride+row] -= a * inverse * a
		front.subtracted[row] += math.Abs(a * inverse * a)
	}
	return weak
}
