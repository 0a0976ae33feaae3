package frontal

import (
	"math/bits"

	"github.com/interior/interior/linalg/internal/kernel"
	"github.com/interior/interior/linalg/internal/kkt"
)

// smallFront is a front that fits a [kernel.Small]. Nearly all fronts of network
// and control models do. It yields only the nonzeros of L, so a sparse corner of
// the matrix can be one front at no cost.
type smallFront struct {
	frame
	rules
	worker *worker
	matrix *kernel.Small
	summed uint64 // the set of fully summed rows
}

func (f *smallFront) prepare(w *worker) {
	if f.matrix == nil {
		f.matrix = new(kernel.Small)
		f.frame = frame{f.matrix.Block(), f.matrix.Label[:], f.matrix.Subtracted[:], true}
	}
	f.worker = w
}

func (f *smallFront) reset(summed, size int) *frame {
	f.matrix.Reset(size)
	f.Stride, f.summed = f.matrix.Block().Stride, 1<<summed-1
	return &f.frame
}

func (f *smallFront) addBlock(block []float64, places []int32) {
	var rows uint64
	for _, place := range places {
		rows |= 1 << (place & (kernel.SmallSize - 1))
	}
	f.matrix.Add(block, rows)
}

func (f *smallFront) packBlock(dst []float64) { f.matrix.Pack(dst) }

// eliminate tries the candidates in order, and again while that yields pivots.
func (f *smallFront) eliminate(_ int, r rules) reason {
	m := f.matrix
	f.rules = r
	for tried := uint64(0); f.summed&m.Live() != 0 && m.Live() != tried; {
		tried = m.Live()
		for waiting := f.summed & m.Live(); waiting != 0; waiting &= m.Live() {
			j, before := bits.TrailingZeros64(waiting), m.Live()
			if stop := f.try(j); stop != running {
				return stop
			}
			if m.Live() == before {
				waiting &= waiting - 1
			}
		}
	}
	p := f.worker.part
	for left := f.summed & m.Live(); left != 0; left &= left - 1 {
		p.delayed = append(p.delayed, m.Label[bits.TrailingZeros64(left)])
	}
	return running
}

// try eliminates candidate j, its strongest neighbour, both or neither.
func (f *smallFront) try(j int) reason {
	m := f.matrix
	c := candidate{pivot: m.At(j, j), subtracted: m.Subtracted[j]}
	if f.definite && c.pivot > 0 && !c.signless() {
		f.takeOne(j, c)
		return running
	}
	var k int
	c.largest, k = m.Scan(j, f.summed)
	switch {
	case f.definite:
		return notPositive(c)
	case c.within(f.enough), k < 0 && c.within(f.most):
		f.takeOne(j, c)
		return running
	case c.negligible():
		return f.takeNegligible(j, c)
	case k < 0:
		return running
	}

	d := candidate{pivot: m.At(k, k), subtracted: m.Subtracted[k]}
	if d.largest, _ = m.Scan(k, 0); d.negligible() {
		return f.takeNegligible(k, d)
	}
	switch b := m.At(k, j); choose(c, d, b, f.most) {
	case first:
		f.takeOne(j, c)
	case second:
		f.takeOne(k, d)
	case both:
		f.takeTwo(j, k, kkt.Block{A: c.pivot, B: b, C: d.pivot})
	}
	return running
}

func (f *smallFront) takeNegligible(j int, c candidate) reason {
	if !f.worker.mend(&c, f.index[j]) {
		return singular
	}
	clear(f.Col(j, 0, f.Stride))
	f.takeOne(j, c)
	return running
}

func (f *smallFront) takeOne(j int, c candidate) {
	p, inverse := f.worker.part, 1/c.pivot
	f.worker.tally.count(c)
	values, l := p.nextColumn(1)
	values[0] = inverse
	count := f.matrix.Eliminate(j, inverse, l)
	p.addStep(step{f.index[j], oneStep, int32(count)}, 1+count, count*count)
}

func (f *smallFront) takeTwo(j, k int, block kkt.Block) {
	p, inverse := f.worker.part, block.Inverse()
	kkt.CountBlock(&f.worker.tally.Inertia, block)
	values, l := p.nextColumn(3)
	values[0], values[1], values[2] = inverse.A, inverse.B, inverse.C
	count := f.matrix.EliminatePair(j, k, inverse.A, inverse.B, inverse.C, l)
	p.addStep(step{f.index[j], f.index[k], int32(count)}, 3+2*count, 2*count*count)
}

// nextColumn returns the room after the factor's end: for so many values of D,
// and then for L.
func (f *factor) nextColumn(d int) (*[scratch]float64, kernel.Column) {
	values := (*[scratch]float64)(f.values[len(f.values):cap(f.values)])
	return values, kernel.Column{
		Values: (*kernel.ColumnValues)(values[d:]),
		Labels: (*kernel.ColumnLabels)(f.index[len(f.index):cap(f.index)]),
	}
}

// addStep takes into the factor what was written after its end.
func (f *factor) addStep(s step, values, flops int) {
	f.steps = append(f.steps, s)
	f.values, f.index = f.values[:len(f.values)+values], f.index[:len(f.index)+int(s.count)]
	f.flops += float64(flops)
}
