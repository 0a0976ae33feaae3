package barrier

import (
	"math"
	"slices"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

// farBound is where a bound begins to count as absent, since many models write
// 1e20 for infinity. Evaluations still keep to it.
const farBound = 1e19

// sides says which bounds a variable or row has.
type sides uint8

const (
	hasLower sides = 1 << iota
	hasUpper
	fixed // the bounds are equal, or leave no room for an interior point
)

func sidesOf(lower, upper float64) sides {
	if upper-lower <= 16*epsilon*math.Abs(lower) && linalg.Finite(lower) {
		return fixed
	}
	var s sides
	if lower > -farBound {
		s |= hasLower
	}
	if upper < farBound {
		s |= hasUpper
	}
	return s
}

// layout maps the user's variables and rows to those of the standard form:
// fixed variables are left out, so are rows that bind no free variable, and
// each inequality gets a slack, which follows the free variables.
type layout struct {
	variableSides, rowSides []sides // the user's

	free      []int32 // the user's index of each free variable
	rows      []int32 // the user's index of each row
	slackRows []int32 // the row of each slack

	jacobian, hessian linalg.Pattern
	// jacobianFrom and hessianFrom list the user's entries that are kept. They
	// are nil when all are.
	jacobianFrom, hessianFrom []int32
}

func (l *layout) size() (n, m int) { return len(l.free) + len(l.slackRows), len(l.rows) }

// sides returns the bounds that variable j of the standard form has.
func (l *layout) sides(j int) sides {
	if j < len(l.free) {
		return l.variableSides[l.free[j]]
	}
	return l.rowSides[l.rows[l.slackRows[j-len(l.free)]]]
}

func newLayout(d *nlp.Description, hessian linalg.Pattern) layout {
	n, m := d.Size()
	all, indices := make([]sides, n+m), make([]int32, n+2*m)
	l := layout{
		variableSides: all[:n], rowSides: all[n:],
		free: indices[:0:n], rows: indices[n : n : n+m], slackRows: indices[n+m : n+m],
	}
	places := make([]int32, n+m)
	column, row := places[:n], places[n:]
	l.placeVariables(d, column)
	l.placeRows(d, column, row)

	size, rows := l.size()
	l.jacobian, l.jacobianFrom = restrict(d.Jacobian, row, column, len(l.slackRows))
	l.jacobian.Rows, l.jacobian.Cols = rows, size
	for k, i := range l.slackRows {
		l.jacobian.Append(int(i), len(l.free)+k)
	}
	l.hessian, l.hessianFrom = restrict(hessian, column, column, l.boundCount())
	l.hessian.Rows, l.hessian.Cols = size, size
	return l
}

// placeVariables sets column to each variable's new index, or -1.
func (l *layout) placeVariables(d *nlp.Description, column []int32) {
	for j := range column {
		l.variableSides[j], column[j] = sidesOf(d.Lower[j], d.Upper[j]), -1
		if l.variableSides[j] != fixed {
			column[j] = int32(len(l.free))
			l.free = append(l.free, int32(j))
		}
	}
}

// placeRows sets row to each row's new index, or -1.
func (l *layout) placeRows(d *nlp.Description, column, row []int32) {
	for k, i := range d.Jacobian.Row {
		if column[d.Jacobian.Col[k]] >= 0 {
			row[i] = 1
		}
	}
	for i, binds := range row {
		l.rowSides[i], row[i] = sidesOf(d.RowLower[i], d.RowUpper[i]), -1
		if binds == 0 || l.rowSides[i] == 0 {
			continue
		}
		row[i] = int32(len(l.rows))
		l.rows = append(l.rows, int32(i))
		if l.rowSides[i] != fixed {
			l.slackRows = append(l.slackRows, row[i])
		}
	}
}

func (l *layout) boundCount() (count int) {
	n, _ := l.size()
	for j := range n {
		s := l.sides(j)
		count += int(s&hasLower) + int(s&hasUpper)/int(hasUpper)
	}
	return count
}

// restrict renumbers a pattern, drops the entries that have no new place, and
// leaves room for more. from lists the entries kept, unless all are.
func restrict(p linalg.Pattern, row, column []int32, room int) (kept linalg.Pattern, from []int32) {
	size := p.Len() + room
	both := make([]int32, 2*size)
	kept.Row, kept.Col = both[:0:size], both[size:size]
	for k, old := range p.Row {
		i, j := row[old], column[p.Col[k]]
		switch {
		case i >= 0 && j >= 0:
			kept.Row, kept.Col = append(kept.Row, i), append(kept.Col, j)
			if from != nil {
				from = append(from, int32(k))
			}
		case from == nil:
			from = make([]int32, k, p.Len())
			for e := range from {
				from[e] = int32(e)
			}
		}
	}
	return kept, from
}

// fits reports whether a layout made for the description old also serves d.
func (l *layout) fits(old, d *nlp.Description) bool {
	if len(d.Start) != len(l.variableSides) || len(d.RowLower) != len(l.rowSides) {
		return false
	}
	for j, s := range l.variableSides {
		if s != sidesOf(d.Lower[j], d.Upper[j]) {
			return false
		}
	}
	for i, s := range l.rowSides {
		if s != sidesOf(d.RowLower[i], d.RowUpper[i]) {
			return false
		}
	}
	return samePattern(old.Jacobian, d.Jacobian) && samePattern(old.Hessian, d.Hessian)
}

func samePattern(a, b linalg.Pattern) bool {
	return slices.Equal(a.Row, b.Row) && slices.Equal(a.Col, b.Col)
}
