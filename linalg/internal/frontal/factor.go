package frontal

import (
	"github.com/interior/interior/linalg/internal/kernel"
	"github.com/interior/interior/linalg/internal/symbolic"
)

// factor is one part's share of L and D: a list of steps, each of which takes its
// data from the other two lists in turn.
type factor struct {
	steps  []step
	values []float64
	index  []int32 // positions
	flops  float64
}

// step is one pivot of a small front, or else a whole large front or branch.
//
//	second        first       count      values                      index
//	oneStep       the pivot   nonzeros   1/d, the column of L        its rows
//	a position    the other   nonzeros   inverse of D, two columns   their rows
//	largeStep     the front   pivots     see packFactor              its summed rows
//	branchStep    the part
type step struct{ first, second, count int32 }

const (
	oneStep = -1 - iota
	largeStep
	branchStep
)

// scratch is the room that a kernel may write to after a column of L.
const scratch = 3 + len(kernel.ColumnValues{})

func (f *factor) reset() {
	f.steps, f.values, f.index, f.flops = f.steps[:0], f.values[:0], f.index[:0], 0
}

// factorLen returns the most values that a front yields.
func factorLen(pivots, size int) int { return pivots + symbolic.Trapezoid(pivots, size-pivots) }

// reserve allocates a part's factor, with room for delays and for the fill of
// pivots taken out of order. Memory that is never written costs nothing.
func (l *LDL) reserve(number int) {
	p := &l.parts[number]
	steps, small, large, index := 0, 0, 0, 0
	for f := p.first; f < p.end; f++ {
		pivots, border := l.tree.Size(f)
		switch size := pivots + border; {
		case int(l.fronts[f].part) != number:
		case size <= kernel.SmallLimit():
			steps += pivots
			small += max(factorLen(pivots, size)-int(l.tree.Fronts[f].Zeros)*3/4, 4*pivots)
		default:
			steps++
			large += factorLen(pivots, size)
			index += pivots
		}
	}
	small += small/4 + min(small, factorLen(kernel.SmallSize, kernel.SmallSize))*4 + scratch
	p.steps = make([]step, 0, steps+len(l.parts))
	p.values, p.index = make([]float64, 0, small+large+large/8), make([]int32, 0, small+2*index)
	l.pass.bytes.Add(8 * int64(cap(p.values)))
}

// makeRoom readies the part's factor for one more front, if the limit allows.
func (w *worker) makeRoom(summed, size int) bool {
	p, values := w.part, factorLen(summed, size)+scratch
	if size <= kernel.SmallLimit() && len(p.index)+values > cap(p.index) {
		p.index = append(make([]int32, 0, cap(p.index)*3/2+values), p.index...)
	}
	if len(p.values)+values <= cap(p.values) {
		return true
	}
	extra := values + cap(p.values)/4
	if bytes := w.pass.bytes.Add(8 * int64(extra)); bytes > w.maxBytes {
		w.pass.bytes.Add(-8 * int64(extra))
		p.refused = bytes
		return false
	}
	p.values = append(make([]float64, 0, cap(p.values)+extra), p.values...)
	return true
}
