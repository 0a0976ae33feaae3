package fit

import (
	"fmt"

	"github.com/interior/interior/linalg"
)

// gram computes the lower triangle of J'WJ, where J is the last rows of a sparse
// matrix and W is diagonal.
type gram struct {
	pattern  linalg.Pattern // row by row
	jacobian linalg.Pattern
	first    int // J's first row
	// J's entries by column, and by row in order of column.
	columns, rows buckets
	cols          []int32 // of rows.entries

	sorted, sum []float64 // J's values in that order; one row of the result
}

// buckets lists the entries with key i in entries[start[i]:start[i+1]].
type buckets struct{ start, entries []int32 }

// sortBy sorts entries by their keys, which are below count, and is stable.
func sortBy(entries, keys []int32, count int) buckets {
	start := make([]int32, count+2)
	for _, k := range entries {
		start[keys[k]+2]++
	}
	for i := range count {
		start[i+2] += start[i+1]
	}
	sorted := make([]int32, len(entries))
	for _, k := range entries {
		sorted[start[keys[k]+1]] = k
		start[keys[k]+1]++
	}
	return buckets{start[:count+1], sorted}
}

func (b buckets) of(key int) []int32 { return b.entries[b.start[key]:b.start[key+1]] }

func newGram(jacobian linalg.Pattern, first int) (*gram, error) {
	g := &gram{jacobian: jacobian, first: first, pattern: linalg.Pattern{Rows: jacobian.Cols, Cols: jacobian.Cols}}
	entries := make([]int32, 0, jacobian.Len())
	for k, i := range jacobian.Row {
		if int(i) >= first {
			entries = append(entries, int32(k))
		}
	}
	g.columns = sortBy(entries, jacobian.Col, jacobian.Cols)
	g.rows, g.cols = sortBy(g.columns.entries, jacobian.Row, jacobian.Rows), entries
	for at, k := range g.rows.entries {
		g.cols[at] = jacobian.Col[k]
	}
	return g, g.findPattern()
}

func (g *gram) findPattern() error {
	const mostEntries = 1 << 26
	seenIn := make([]int, g.pattern.Cols) // the last row that had each column, from 1
	for j := range seenIn {
		full := g.pattern.Len() + j + 1
		for _, k := range g.columns.of(j) {
			i := g.jacobian.Row[k]
			for at := g.rows.start[i]; g.pattern.Len() < full && at < g.rows.start[i+1] && int(g.cols[at]) <= j; at++ {
				if col := g.cols[at]; seenIn[col] != j+1 {
					seenIn[col] = j + 1
					g.pattern.Append(j, int(col))
				}
			}
		}
		if g.pattern.Len() > mostEntries {
			return fmt.Errorf("J'J would have over %d entries; give each long residual a variable and a row of its own: %w",
				mostEntries, linalg.ErrTooLarge)
		}
	}
	return nil
}

// multiply sets h to the pattern's entries. A row of weight 0 adds nothing, whatever
// its values.
func (g *gram) multiply(h, jac, weights []float64) {
	if g.sum == nil {
		g.sorted, g.sum = make([]float64, len(g.cols)), make([]float64, g.pattern.Cols)
	}
	for at, k := range g.rows.entries {
		g.sorted[at] = jac[k]
	}
	next := 0
	for j := range g.sum {
		for _, k := range g.columns.of(j) {
			if i := int(g.jacobian.Row[k]); weights[i-g.first] != 0 {
				g.addRow(i, int32(j), weights[i-g.first]*jac[k])
			}
		}
		for ; next < len(h) && int(g.pattern.Row[next]) == j; next++ {
			col := g.pattern.Col[next]
			h[next], g.sum[col] = g.sum[col], 0
		}
	}
}

// addRow adds a multiple of row i, up to column last, to the sum.
func (g *gram) addRow(i int, last int32, factor float64) {
	values := g.sorted[g.rows.start[i]:g.rows.start[i+1]]
	for at, col := range g.cols[g.rows.start[i]:g.rows.start[i+1]] {
		if col > last {
			return
		}
		g.sum[col] += factor * values[at]
	}
}
