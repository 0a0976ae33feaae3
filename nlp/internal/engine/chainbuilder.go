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
	name string
	// limit bounds size(), and userLimit is the part of it that was asked for.
	limit, userLimit int
	// records counts the updates and the caller's own notes, less those that
	// the inputs account for.
	records int
	widths  []int32 // each row of the result lies in the columns below its width
	seen    []int32 // for each column, the last union that had it
	unions  int32
}

// newChainBuilder starts a chain whose inputs, first and then second
// derivatives, lie in the given columns.
func newChainBuilder(pace pacer, name string, columns, limit int, partials, seconds []int32) *chainBuilder {
	b := &chainBuilder{pacer: pace, name: name, userLimit: limit, seen: make([]int32, columns)}
	b.col = slices.Concat([]int32{one: 0}, partials, seconds)
	b.values = len(b.col)
	b.rows = []chainRow{{end: int32(len(b.col))}}
	// The limit is on growth. It leaves out the inputs and, for each partial, two
	// copies (in order, and in the result), one note and two updates.
	b.limit = min(min(limit, math.MaxInt32)+len(b.col)+2*len(partials), math.MaxInt32)
	b.records = -3 * len(partials)
	return b
}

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

// input returns the inputs from start to before end.
func (b *chainBuilder) input(start, end int32) segment {
	return segment{start: firstInput + start, len: end - start}
}

// through returns the part of a sorted segment that lies in columns up to j.
func (b *chainBuilder) through(s segment, j int) segment {
	n, _ := slices.BinarySearch(b.col[s.start:][:s.len], int32(j+1))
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

// endInner ends a row that later rows can use. It is sorted, and has only the
// columns below width.
func (b *chainBuilder) endInner(width int) (segment, error) {
	start := len(b.col)
	b.col = b.union(b.col, b.updates[b.rows[len(b.rows)-1].updates:], width)
	if err := b.check(); err != nil {
		return segment{}, err
	}
	row := b.col[start:]
	slices.Sort(row)
	dense := 0
	for dense < len(row) && row[dense] == row[0]+int32(dense) {
		dense++
	}
	b.rows = flat.Push(b.rows, chainRow{int32(len(b.col)), int32(len(b.updates))})
	b.innerRows, b.values = b.innerRows+1, len(b.col)
	return segment{int32(start), int32(len(row)), int32(dense)}, nil
}

// endResult ends a row of the result, which has only the columns below width.
func (b *chainBuilder) endResult(width int) error {
	b.rows = flat.Push(b.rows, chainRow{updates: int32(len(b.updates))})
	b.widths = flat.Push(b.widths, int32(width))
	b.proceed(len(b.resultUpdates(len(b.widths)-1)) + 1)
	return b.check()
}

// union appends to dst, once each, the columns below width that updates have.
func (b *chainBuilder) union(dst []int32, updates []update, width int) []int32 {
	b.unions++
	full := len(dst) + width
	for _, u := range updates {
		if len(dst) == full || !b.proceed(int(u.len)) {
			break
		}
		for _, j := range b.col[u.start:][:u.len] {
			if b.seen[j] != b.unions && int(j) < width {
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
func (b *chainBuilder) finish(p *program, d *derivative) error {
	entries := b.measure()
	if entries > b.limit-b.size() {
		return tooLarge(b.name, b.size()+entries, b.userLimit)
	}
	b.col = slices.Grow(b.col, entries)
	starts := append(make([]int32, 0, len(b.widths)+1), int32(b.values))
	for i, width := range b.widths {
		b.col = b.union(b.col, b.resultUpdates(i), int(width))
		b.rows[b.innerRows+i+1].end = int32(len(b.col))
		starts = append(starts, int32(len(b.col)))
	}
	if b.err != nil {
		return b.err
	}
	c := b.chain
	d.planned, d.chain = true, &c
	d.pattern = p.pattern(len(b.widths), starts, slices.Clip(b.col[b.values:]))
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
