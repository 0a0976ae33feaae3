package frontal

import (
	"github.com/interior/interior/linalg/internal/kernel"
	"github.com/interior/interior/linalg/internal/symbolic"
)

// frontFactor is one front's share of L and D.
type frontFactor struct {
	// A small front has steps. Its index lists the positions of the delayed rows that
	// it took over, which come before its own.
	//
	// A large one has only values (see packFactor), and so many pivots. Its index
	// lists all its fully summed rows, the pivots first.
	kernel.Steps
	index  []int32
	pivots int32
	large  bool
}

// factor is the memory of one part's fronts.
type factor struct {
	values arena[float64]
	rows   arena[uint8]
	steps  arena[kernel.Step]
	index  arena[int32]

	nonzeros int
	flops    float64
}

func (f *factor) reset() {
	f.values.reset()
	f.rows.reset()
	f.steps.reset()
	f.index.reset()
	f.nonzeros, f.flops = 0, 0
}

// factorLen returns the most values that a front yields.
func factorLen(pivots, size int) int { return pivots + symbolic.Trapezoid(pivots, size-pivots) }

// reserve allocates a part's factor, with room for delays and for the fill of
// pivots taken out of order, and returns what its worker needs. Memory that
// is never written costs nothing.
func (l *LDL) reserve(number int) room {
	p := &l.parts[number]
	var steps, small, large, index, front, stack, peak, blocks, owed int
	for f := p.first; f < p.end; f++ {
		if int(l.fronts[f].part) != number {
			continue
		}
		this := &l.tree.Fronts[f]
		pivots, border := l.tree.Size(f)
		if size := pivots + border; size <= kernel.SmallLimit() {
			steps, small = steps+pivots, small+int(this.Nonzeros)
		} else {
			index, large, front = index+pivots, large+factorLen(pivots, size), max(front, largeLen(pivots, size))
		}
		for rows := l.border(f); len(rows) > 0 && rows[len(rows)-1] >= l.tree.Fronts[p.end].First; rows = rows[:len(rows)-1] {
			owed++
		}
		stack -= l.stacked(f)
		if this.Parent != symbolic.None && int(l.fronts[this.Parent].part) != number {
			blocks += blockLen(border)
		} else {
			stack += blockLen(border)
		}
		peak = max(peak, stack)
	}
	small += small/2 + min(4*small, factorLen(kernel.SmallSize, kernel.SmallSize))
	p.values.add(small + withDelays(large))
	p.rows.add(small)
	p.steps.add(withDelays(steps))
	p.index.add(withDelays(index) + steps/8)
	p.blocks, p.owed = make([]float64, 0, withDelays(blocks)), make([]term, 0, owed)
	l.pass.bytes.Add(8 * int64(p.values.size))
	return room{withDelays(front), withDelays(peak)}
}

func withDelays(planned int) int { return planned + planned/8 }

// stacked returns the planned length of the blocks that front f takes off the stack.
func (l *LDL) stacked(f int) (length int) {
	for c := l.tree.Fronts[f].Child; c != symbolic.None; c = l.tree.Fronts[c].Sibling {
		if l.fronts[c].part == l.fronts[f].part {
			_, border := l.tree.Size(int(c))
			length += blockLen(border)
		}
	}
	return length
}

// makeRoom readies the part's factor for so many more values, if the limit allows.
func (w *worker) makeRoom(values int) bool {
	p := w.part
	before := p.values.size
	if p.values.find(values) {
		return true
	}
	chunk := p.values.nextSize(values)
	bytes := w.pass.bytes.Add(8 * int64(p.values.size-before))
	if bytes += 8 * int64(chunk); bytes > w.maxBytes {
		p.refused = bytes
		return false
	}
	w.pass.bytes.Add(8 * int64(chunk))
	p.values.add(chunk)
	return true
}
