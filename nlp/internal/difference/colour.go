package difference

import (
	"cmp"
	"slices"

	"github.com/interior/interior/linalg"
)

// column lists the entries of one column of a pattern, each position once.
type column struct {
	index   int
	entries []int32
	step    step
}

// columnsOf returns the columns of p that have entries.
func columnsOf(p linalg.Pattern) []column {
	var columns []column
	lastSeenIn := slices.Repeat([]int{-1}, p.Rows)
	for j, entries := range bucket(p.Col, p.Cols) {
		entries = slices.DeleteFunc(entries, func(k int32) bool {
			repeated := lastSeenIn[p.Row[k]] == j
			lastSeenIn[p.Row[k]] = j
			return repeated
		})
		if len(entries) > 0 {
			columns = append(columns, column{index: j, entries: entries})
		}
	}
	return columns
}

// bucket returns, for each key below count, the positions that hold it.
func bucket(keys []int32, count int) [][]int32 {
	sizes := make([]int, count)
	for _, key := range keys {
		sizes[key]++
	}
	buckets, store := make([][]int32, count), make([]int32, len(keys))
	for key, size := range sizes {
		buckets[key], store = store[:0:size], store[size:]
	}
	for k, key := range keys {
		buckets[key] = append(buckets[key], int32(k))
	}
	return buckets
}

// colour splits the columns of p into groups within which no two share a row,
// so that one evaluation can move a whole group (Curtis, Powell and Reid). Each
// column, longest first, joins the first group that it can.
func colour(p linalg.Pattern) [][]column {
	columns := columnsOf(p)
	slices.SortStableFunc(columns, func(a, b column) int { return cmp.Compare(len(b.entries), len(a.entries)) })

	var groups [][]column
	rows := make([]groupSet, p.Rows)
	for _, c := range columns {
		g := 0
		for moved := true; moved; {
			moved = false
			for _, k := range c.entries {
				if free := rows[p.Row[k]].nextFree(g); free > g {
					g, moved = free, true
				}
			}
		}
		if g == len(groups) {
			groups = append(groups, nil)
		}
		groups[g] = append(groups[g], c)
		for _, k := range c.entries {
			rows[p.Row[k]].add(g)
		}
	}
	return groups
}

// groupSet holds the groups that meet one row. A dense row fills them in order,
// so keeping the first run as a count makes it cost no more than its length.
type groupSet struct {
	run  int   // groups 0 to run-1
	rest []int // the others, in order
}

// nextFree returns the first group from g on that is not in the set.
func (s *groupSet) nextFree(g int) int {
	g = max(g, s.run)
	for at, _ := slices.BinarySearch(s.rest, g); at < len(s.rest) && s.rest[at] == g; at++ {
		g++
	}
	return g
}

func (s *groupSet) add(g int) {
	at, _ := slices.BinarySearch(s.rest, g)
	s.rest = slices.Insert(s.rest, at, g)
	for len(s.rest) > 0 && s.rest[0] == s.run {
		s.run, s.rest = s.run+1, s.rest[1:]
	}
}

// Dense returns the pattern that lists every entry, row by row.
func Dense(rows, cols int) linalg.Pattern {
	p := linalg.Pattern{Rows: rows, Cols: cols, Row: make([]int32, 0, rows*cols), Col: make([]int32, 0, rows*cols)}
	for i := range rows {
		for j := range cols {
			p.Append(i, j)
		}
	}
	return p
}
