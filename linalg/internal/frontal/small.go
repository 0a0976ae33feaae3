package frontal

import (
	"math"
	"math/bits"

	"github.com/interior/interior/linalg/internal/kernel"
	"github.com/interior/interior/linalg/internal/kkt"
	"github.com/interior/interior/linalg/internal/symbolic"
)

// smallFront is a front that fits a [kernel.Small]. Nearly all fronts of network
// and control models do. It yields only the nonzeros of L, so a sparse corner of
// the matrix can be one front at no cost.
type smallFront struct {
	rules
	worker *worker
	matrix *kernel.Small
	pairs  int // pivots of two rows
}

func (f *smallFront) prepare(w *worker) {
	if f.matrix == nil {
		f.worker, f.matrix = w, new(kernel.Small)
	}
}

func (f *smallFront) reset(diagonal []float64, size int) []float64 {
	p, room := f.worker.part, kernel.StepsRoom(len(diagonal), size)
	f.matrix.Reset(diagonal, size, kernel.Steps{List: p.steps.room(len(diagonal)), Values: p.values.room(room), Rows: p.rows.room(room)})
	return f.matrix.Subtracted[:]
}

func (f *smallFront) addEntry(i, j int, v float64) { f.matrix.AddEntry(i, j, v) }

func (f *smallFront) addEntries(first int, e entries, scale []float64) {
	m, values := f.matrix, e.values[:len(e.places)]
	for k, place := range e.places {
		i, j := symbolic.RowAndCol(place)
		v := values[k] * scale[i] * scale[j]
		values[k] = v
		m.AddEntry(first+i, first+j, v)
	}
}

func (f *smallFront) addBlock(block []float64, places []int32) { f.matrix.Add(block, places) }

func (f *smallFront) packBlock(dst []float64) { f.matrix.Pack(dst) }

// eliminate tries the candidates in order, and again while that yields pivots.
func (f *smallFront) eliminate(number int, r rules) reason {
	m := f.matrix
	f.rules, f.pairs = r, 0
	easy := kernel.Easy{Clear: doubtfulPivot, Floor: kkt.Noise, Growth: r.enough, Definite: r.definite}
	if r.definite {
		easy.Growth = math.Inf(1)
	}
	for tried := uint64(0); m.Candidates() != 0 && m.Candidates() != tried; {
		tried = m.Candidates()
		for waiting, column := m.TakeEasy(tried, &easy); waiting != 0; waiting, column = m.TakeEasy(waiting, &easy) {
			before := m.Candidates()
			if stop := f.try(bits.TrailingZeros64(waiting), column); stop != running {
				return stop
			}
			if m.Candidates() == before {
				waiting &= waiting - 1
			}
		}
	}
	f.finish(number)
	return running
}

// finish hands the front's steps, and the candidates that are left, to its part.
func (f *smallFront) finish(number int) {
	m, w, p := f.matrix, f.worker, f.worker.part
	for left := m.Candidates(); left != 0; left &= left - 1 {
		p.delayed = append(p.delayed, w.rows[bits.TrailingZeros64(left)])
	}
	w.tally.Negative += m.Negatives
	w.tally.Positive += len(m.Steps.List) - f.pairs - m.Negatives
	pivots, _ := w.tree.Size(number)
	w.fronts[number].frontFactor = frontFactor{
		Steps: kernel.Steps{
			List:   p.steps.take(len(m.Steps.List)),
			Values: p.values.take(len(m.Steps.Values)),
			Rows:   p.rows.take(len(m.Steps.Rows)),
		},
		index: p.index.keep(w.rows[:len(w.rows)-pivots]),
	}
	p.nonzeros += len(m.Steps.Values)
	p.flops += float64(m.Flops)
}

// try eliminates candidate j, its strongest neighbour, both or neither.
func (f *smallFront) try(j int, column kernel.Column) reason {
	m := f.matrix
	c := candidate{m.At(j, j), column.Largest, m.Subtracted[j]}
	neighbours := column.Nonzeros & m.Candidates()
	switch {
	case f.definite && (c.pivot <= 0 || c.signless()):
		return notPositive(c)
	case f.definite, c.within(f.enough), neighbours == 0 && c.within(f.most):
		f.takeOne(j, c, column.Nonzeros)
		return running
	case c.negligible():
		return f.takeNegligible(j, c)
	case neighbours == 0:
		return running
	}

	k := m.Strongest(j, neighbours)
	other := m.Scan(k)
	d := candidate{m.At(k, k), other.Largest, m.Subtracted[k]}
	if d.negligible() {
		return f.takeNegligible(k, d)
	}
	switch b := m.At(k, j); choose(c, d, b, f.most) {
	case first:
		f.takeOne(j, c, column.Nonzeros)
	case second:
		f.takeOne(k, d, other.Nonzeros)
	case both:
		block := kkt.Block{A: c.pivot, B: b, C: d.pivot}
		kkt.CountBlock(&f.worker.tally.Inertia, block)
		inverse := block.Inverse()
		m.EliminatePair(j, k, inverse.A, inverse.B, inverse.C, column.Nonzeros|other.Nonzeros)
		f.pairs++
	}
	return running
}

func (f *smallFront) takeNegligible(j int, c candidate) reason {
	if !f.worker.mend(&c, f.worker.rows[j]) {
		return singular
	}
	f.takeOne(j, c, 0)
	return running
}

func (f *smallFront) takeOne(j int, c candidate, nonzeros uint64) {
	f.worker.tally.doubt(c)
	f.matrix.Eliminate(j, c.pivot, nonzeros)
}
