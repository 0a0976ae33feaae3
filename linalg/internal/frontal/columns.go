package frontal

import (
	"math"

	"github.com/interior/interior/linalg/internal/kernel"
	"github.com/interior/interior/linalg/internal/symbolic"
	"github.com/interior/interior/linalg/internal/team"
)

// task is work on a large front that can be done for any range of columns alone.
type task uint8

const (
	clearing task = iota
	entering
	adding
	updating
	packingFactor
	packingBlock
)

// leastSharedWork is the number of entries to move, or of as lengthy updates,
// from which the team shares a task.
const leastSharedWork = 40_000

// entryWork is the number of entries that can be moved in the time that one of the
// matrix is entered.
const entryWork = 3

// sharing is the task that a large front has at hand.
type sharing struct {
	teamIsFree bool
	job        team.Job

	task     task
	from, to int // the columns
	height   int // of the first of them

	first, last int       // updating: the range of pivots
	packed      []float64 // adding and packing: the block or the columns of L
	places      []int32   // adding
	entries     entries   // entering: those of the columns from the first on
	scale       []float64 // entering
	runs        []run     // adding, if the places are mostly in long runs
}

func (s *sharing) prepare(f *largeFront, teamIsFree bool) {
	s.teamIsFree = teamIsFree && f.worker.team.Size() > 1
	if s.job == nil {
		s.job = f.doShare
	}
}

// share does a task on a range of columns, with the team's help if that pays.
func (f *largeFront) share(t task, from, to int) {
	f.task, f.from, f.to, f.height = t, from, to, f.size-from
	if t == adding {
		f.height = to
	}
	work := f.area()
	if t == entering {
		work = entryWork * len(f.entries.places)
	}
	if t == updating {
		const pivotsPerMove = 16
		work = work * (f.last - f.first) / pivotsPerMove
	}
	if f.teamIsFree && work >= leastSharedWork {
		f.worker.team.Run(f.worker.team.Size(), f.job)
		return
	}
	f.do(&f.kernels, from, to)
}

func (s *sharing) area() int { return symbolic.Trapezoid(s.to-s.from, s.height-(s.to-s.from)) }

func (f *largeFront) doShare(member, item int) {
	f.do(&f.worker.workers[member].large.kernels, f.shareStart(item), f.shareStart(item+1))
}

// shareStart returns the first column of one of several shares of equal area.
func (f *largeFront) shareStart(item int) int {
	shares := f.worker.team.Size()
	if item == shares {
		return f.to
	}
	height := float64(f.height)
	width := height - math.Sqrt(max(0, height*height-2*float64(f.area()*item/shares)))
	return min(f.from+int(width)&^7, f.to)
}

func (f *largeFront) do(kernels *kernel.Workspace, from, to int) {
	if from == to {
		return
	}
	switch f.task {
	case clearing:
		for j := from; j < to; j++ {
			clear(f.Col(j, j, f.size))
		}
	case entering:
		f.enterColumns(from, to)
	case adding:
		f.addColumns(from, to)
	case updating:
		kernels.UpdatePadded(from, to, f.size, f.last-f.first, f.Block, f.From(0, f.first), f.scaled.From(0, f.first-f.slab))
	case packingFactor:
		f.finishSwaps(from, to)
		f.packColumns(f.packed[symbolic.Trapezoid(from, f.size-1-from):], from, to, 1)
	case packingBlock:
		f.packColumns(f.packed[symbolic.Trapezoid(from-f.pivots, f.size-from):], from, to, 0)
	}
}

// apply updates a range of columns by the pivots from first on.
func (f *largeFront) apply(first, from, to int) { f.applyRange(first, f.pivots, from, to) }

// applyRange updates a range of columns by the pivots from first to last-1.
func (f *largeFront) applyRange(first, last, from, to int) {
	if first < last {
		f.first, f.last = first, last
		f.share(updating, from, to)
	}
}

// finishSwaps gives a range of L's columns the swaps that they lack.
func (f *largeFront) finishSwaps(from, to int) {
	for k := from; k < to; k++ {
		column := f.Col(k, 0, f.size)
		for _, s := range f.swaps[f.swapped[k]:] {
			column[s[0]], column[s[1]] = column[s[1]], column[s[0]]
		}
	}
}

// packColumns writes a range of columns, starting so far below the diagonal.
func (f *largeFront) packColumns(dst []float64, from, to, below int) {
	for j := from; j < to; j++ {
		dst = dst[copy(dst, f.Col(j, j+below, f.size)):]
	}
}

// packFactor writes the diagonal and the couplings of the inverse of D, and then
// the columns of L below the diagonal.
func (f *largeFront) packFactor(dst []float64) {
	dst = dst[copy(dst, f.diagonal[:f.pivots]):]
	f.packed = dst[copy(dst, f.coupling[:f.pivots]):]
	f.share(packingFactor, 0, f.pivots)
}

func (f *largeFront) packBlock(dst []float64) {
	f.packed = dst[copy(dst, f.subtracted[f.pivots:]):]
	f.share(packingBlock, f.pivots, f.size)
}

func (f *largeFront) addEntries(first int, e entries, scale []float64) {
	f.entries, f.scale = e, scale
	f.share(entering, first, f.summed)
}

// enterColumns adds the entries of a range of columns.
func (f *largeFront) enterColumns(from, to int) {
	start, end := f.entries.search(from-f.from), f.entries.search(to-f.from)
	dst, scale, values := f.From(f.from, f.from), f.scale, f.entries.values[start:end]
	for k, place := range f.entries.places[start:end] {
		i, j := symbolic.RowAndCol(place)
		values[k] = values[k] * scale[i] * scale[j]
		dst.Data[j*dst.Stride+i] += values[k]
	}
}

// run is a stretch of a block's rows, from start to end, whose places adjoin.
type run struct{ start, end int }

// longRun is the mean length from which adding by runs beats adding by entries.
const longRun = 8

func (f *largeFront) addBlock(block []float64, places []int32) {
	f.packed, f.places, f.runs = block[len(places):], places, f.runs[:0]
	start := 0
	for i, place := range places {
		f.subtracted[place] += block[i]
		if i+1 == len(places) || places[i+1] != place+1 {
			f.runs, start = append(f.runs, run{start, i + 1}), i+1
		}
	}
	if len(places) < longRun*max(3, len(f.runs)) {
		f.runs = f.runs[:0]
	}
	f.share(adding, 0, len(places))
}

// addColumns adds a range of the block's columns.
func (f *largeFront) addColumns(from, to int) {
	places, runs := f.places, f.runs
	for j := from; j < to; j++ {
		// values[i] is the entry in row i of the block, from the diagonal down.
		values := f.packed[symbolic.Trapezoid(j, len(places)-1-j):]
		column := f.Data[int(places[j])*f.Stride:]
		if len(runs) == 0 {
			scatterAdd(column, places[j:], values[j:])
			continue
		}
		for runs[0].end <= j {
			runs = runs[1:]
		}
		for _, r := range runs {
			start := max(r.start, j)
			kernel.Axpy(column[places[start]:][:r.end-start], 1, values[start:])
		}
	}
}

func scatterAdd(x []float64, index []int32, src []float64) {
	src = src[:len(index)]
	for k, i := range index {
		x[i] += src[k]
	}
}
