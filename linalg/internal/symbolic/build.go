package symbolic

import (
	"context"
	"slices"

	"github.com/interior/interior/linalg"
)

// builder fills in a [Tree] whose fronts are known by their shapes.
type builder struct {
	*Tree
	s     linalg.Structure
	core  int     // the number of positions in fronts
	start []int32 // the first entry in the column of each position
	local []int32 // the row of each position in the front being built
}

func newBuilder(s linalg.Structure, shapes []shape) *builder {
	n, m := s.Size()
	t := &Tree{Index: make([]int32, n+m), Position: make([]int32, n+m), Fronts: make([]Front, len(shapes)+1)}
	borders := 0
	for f, shape := range shapes {
		t.Fronts[f+1].First = t.Fronts[f].First + shape.pivots
		t.Fronts[f].Parent, t.Fronts[f].Child, t.Fronts[f].Sibling = shape.parent, None, None
		t.Fronts[f].Nonzeros = shape.nonzeros
		borders += int(shape.border)
	}
	for f := len(shapes) - 1; f >= 0; f-- {
		if p := shapes[f].parent; p != None {
			t.Fronts[f].Sibling, t.Fronts[p].Child = t.Fronts[p].Child, int32(f)
		}
	}
	t.Border, t.Place = make([]int32, 0, borders), make([]int32, borders)
	return &builder{Tree: t, s: s, core: int(t.Fronts[len(shapes)].First)}
}

// placePivots gives a position to every index but the singletons. Within a
// front, nodes keep their order of elimination.
func (b *builder) placePivots(v *vertices, vertexAt, frontOf []int32) {
	next := make([]int32, b.Len())
	for f := range next {
		next[f] = b.Fronts[f].First
	}
	for node, vertex := range vertexAt {
		f := frontOf[node]
		for _, i := range [2]int32{v.first[vertex], v.second[vertex]} {
			if i != None {
				b.Index[next[f]], b.Position[i] = i, next[f]
				next[f]++
			}
		}
	}
}

func (b *builder) placeSingletons(v *vertices) {
	if v.singletons == 0 {
		return
	}
	a, rowPosition, core := b.s.A, b.Position[b.s.W.Rows:], b.core
	start := make([]int32, core+1)
	for e, j := range a.Col {
		if v.of[j] == None {
			start[rowPosition[a.Row[e]]+1]++
		}
	}
	for k := range core {
		start[k+1] += start[k]
	}
	for f := range b.Fronts {
		b.Fronts[f].Singleton = start[b.Fronts[f].First]
	}
	b.Singletons = make([]Singleton, v.singletons)
	for e, j := range a.Col {
		if v.of[j] == None {
			row := rowPosition[a.Row[e]]
			b.Singletons[start[row]], b.Index[core+int(start[row])] = Singleton{int32(e), row}, j
			b.Position[j] = int32(core) + start[row]
			start[row]++
		}
	}
}

// sortEntries gives each entry to the column of its earlier end. For now its place
// is the position of the later one. The lists take over the given memory if it
// is enough.
func (b *builder) sortEntries(memory []int32) {
	vars, rows := b.Position[:b.s.W.Rows], b.Position[b.s.W.Rows:]
	// Two places of offset let the counts turn into the starts in place.
	b.start = make([]int32, b.core+2)
	b.countEntries(b.s.W, vars, vars)
	b.countEntries(b.s.A, rows, vars)
	for k := range b.core {
		b.start[k+2] += b.start[k+1]
	}
	count := int(b.start[b.core+1])
	if cap(memory) < 2*count {
		memory = make([]int32, 2*count)
	}
	b.Entries, b.Sources = memory[:count], memory[count:2*count]
	b.listEntries(b.s.W, vars, vars, 0)
	b.listEntries(b.s.A, rows, vars, 1)
	for f := range b.Fronts {
		b.Fronts[f].Entry = b.start[b.Fronts[f].First]
	}
}

func (b *builder) countEntries(p linalg.Pattern, rowPosition, colPosition []int32) {
	count, col, core := b.start[2:], p.Col[:len(p.Row)], int32(b.core)
	for e, row := range p.Row {
		if i, j := rowPosition[row], colPosition[col[e]]; i != j && j < core {
			count[earlier(i, j)]++
		}
	}
}

func (b *builder) listEntries(p linalg.Pattern, rowPosition, colPosition []int32, matrix int32) {
	next, col, core := b.start[1:], p.Col[:len(p.Row)], int32(b.core)
	entries, sources := b.Entries, b.Sources[:len(b.Entries)]
	for e, row := range p.Row {
		if i, j := rowPosition[row], colPosition[col[e]]; i != j && j < core {
			first := earlier(i, j)
			at := next[first]
			entries[at], sources[at], next[first] = i+j-first, 2*int32(e)+matrix, at+1
		}
	}
}

// earlier is min, which the compiler gives a branch if the result is an index.
func earlier(i, j int32) int32 { return j + (i-j)&((i-j)>>31) }

// findBorders lists the rows of each front, and turns positions into them.
func (b *builder) findBorders(ctx context.Context) error {
	const frontsPerCheck = 256
	b.local = make([]int32, b.core)
	seenIn := filled(b.core, None)
	for f := range b.Len() {
		if f%frontsPerCheck == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		b.collectBorder(f, seenIn)
		b.localize(f)
	}
	b.countRows()
	return nil
}

// collectBorder appends the later positions in f's entries and its children's borders.
func (b *builder) collectBorder(f int, seenIn []int32) {
	this, next := &b.Fronts[f], &b.Fronts[f+1]
	border := b.Border
	add := func(k int32) {
		if k >= next.First && seenIn[k] != int32(f) {
			seenIn[k] = int32(f)
			border = append(border, k)
		}
	}
	for c := this.Child; c != None; c = b.Fronts[c].Sibling {
		for _, k := range border[b.Fronts[c].Border:b.Fronts[c+1].Border] {
			add(k)
		}
	}
	for _, row := range b.Entries[this.Entry:next.Entry] {
		add(row)
	}
	slices.Sort(border[this.Border:])
	b.Border, next.Border = border, len(border)
}

func (b *builder) localize(f int) {
	this, next := &b.Fronts[f], &b.Fronts[f+1]
	for k := this.First; k < next.First; k++ {
		b.local[k] = k - this.First
	}
	for i, k := range b.Border[this.Border:] {
		b.local[k] = next.First - this.First + int32(i)
	}
	for c := this.Child; c != None; c = b.Fronts[c].Sibling {
		for i := b.Fronts[c].Border; i < b.Fronts[c+1].Border; i++ {
			b.Place[i] = b.local[b.Border[i]]
		}
	}
	for k := this.First; k < next.First; k++ {
		column := b.Entries[b.start[k]:b.start[k+1]]
		for i, row := range column {
			column[i] = Entry(b.local[row], k-this.First)
		}
	}
}

func (b *builder) countRows() {
	n := int32(b.s.W.Rows)
	for f := range b.Len() {
		this, next := &b.Fronts[f], &b.Fronts[f+1]
		for _, i := range b.Index[this.First:next.First] {
			if i >= n {
				this.Rows++
			}
		}
		if this.Parent != None {
			b.Fronts[this.Parent].Rows += this.Rows
		}
		for _, k := range b.Border[this.Border:next.Border] {
			if b.Index[k] >= n {
				this.Rows++
			}
		}
	}
}
