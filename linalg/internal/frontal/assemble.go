package frontal

import (
	"sort"

	"github.com/interior/interior/linalg/internal/symbolic"
	"github.com/interior/interior/linalg/internal/team"
)

// load fetches the scales and the matrix at one part's positions.
func (l *LDL) load(number int32) {
	n, _ := l.structure.Size()
	powers, unscaled := l.equilibrator.Powers, l.pass.diagonal
	for _, s := range l.parts[number].spans {
		index := l.tree.Index[s.from:s.to]
		scale, diagonal := s.of(l.scale)[:len(index)], s.of(l.diagonal)[:len(index)]
		for k, i := range index {
			past := int(i) - n
			scale[k] = powers[i].Scale()
			diagonal[k] = unscaled[n+past&(past>>63)] * scale[k] * scale[k]
		}
		l.loadSingletons(s)
		if number != trunk || s.endEntry-s.firstEntry < leastSharedSweep {
			l.loadEntries(int(s.firstEntry), int(s.endEntry))
			continue
		}
		l.pass.loading = s
		l.team.Run(l.team.Size(), l.loadJob)
	}
}

func (l *LDL) loadShare(_, item int) {
	s := l.pass.loading
	from, to := team.Share(int(s.endEntry-s.firstEntry), l.team.Size(), item)
	l.loadEntries(int(s.firstEntry)+from, int(s.firstEntry)+to)
}

// loadEntries fetches a range of entries, as yet unscaled. One long loop keeps many
// loads in flight.
func (l *LDL) loadEntries(from, to int) {
	values, matrices := l.values[from:to], [2][]float64{l.pass.matrix.W, l.pass.matrix.A}
	for k, source := range l.tree.Sources[from:to] {
		values[k] = matrices[source&1][source>>1]
	}
}

// entries are those of one front, by columns.
type entries struct {
	places []int32 // see [symbolic.Entry]
	values []float64
}

func (l *LDL) entries(f int) entries {
	from, to := l.tree.Fronts[f].Entry, l.tree.Fronts[f+1].Entry
	return entries{l.tree.Entries[from:to], l.values[from:to]}
}

// search returns the number of entries before a column.
func (e entries) search(column int) int {
	return sort.Search(len(e.places), func(k int) bool {
		_, j := symbolic.RowAndCol(e.places[k])
		return j >= column
	})
}

// gatherPlanned returns the elements of x at the own rows and border of front f.
func (w *worker) gatherPlanned(x []float64, f int) []float64 {
	own, border := w.own(f), w.border(f)
	local := resize(&w.local, own.to-own.from+len(border))
	gather(local[copy(local, own.of(x)):], x, border)
	return local
}

// own returns the positions that the plan gives front f as pivots.
func (l *LDL) own(f int) span {
	return span{from: int(l.tree.Fronts[f].First), to: int(l.tree.Fronts[f+1].First)}
}

func (l *LDL) border(f int) []int32 {
	return l.tree.Border[l.tree.Fronts[f].Border:l.tree.Fronts[f+1].Border]
}

// assemble sums front f. Its rows are the delayed ones that it takes over, its
// own pivots, and its border.
func (w *worker) assemble(front front, f, delayed int) {
	t, own := w.tree, w.own(f)
	pivots, border := t.Size(f)
	rows, diagonal := resize(&w.rows, delayed+pivots), resize(&w.local, delayed+pivots)
	for j := range rows[delayed:] {
		rows[delayed+j] = int32(own.from + j)
	}
	clear(diagonal[:delayed])
	copy(diagonal[delayed:], own.of(w.diagonal))
	taken := w.condense(diagonal, f, delayed)
	w.addSingletons(front, front.reset(diagonal, delayed+pivots+border), f, delayed)
	front.addEntries(delayed, w.entries(f), w.gatherPlanned(w.scale, f))

	top := len(w.stack)
	for c := t.Fronts[f].Child; c != symbolic.None; c = t.Fronts[c].Sibling {
		child := &w.fronts[c]
		blocks := w.parts[child.part].blocks
		if child.part == w.fronts[f].part {
			blocks, top = w.stack, min(top, child.block)
		}
		places := t.Place[t.Fronts[c].Border:t.Fronts[c+1].Border]
		if delayed > 0 {
			copy(rows[taken:], w.parts[child.part].delayed[child.delayedAt:][:child.delayed])
			places = w.shiftPlaces(places, taken, int(child.delayed), delayed)
			taken += int(child.delayed)
		}
		front.addBlock(blocks[child.block:], places)
	}
	w.stack = w.stack[:top]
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
