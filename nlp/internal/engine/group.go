package engine

import (
	"bytes"
	"slices"

	"github.com/interior/interior/nlp/internal/expr"
	"github.com/interior/interior/nlp/internal/shape"
)

// groups sorts terms by shape.
type groups struct {
	all     []group
	table   []int32 // open addressing over all, counted from 1
	keys    []byte
	waiting []int32    // the groups that may have pending terms
	raw     []rawBlock // parallel to the program's blocks
	reals   arena[float64]
}

// group collects the terms of one shape.
type group struct {
	key    []byte
	inputs int
	// first holds the constants of the first term, which most others share.
	first []float64
	// The terms that are in no block yet, one after another: target, inputs and
	// partials in one array, constants in the other.
	pending   []int32
	constants []float64
	count     int32
	waiting   bool
	last      int32 // its last block, counted from 1
}

// rawBlock is what a block needs until its shape is compiled.
type rawBlock struct {
	// constants holds those of one term after another, or is nil if every term
	// has those of the group's first.
	constants []float64
	previous  int32 // the group's block before it, counted from 1
}

// addTerm adds the term that was read to function f.
func (l *lowering) addTerm(f int) {
	i := l.findGroup()
	g := &l.all[i]
	if !g.waiting {
		g.waiting = true
		l.waiting = append(l.ints.grow(l.waiting, 1), i)
	}
	at := len(g.pending)
	g.pending = l.ints.grow(g.pending, 1+2*g.inputs)[:at+1+2*g.inputs]
	record := g.pending[at:]
	record[0] = int32(l.first() + f)
	for k, j := range l.inputs {
		record[1+k], record[1+g.inputs+k] = j, l.partials[k]
	}
	g.constants = append(l.reals.grow(g.constants, len(l.constants)), l.constants...)
	if g.count++; g.count == blockLen {
		l.flush(g)
	}
}

// findGroup returns the group of the term that was read, making it if need be.
func (l *lowering) findGroup() int32 {
	if 2*len(l.all) >= len(l.table) {
		l.table = l.ints.take(max(16, 4*len(l.table)))
		for i := range l.all {
			*l.slot(l.all[i].key) = int32(i + 1)
		}
	}
	slot := l.slot(l.key)
	if *slot == 0 {
		l.keys = append(l.keys, l.key...)
		first := l.reals.take(len(l.constants))
		copy(first, l.constants)
		l.all = append(l.all, group{key: l.keys[len(l.keys)-len(l.key):], inputs: len(l.inputs), first: first})
		*slot = int32(len(l.all))
	}
	return *slot - 1
}

// slot returns the slot of the table that has key, or else the one that should.
func (s *groups) slot(key []byte) *int32 {
	var h uint64
	for _, b := range key {
		h = h*33 + uint64(b)
	}
	for i := int(h * 0x9e3779b97f4a7c15 >> 34); ; i++ {
		slot := &s.table[i&(len(s.table)-1)]
		if *slot == 0 || bytes.Equal(s.all[*slot-1].key, key) {
			return slot
		}
	}
}

// endLevel closes all blocks, since later terms may depend on their values.
func (l *lowering) endLevel() {
	l.blocks, l.raw = slices.Grow(l.blocks, len(l.waiting)), slices.Grow(l.raw, len(l.waiting))
	for _, i := range l.waiting {
		g := &l.all[i]
		if g.waiting = false; g.count > 0 {
			l.flush(g)
		}
	}
	l.waiting = l.waiting[:0]
	l.levels = append(l.levels, level{len(l.offsets), len(l.blocks)})
}

// flush makes a block of g's pending terms.
func (l *lowering) flush(g *group) {
	n, width := int(g.count), 1+2*g.inputs
	columns := l.ints.take(n * width)
	for k := range width {
		column := columns[k*n:][:n]
		for t := range column {
			column[t] = g.pending[t*width+k]
		}
	}
	l.blocks = append(l.blocks, block{
		Batch:     shape.Batch{Len: n, Inputs: columns[n:][:n*g.inputs]},
		targets:   columns[:n],
		partials:  columns[n+n*g.inputs:],
		oneTarget: columns[0] == columns[n-1],
	})
	raw := rawBlock{previous: g.last}
	// The terms all equal the first if each equals the one before it.
	if k := len(g.first); !slices.Equal(g.constants[:k], g.first) || !slices.Equal(g.constants[k:], g.constants[:(n-1)*k]) {
		raw.constants = slices.Clone(g.constants)
	}
	l.raw = append(l.raw, raw)
	g.pending, g.constants, g.count, g.last = g.pending[:0], g.constants[:0], 0, int32(len(l.blocks))
}

// compileShapes gives every block its code and its constants.
func (l *lowering) compileShapes() {
	var compiler shape.Compiler
	var constants []shape.Constant
	var varying []int
	shapes := make([]shape.Shape, len(l.all))
	for i := range l.all {
		g, s := &l.all[i], &shapes[i]
		constants, varying = l.classify(g, constants[:0], varying[:0])
		*s = compiler.Compile(g.key, g.inputs, constants)
		for k := g.last; k != 0; k = l.raw[k-1].previous {
			b := &l.blocks[k-1]
			b.shape, b.Columns = s, l.reals.take(len(varying)*b.Len)
			for c, j := range varying {
				for t := range b.Len {
					b.Columns[c*b.Len+t] = l.raw[k-1].constant(g, t, j)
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
func (l *lowering) classify(g *group, constants []shape.Constant, varying []int) ([]shape.Constant, []int) {
	for j, v := range g.first {
		column := -1
		if !l.always(g, j, -1) {
			column = slices.IndexFunc(varying, func(k int) bool { return g.first[k] == v && l.always(g, j, k) })
			if column < 0 {
				column, varying = len(varying), append(varying, j)
			}
		}
		constants = expr.Push(constants, shape.Constant{Column: column, Value: v})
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
