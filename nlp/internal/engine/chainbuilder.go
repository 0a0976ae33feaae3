package engine

import (
	"fmt"
	"math"
	"slices"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp/internal/flat"
)

// chainBuilder makes a chain: first the rows of inner variables, then those of
// the result.
type chainBuilder struct {
	chain
	pacer
	p    *program
	name string
	// limit bounds size(), and userLimit is the part of it that was asked for.
	limit, userLimit int
	// records counts the updates and the caller's own notes, less those that
	// the inputs account for.
	records int
	widths  []int32 // each row of the result lies in the columns below its width
	seen    []int32 // for each column, the last union that had it
	unions  int32
	// gradients holds that of each inner variable by the variables, once it is needed.
	gradients []segment
}

// newChainBuilder starts a chain whose second derivatives lie in the given columns.
func newChainBuilder(pace pacer, p *program, name string, limit int, seconds []int32) *chainBuilder {
	b := &chainBuilder{pacer: pace, p: p, name: name, userLimit: limit, seen: make([]int32, p.first()+p.inner)}
	b.col = slices.Concat([]int32{one: 0}, seconds)
	b.rows, b.limit = []chainRow{{}}, min(limit, math.MaxInt32)
	b.allow(len(b.col))
	return b
}

// allow leaves that many entries out of the limit, which is on growth.
func (b *chainBuilder) allow(entries int) { b.limit = min(b.limit+entries, math.MaxInt32) }

// size returns the memory taken so far, in entries. A record takes that of two,
// and a deep expression of many variables has more records than entries.
func (b *chainBuilder) size() int { return len(b.col) + 2*max(b.records, 0) }

// check says why the chain may not grow: it is too large, or was interrupted.
func (b *chainBuilder) check() error {
	if b.size() > b.limit {
		return tooLarge(b.name, b.size(), b.userLimit)
	}
	return b.err
}

// load makes the partials of function f a part of the chain's array.
func (b *chainBuilder) load(f int) segment {
	p, at := b.p, int32(len(b.col))
	if last := len(b.loads) - 1; last >= 0 && b.loads[last].leadsTo(p, f, at) {
		b.loads[last].to++
	} else {
		b.loads = flat.Push(b.loads, load{int32(f), int32(f + 1), at})
	}
	col := p.inputsOf(f)
	b.col = append(flat.Grow(b.col, len(col)), col...)
	// Each partial is allowed two more copies (in order, and in the result), one note
	// and two updates.
	b.allow(3 * len(col))
	b.records -= 3 * len(col)
	b.proceed(len(col))
	return b.tail(int(at))
}

func (l load) leadsTo(p *program, f int, at int32) bool {
	return int(l.to) == f && l.at+p.start[f]-p.start[l.from] == at
}

// tail returns the elements from start to the last.
func (b *chainBuilder) tail(start int) segment {
	row, dense := b.col[start:], 0
	for dense < len(row) && row[dense] == row[0]+int32(dense) {
		dense++
	}
	return segment{int32(start), int32(len(row)), int32(dense)}
}

func (b *chainBuilder) columnsOf(s segment) []int32 { return b.col[s.start:][:s.len] }

// sorted returns s with its columns in order. No row may be in the making.
func (b *chainBuilder) sorted(s segment) (segment, error) {
	if slices.IsSorted(b.columnsOf(s)) {
		return s, b.check()
	}
	b.add(s, one, one)
	return b.endInner(len(b.seen))
}

// through returns the part of a sorted segment that lies in columns up to j.
func (b *chainBuilder) through(s segment, j int) segment {
	n, _ := slices.BinarySearch(b.columnsOf(s), int32(j+1))
	s.len = int32(n)
	return s
}

// add adds s, times the elements x and y, to the row being made.
func (b *chainBuilder) add(s segment, x, y int32) {
	if s.len > 0 {
		b.updates = flat.Push(b.updates, update{s, x, y})
		b.records++
	}
}

// endInner ends a row that later rows can use. It is sorted. Its updates must lie
// in the columns below width.
func (b *chainBuilder) endInner(width int) (segment, error) {
	start := len(b.col)
	b.col = b.union(b.col, b.updates[b.rows[len(b.rows)-1].updates:], width)
	if err := b.check(); err != nil {
		return segment{}, err
	}
	slices.Sort(b.col[start:])
	b.rows = flat.Push(b.rows, chainRow{int32(start), int32(len(b.col)), int32(len(b.updates))})
	b.innerRows++
	return b.tail(start), nil
}

// endResult ends a row of the result, whose updates must lie in the columns below width.
func (b *chainBuilder) endResult(width int) error {
	b.rows = flat.Push(b.rows, chainRow{updates: int32(len(b.updates))})
	b.widths = flat.Push(b.widths, int32(width))
	b.proceed(len(b.resultUpdates(len(b.widths)-1)) + 1)
	return b.check()
}

// union appends to dst, once each, the columns that updates have, all below width.
func (b *chainBuilder) union(dst []int32, updates []update, width int) []int32 {
	b.unions++
	full := len(dst) + width
	for _, u := range updates {
		if len(dst) == full || !b.proceed(int(u.len)) {
			break
		}
		for _, j := range b.col[u.start:][:u.len] {
			if b.seen[j] != b.unions {
				b.seen[j] = b.unions
				dst = flat.Push(dst, j)
			}
		}
	}
	return dst
}

func (b *chainBuilder) resultUpdates(i int) []update {
	return b.updates[b.rows[b.innerRows+i].updates:b.rows[b.innerRows+i+1].updates]
}

// measure returns a lower bound on the entries of the result that is past the
// limit if their number is. It stores none of them.
func (b *chainBuilder) measure() int {
	least, most := 0, 0
	for i, width := range b.widths {
		longest, all := 0, 0
		for _, u := range b.resultUpdates(i) {
			longest, all = max(longest, int(u.len)), all+int(u.len)
		}
		least, most = least+min(longest, int(width)), most+min(all, int(width))
	}
	room := b.limit - b.size()
	if least > room || most <= room {
		return least
	}
	var row []int32
	count := 0
	for i := 0; i < len(b.widths) && count <= room; i++ {
		row = b.union(row[:0], b.resultUpdates(i), int(b.widths[i]))
		count += len(row)
	}
	return count
}

// finish finds the pattern of the result, and stores it and the chain in d.
func (b *chainBuilder) finish(d *derivative) error {
	entries := b.measure()
	if entries > b.limit-b.size() {
		return tooLarge(b.name, b.size()+entries, b.userLimit)
	}
	b.values, b.col = len(b.col), slices.Grow(b.col, entries)
	starts := append(make([]int32, 0, len(b.widths)+1), int32(b.values))
	for i, width := range b.widths {
		b.col = b.union(b.col, b.resultUpdates(i), int(width))
		row := &b.rows[b.innerRows+i+1]
		row.start, row.end = starts[i], int32(len(b.col))
		starts = append(starts, int32(len(b.col)))
	}
	if b.err != nil {
		return b.err
	}
	c := b.chain
	d.planned, d.chain = true, &c
	d.pattern = b.p.pattern(len(b.widths), starts, slices.Clip(b.col[b.values:]))
	return nil
}

// sizeError says that a derivative has too many entries.
type sizeError struct {
	name           string
	entries, limit int
}

func tooLarge(name string, entries, limit int) error { return &sizeError{name, entries, limit} }

func (e *sizeError) Error() string {
	const bytesPerEntry = 16 // two indices and a value
	advice := ""
	if e.name == "Hessian" {
		advice = ", or use a quasi-Newton Hessian"
	}
	return fmt.Sprintf("the %s would need at least %d entries (%.3g GB), over the limit of %d entries: "+
		"raise the limit, give long sums a variable and a row of their own%s",
		e.name, e.entries, float64(e.entries)*bytesPerEntry/1e9, e.limit, advice)
}

func (e *sizeError) Unwrap() error { return linalg.ErrTooLarge }
