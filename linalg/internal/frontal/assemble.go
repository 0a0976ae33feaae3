package frontal

import (
	"github.com/interior/interior/linalg/internal/kernel"
	"github.com/interior/interior/linalg/internal/symbolic"
)

// frame is the storage of a front.
type frame struct {
	kernel.Block
	index      []int32   // the position of each row
	subtracted []float64 // see kkt.Negligible
	mirrored   bool      // whether the upper triangle counts too
}

// assemble sums front f. Its rows are the delayed ones that it takes over, its
// own pivots, and its border.
func (w *worker) assemble(front front, f, delayed int) {
	t := w.tree
	this, next := &t.Fronts[f], &t.Fronts[f+1]
	pivots, border := t.Size(f)
	frame := front.reset(delayed+pivots, delayed+pivots+border)

	own, index, scale := frame.From(delayed, delayed), frame.index[delayed:], resize(&w.local, pivots+border)
	for j := range pivots {
		position := this.First + int32(j)
		s := w.positionScale[position]
		index[j], scale[j], own.Data[j*own.Stride+j] = position, s, w.diagonal[t.Index[position]]*s*s
	}
	for i, position := range t.Border[this.Border:next.Border] {
		index[pivots+i], scale[pivots+i] = position, w.positionScale[position]
	}
	add := addLower
	if frame.mirrored {
		add = addMirrored
	}
	add(own, t.W[this.W:next.W], w.pass.matrix.W, scale)
	add(own, t.A[this.A:next.A], w.pass.matrix.A, scale)

	taken := w.addSingletons(frame, f, delayed)
	top := len(w.stack)
	for c := this.Child; c != symbolic.None; c = t.Fronts[c].Sibling {
		child := &w.fronts[c]
		blocks := w.parts[child.part].blocks
		if child.part == w.fronts[f].part {
			blocks, top = w.stack, min(top, child.block)
		}
		places := t.Place[t.Fronts[c].Border:t.Fronts[c+1].Border]
		if delayed > 0 {
			copy(frame.index[taken:], w.parts[child.part].delayed[child.delayedAt:][:child.delayed])
			places = w.shiftPlaces(places, taken, int(child.delayed), delayed)
			taken += int(child.delayed)
		}
		front.addBlock(blocks[child.block:], places)
	}
	w.stack = w.stack[:top]
}

func addLower(dst kernel.Block, entries []symbolic.Entry, values, scale []float64) {
	for _, e := range entries {
		dst.Data[int(e.Col)*dst.Stride+int(e.Row)] += values[e.Source] * scale[e.Row] * scale[e.Col]
	}
}

func addMirrored(dst kernel.Block, entries []symbolic.Entry, values, scale []float64) {
	for _, e := range entries {
		lower := &dst.Data[int(e.Col)*dst.Stride+int(e.Row)]
		*lower += values[e.Source] * scale[e.Row] * scale[e.Col]
		dst.Data[int(e.Row)*dst.Stride+int(e.Col)] = *lower
	}
}

// shiftPlaces returns the rows of a front for a child's block, whose count delayed
// rows go from first on. The planned places come after all the delayed rows.
func (w *worker) shiftPlaces(planned []int32, first, count, delayed int) []int32 {
	places := resize(&w.places, count+len(planned))
	for i := range count {
		places[i] = int32(first + i)
	}
	for i, place := range planned {
		places[count+i] = place + int32(delayed)
	}
	return places
}
