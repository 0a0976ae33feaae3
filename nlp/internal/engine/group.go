package engine

import (
	"bytes"
	"slices"

	"github.com/interior/interior/nlp/internal/flat"
	"github.com/interior/interior/nlp/internal/shape"
)

// groups sorts terms by shape.
type groups struct {
	all      []group
	table    []int32 // open addressing over all, counted from 1
	keys     []byte
	waiting  []int32    // the groups that have had a term in this level
	raw      []rawBlock // parallel to the program's blocks
	previous int32      // the group of the last term

	// Each kind of array lies with others of its kind, so that a stage reads
	// memory in order, and what is not kept can be freed.
	reals, rawReals        flat.Arena[float64]
	inputInts, partialInts flat.Arena[int32]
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
	inParts   int32 // how many of them are in a part already
	waiting   bool
	follower  int32 // the group of the term that last came after one of its own
	last      int32 // its last block, which gets the pending terms, counted from 1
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
	i := l.nextGroup()
	g := &l.all[i]
	if !g.waiting {
		g.waiting = true
		l.waiting = append(l.ints.Grow(l.waiting, 1), i)
	}
	if g.count == 0 {
		l.blocks, l.raw = flat.Push(l.blocks, block{}), flat.Push(l.raw, rawBlock{previous: g.last})
		g.last = int32(len(l.blocks))
	}
	at := len(g.pending)
	g.pending = l.ints.Grow(g.pending, 1+2*g.inputs)[:at+1+2*g.inputs]
	record := g.pending[at:]
	record[0] = int32(l.first() + f)
	for k, j := range l.inputs {
		record[1+k], record[1+g.inputs+k] = j, l.partials[k]
	}
	g.constants = append(l.reals.Grow(g.constants, len(l.constants)), l.constants...)
	if g.count++; g.count == blockLen {
		l.endPart(g)
		l.flush(g)
	}
}

// nextGroup returns the group of the term that was read. Shapes mostly come
// round in the same order, which saves looking them up.
func (l *lowering) nextGroup() int32 {
	if len(l.all) > 0 {
		if i := l.all[l.previous].follower; bytes.Equal(l.all[i].key, l.key) {
			l.previous = i
			return i
		}
	}
	i := l.findGroup()
	l.all[l.previous].follower, l.previous = i, i
	return i
}

// findGroup looks up the group of the term that was read, making it if need be.
func (l *lowering) findGroup() int32 {
	if 2*len(l.all) >= len(l.table) {
		l.table = l.ints.Take(max(16, 4*len(l.table)))
		for i := range l.all {
			*l.slot(l.all[i].key) = int32(i + 1)
		}
	}
	slot := l.slot(l.key)
	if *slot == 0 {
		l.keys = append(l.keys, l.key...)
		first := l.reals.Take(len(l.constants))
		copy(first, l.constants)
		l.all = flat.Push(l.all, group{key: l.keys[len(l.keys)-len(l.key):], inputs: len(l.inputs), first: first})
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

// endLevel ends all parts, since later terms may depend on their values.
func (l *lowering) endLevel() {
	for _, i := range l.waiting {
		l.endPart(&l.all[i])
		l.all[i].waiting = false
	}
	l.waiting = l.waiting[:0]
	l.levels = flat.Push(l.levels, level{len(l.offsets), len(l.parts), len(l.sites)})
}

func (l *lowering) endPart(g *group) {
	if g.inParts < g.count {
		l.parts = flat.Push(l.parts, part{shape.Span{From: int(g.inParts), To: int(g.count)}, int(g.last - 1)})
		g.inParts = g.count
	}
}

// flush fills in the block of g's pending terms.
func (l *lowering) flush(g *group) {
	n, width := int(g.count), 1+2*g.inputs
	read, written := &l.inputInts, &l.partialInts
	if n < blockLen {
		read, written = &l.ints, &l.ints
	}
	columns, partials := read.Take(n*(1+g.inputs)), written.Take(n*g.inputs)
	transpose(columns, g.pending, n, width)
	transpose(partials, g.pending[1+g.inputs:], n, width)
	l.blocks[g.last-1] = block{Batch: shape.Batch{Len: n, Inputs: columns[n:]}, targets: columns[:n], partials: partials}
	// The terms all equal the first if each equals the one before it.
	if k := len(g.first); !slices.Equal(g.constants[:k], g.first) || !slices.Equal(g.constants[k:], g.constants[:(n-1)*k]) {
		l.raw[g.last-1].constants = g.constants
		if n == blockLen { // and so more terms may come
			g.constants = l.rawReals.Take(n * k)
		}
	}
	g.pending, g.constants, g.count, g.inParts = g.pending[:0], g.constants[:0], 0, 0
}

// transpose fills columns of n elements from records that are width apart.
func transpose(columns, records []int32, n, width int) {
	for k := 0; len(columns) > 0; k, columns = k+1, columns[n:] {
		for t := range columns[:n] {
			columns[t] = records[t*width+k]
		}
	}
}
