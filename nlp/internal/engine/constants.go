package engine

import (
	"slices"

	"github.com/interior/interior/nlp/internal/flat"
	"github.com/interior/interior/nlp/internal/shape"
)

// compileShapes gives every block its code and its constants.
func (l *lowering) compileShapes() {
	constants, varying := l.room.constants[:], []int32(nil)
	shapes := flat.Zeroed(l.room.shapes[:], len(l.all))
	for i := range l.all {
		g, s := &l.all[i], &shapes[i]
		if !l.proceed(len(g.key) * len(g.key)) {
			return
		}
		if g.count > 0 {
			l.flush(g)
		}
		constants, varying = l.classify(g, constants[:0], varying[:0])
		*s = l.compiler.Compile(g.key, g.inputs, constants)
		for k := g.last; k != 0 && l.proceed(blockLen); k = l.raw[k-1].previous {
			b := &l.blocks[k-1]
			b.shape, b.Columns = s, l.reals.Take(len(varying)*b.Len)
			for c, j := range varying {
				for t := range b.Len {
					b.Columns[c*b.Len+t] = l.raw[k-1].constant(g, t, int(j))
				}
			}
		}
	}
	for i := range l.blocks {
		b := &l.blocks[i]
		b.saved = l.saved
		l.saved += b.shape.Saved * b.Len
		l.registers = max(l.registers, (b.shape.Registers+spareRegisters)*b.Len)
	}
}

// constant returns constant j of term t.
func (r *rawBlock) constant(g *group, t, j int) float64 {
	if r.constants == nil {
		return g.first[j]
	}
	return r.constants[t*len(g.first)+j]
}

// classify finds the constants that all of g's terms share, which become part
// of the code, and gives the others a column each. Constants that always equal
// each other share a column, so that the code sees where it repeats itself.
// varying lists the constant that fills each column.
func (l *lowering) classify(g *group, constants []shape.Constant, varying []int32) ([]shape.Constant, []int32) {
	for j, v := range g.first {
		column := -1
		if !l.always(g, j, -1) {
			column = slices.IndexFunc(varying, func(k int32) bool { return g.first[k] == v && l.always(g, j, int(k)) })
			if column < 0 {
				column, varying = len(varying), append(l.ints.Grow(varying, 1), int32(j))
			}
		}
		constants = flat.Push(constants, shape.Constant{Column: column, Value: v})
	}
	return constants, varying
}

// always reports whether constant j of each of g's terms equals its constant k
// or, if k is negative, constant j of the first term.
func (l *lowering) always(g *group, j, k int) bool {
	for b := g.last; b != 0; b = l.raw[b-1].previous {
		for term := l.raw[b-1].constants; len(term) > 0; term = term[len(g.first):] {
			want := g.first[j]
			if k >= 0 {
				want = term[k]
			}
			if term[j] != want {
				return false
			}
		}
	}
	return true
}
