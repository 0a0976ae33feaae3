package symbolic

import (
	"context"
	"slices"

	"github.com/interior/interior/linalg"
)

// builder fills in a [Tree] whose fronts are known by their shapes.
type builder struct {
	*Tree
	s        linalg.Structure
	position []int32 // of each index; None for a singleton
	frontAt  []int32 // the front of each position
	local    []int32 // the row of each position in the front being built
}

func newBuilder(s linalg.Structure, shapes []shape) *builder {
	n, m := s.Size()
	t := &Tree{Index: make([]int32, n+m), Fronts: make([]Front, len(shapes)+1)}
	borders := 0
	for f, shape := range shapes {
		t.Fronts[f+1].First = t.Fronts[f].First + shape.pivots
		t.Fronts[f].Parent, t.Fronts[f].Child, t.Fronts[f].Sibling = shape.parent, None, None
		t.Fronts[f].Zeros = shape.zeros
		borders += int(shape.border)
	}
	for f := len(shapes) - 1; f >= 0; f-- {
		if p := shapes[f].parent; p != None {
			t.Fronts[f].Sibling, t.Fronts[p].Child = t.Fronts[p].Child, int32(f)
		}
	}
	t.Border, t.Place = make([]int32, 0, borders), make([]int32, borders)
	return &builder{Tree: t, s: s, position: filled(n+m, None), frontAt: make([]int32, t.Fronts[len(shapes)].First)}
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
				b.Index[next[f]], b.position[i], b.frontAt[next[f]] = i, next[f], f
				next[f]++
			}
		}
	}
}

func (b *builder) placeSingletons(v *vertices) {
	if v.singletons == 0 {
		return
	}
	a, rowPosition, core := b.s.A, b.position[b.s.W.Rows:], len(b.frontAt)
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
			start[row]++
		}
	}
}

// sortEntries gives each entry to the front that eliminates its earlier end. For
// now its row and column are positions.
func (b *builder) sortEntries() {
	vars, rows := b.position[:b.s.W.Rows], b.position[b.s.W.Rows:]
	var wStart, aStart []int32
	b.W, wStart = b.byFront(b.s.W, vars, vars)
	b.A, aStart = b.byFront(b.s.A, rows, vars)
	for f := range b.Fronts {
		b.Fronts[f].W, b.Fronts[f].A = wStart[f], aStart[f]
	}
}

func (b *builder) byFront(p linalg.Pattern, rowPosition, colPosition []int32) (entries []Entry, start []int32) {
	start = make([]int32, b.Len()+2)
	for e, row := range p.Row {
		if i, j := rowPosition[row], colPosition[p.Col[e]]; i != j && j != None {
			start[b.frontAt[min(i, j)]+2]++
		}
	}
	for f := range b.Len() {
		start[f+2] += start[f+1]
	}
	entries = make([]Entry, start[b.Len()+1])
	for e, row := range p.Row {
		if i, j := rowPosition[row], colPosition[p.Col[e]]; i != j && j != None {
			next := &start[b.frontAt[min(i, j)]+1]
			entries[*next] = Entry{int32(e), max(i, j), min(i, j)}
			*next++
		}
	}
	return entries, start
}

// findBorders lists the rows of each front, and turns positions into them.
func (b *builder) findBorders(ctx context.Context) error {
	const frontsPerCheck = 256
	b.local = make([]int32, len(b.frontAt))
	seenIn := filled(len(b.frontAt), None)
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
	for _, e := range b.W[this.W:next.W] {
		add(e.Row)
	}
	for _, e := range b.A[this.A:next.A] {
		add(e.Row)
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
	for _, entries := range [2][]Entry{b.W[this.W:next.W], b.A[this.A:next.A]} {
		for i := range entries {
			e := &entries[i]
			e.Row, e.Col = b.local[e.Row], e.Col-this.First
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
