package frontal

import (
	"math"

	"github.com/interior/interior/linalg/internal/kernel"
	"github.com/interior/interior/linalg/internal/kkt"
	"github.com/interior/interior/linalg/internal/symbolic"
)

const (
	// panelWidth is the number of pivots that are applied at once to the next
	// candidates. Until then, a column is brought up to date only when it is tried.
	panelWidth = 32
	// slabWidth is the number of pivots that are applied at once to all other columns.
	slabWidth = 224
)

// largeFront is a front that is eliminated by blocks. Only its lower triangle
// counts, and each pivot is swapped to the head of the candidates.
//
//	columns of L | candidates for pivots | border
//	0            pivots                  summed   size
type largeFront struct {
	kernel.Block
	index      []int32 // the position of each fully summed row
	subtracted []float64
	rules
	pivots, summed, size int

	// The inverse of D. coupling[k] is nonzero where a block of two starts at k.
	diagonal, coupling []float64

	// scaled holds the columns of L D from slab on. The columns before window lack
	// the updates of the pivots from panel on, and the others those from slab on.
	scaled              kernel.Block
	slab, panel, window int

	// The columns of L before the slab are not read again, so the swaps of their rows
	// wait until they are packed. Column k has had the first swapped[k].
	swaps   [][2]int32
	swapped []int32

	worker  *worker
	kernels kernel.Workspace
	sharing
}

func (f *largeFront) prepare(w *worker, teamIsFree bool) {
	f.worker = w
	f.sharing.prepare(f, teamIsFree)
}

func (f *largeFront) reset(diagonal []float64, size int) []float64 {
	summed := len(diagonal)
	f.pivots, f.summed, f.size, f.index = 0, summed, size, f.worker.rows
	f.swaps, f.swapped = f.swaps[:0], f.swapped[:0]
	f.startSlab()

	stride := strideFor(size)
	s := resize(&f.worker.front, largeLen(summed, size))
	matrix, scaled := stride*size, len(s)-stride*size-size-2*summed
	f.Block, f.scaled = kernel.Block{Data: s[:matrix], Stride: stride}, kernel.Block{Data: s[matrix:][:scaled], Stride: stride}
	vectors := s[matrix+scaled:]
	f.subtracted, f.diagonal, f.coupling = vectors[:size], vectors[size:size+summed], vectors[size+summed:]
	clear(vectors)
	f.share(clearing, 0, size)
	for j, d := range diagonal {
		f.Data[j*stride+j] = d
	}
	return f.subtracted
}

// strideFor returns an odd number of cache lines, which spreads a row over the cache.
func strideFor(size int) int { return (size+7)&^7 | 8 }

// largeLen returns the storage of a large front.
func largeLen(summed, size int) int {
	return strideFor(size)*(size+min(summed, slabWidth+panelWidth)+1) + size + 2*summed
}

func (f *largeFront) addEntry(i, j int, v float64) { f.Data[j*f.Stride+i] += v }

// eliminate tries the candidates in turn, until all have failed in a row.
func (f *largeFront) eliminate(number int, r rules) reason {
	if f.rules = r; !f.definite {
		f.takeSparseRows()
	}
	sparse := f.pivots
	for next, failed := 0, 0; f.pivots+failed < f.summed; next++ {
		if next < f.pivots || next >= f.summed {
			next = f.pivots
		}
		before := f.pivots
		if stop := f.try(next); stop != running {
			return stop
		}
		if f.worker.tally.Negative > f.negatives {
			return curved
		}
		if failed++; f.pivots > before {
			failed = 0
		}
		if f.pivots-f.panel >= panelWidth {
			if f.worker.pass.ctx.Err() != nil {
				return canceled
			}
			f.applyPanel()
		}
	}
	f.applySlab()

	p := f.worker.part
	result := frontFactor{index: p.index.keep(f.index), pivots: int32(f.pivots), large: true}
	result.Values = p.values.take(factorLen(f.pivots, f.size))
	f.worker.fronts[number].frontFactor = result
	p.delayed = append(p.delayed, f.index[f.pivots:]...)
	p.nonzeros += len(result.Values)
	p.flops += symbolic.Flops(f.pivots-sparse, f.size-f.pivots) + float64(sparse*f.size)
	f.packFactor(result.Values)
	return running
}

func (f *largeFront) applyPanel() {
	if f.pivots-f.slab >= slabWidth {
		f.applySlab()
		return
	}
	f.apply(f.panel, f.pivots, f.window)
	f.panel = f.pivots
}

// applySlab brings all columns up to date, and starts a new slab.
func (f *largeFront) applySlab() {
	f.apply(f.panel, f.pivots, f.window)
	f.apply(f.slab, f.window, f.size)
	f.startSlab()
}

func (f *largeFront) startSlab() {
	for len(f.swapped) < f.pivots {
		f.swapped = append(f.swapped, int32(len(f.swaps)))
	}
	f.slab, f.panel, f.window = f.pivots, f.pivots, min(f.pivots+slabWidth, f.summed)
}

// widen takes candidate j into the window, with a few more for the next pivots.
func (f *largeFront) widen(j int) {
	if j < f.window {
		return
	}
	end := min(j+panelWidth, f.summed)
	f.applyRange(f.slab, f.panel, f.window, end)
	f.window = end
}

// column is a candidate of a large front.
type column struct {
	candidate
	at     int
	values []float64 // by row of the front, with 0 in place of the diagonal
}

// try eliminates candidate j, its strongest neighbour, both or neither.
func (f *largeFront) try(j int) reason {
	c := f.load(j, f.pivots)
	switch {
	case f.definite && (c.pivot <= 0 || c.signless()):
		return notPositive(c.candidate)
	case f.definite, c.within(f.enough):
		f.takeOne(&c)
		return running
	case c.negligible():
		return f.takeNegligible(&c)
	}
	k := f.strongestNeighbour(&c)
	if k < 0 {
		if c.within(f.most) {
			f.takeOne(&c)
		}
		return running
	}

	d := f.load(k, f.pivots+1)
	if d.negligible() {
		return f.takeNegligible(&d)
	}
	switch choose(c.candidate, d.candidate, c.values[k], f.most) {
	case first:
		f.takeOne(&c)
	case second:
		f.takeOne(&d)
	case both:
		f.takeTwo(&c, &d)
	}
	return running
}

// load computes column j in the place that L D has for column slot.
func (f *largeFront) load(j, slot int) column {
	f.widen(j)
	k := f.pivots
	values := f.scaled.Col(slot-f.slab, 0, f.size)
	for i := k; i < j; i++ {
		values[i] = f.Data[i*f.Stride+j]
	}
	copy(values[j:], f.Col(j, j, f.size))
	kernel.SubMulVec(values[k:], f.From(k, f.panel), k-f.panel, f.scaled.From(j, f.panel-f.slab).Data, f.Stride)
	pivot := values[j]
	values[j] = 0
	return column{candidate{pivot, kernel.MaxAbs(values[k:]), f.subtracted[j]}, j, values}
}

// strongestNeighbour returns the candidate with the largest entry in c, or -1.
func (f *largeFront) strongestNeighbour(c *column) int {
	candidates := c.values[f.pivots:f.summed]
	if largest := kernel.MaxAbs(candidates); largest > 0 {
		for i, v := range candidates {
			if math.Abs(v) == largest {
				return f.pivots + i
			}
		}
	}
	return -1
}

func (f *largeFront) takeNegligible(c *column) reason {
	if !f.worker.mend(&c.candidate, f.index[c.at]) {
		return singular
	}
	clear(c.values[f.pivots:])
	f.takeOne(c)
	return running
}

func (f *largeFront) takeOne(c *column) {
	k := f.pivots
	w := f.scaled.Col(k-f.slab, 0, f.size)
	if &w[0] != &c.values[0] {
		copy(w[k:], c.values[k:])
	}
	f.swap(k, c.at, k+1)
	f.worker.tally.doubt(c.candidate)
	kkt.CountPivot(&f.worker.tally.Inertia, c.pivot)
	f.diagonal[k] = 1 / c.pivot
	f.pivots++

	l := f.Col(k, k+1, f.size)
	kernel.Scale(l, f.diagonal[k], w[k+1:])
	kernel.AddAbsProducts(f.subtracted[k+1:], l, w[k+1:])
}

func (f *largeFront) takeTwo(c, d *column) {
	k := f.pivots
	block := kkt.Block{A: c.pivot, B: c.values[d.at], C: d.pivot}
	f.swap(k, c.at, k+2)
	if d.at == k {
		d.at = c.at
	}
	f.swap(k+1, d.at, k+2)
	kkt.CountBlock(&f.worker.tally.Inertia, block)
	inverse := block.Inverse()
	f.diagonal[k], f.coupling[k], f.diagonal[k+1] = inverse.A, inverse.B, inverse.C
	f.Data[k*f.Stride+k+1] = 0
	f.pivots += 2

	w1, w2, l1, l2 := c.values[k+2:], d.values[k+2:], f.Col(k, k+2, f.size), f.Col(k+1, k+2, f.size)
	kernel.Scale(l1, inverse.A, w1)
	kernel.Axpy(l1, inverse.B, w2)
	kernel.Scale(l2, inverse.B, w1)
	kernel.Axpy(l2, inverse.C, w2)
	kernel.AddAbsProducts(f.subtracted[k+2:], l1, w1)
	kernel.AddAbsProducts(f.subtracted[k+2:], l2, w2)
}

// swap moves the pivot in row and column j up to i. Column i of the matrix is
// about to become one of L, so it is not filled in. L D is computed up to column end.
func (f *largeFront) swap(i, j, end int) {
	if i == j {
		return
	}
	a, stride := f.Data, f.Stride
	f.swaps = append(f.swaps, [2]int32{int32(i), int32(j)})
	for at := f.slab * stride; at < i*stride; at += stride {
		a[at+i], a[at+j] = a[at+j], a[at+i]
	}
	a[j*stride+j] = a[i*stride+i]
	for c := i + 1; c < j; c++ {
		a[c*stride+j] = a[i*stride+c]
	}
	copy(f.Col(j, j+1, f.size), f.Col(i, j+1, f.size))
	w := f.scaled.Data
	for at := (f.panel - f.slab) * stride; at < (end-f.slab)*stride; at += stride {
		w[at+i], w[at+j] = w[at+j], w[at+i]
	}
	f.index[i], f.index[j] = f.index[j], f.index[i]
	f.subtracted[i], f.subtracted[j] = f.subtracted[j], f.subtracted[i]
}
