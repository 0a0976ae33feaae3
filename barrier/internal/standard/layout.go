package standard

import (
	"math"
	"slices"

	"github.com/interior/interior/barrier/internal/vector"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

// FarBound is where a bound begins to count as absent, since many models write
// 1e20 for infinity. Evaluations still keep to it.
const FarBound = 1e19

// Sides says which bounds a variable or row has.
type Sides uint8

// The sides that a variable or constraint can have.
const (
	HasLower Sides = 1 << iota
	HasUpper
	Fixed // the bounds are equal, or leave no room for an interior point
)

// SidesOf classifies a pair of bounds.
func SidesOf(lower, upper float64) Sides {
	if upper-lower <= 16*vector.Epsilon*math.Abs(lower) && linalg.Finite(lower) {
		return Fixed
	}
	var s Sides
	if lower > -FarBound {
		s |= HasLower
	}
	if upper < FarBound {
		s |= HasUpper
	}
	return s
}

// Layout maps the user's variables and rows to those of the standard form:
// fixed variables are left out, so are rows that bind no free variable, and
// each inequality gets a slack, which follows the free variables.
type Layout struct {
	VariableSides, RowSides []Sides // the user's

	Free      []int32 // the user's index of each free variable
	Rows      []int32 // the user's index of each row
	SlackRows []int32 // the row of each slack

	Jacobian, Hessian linalg.Pattern
	// jacobianFrom and hessianFrom list the user's entries that are kept. They
	// are nil when all are.
	jacobianFrom, hessianFrom []int32
}

// Size returns the number of variables, slacks included, and of constraints.
func (l *Layout) Size() (n, m int) { return len(l.Free) + len(l.SlackRows), len(l.Rows) }

// Sides returns the bounds that variable j of the standard form has.
func (l *Layout) Sides(j int) Sides {
	if j < len(l.Free) {
		return l.VariableSides[l.Free[j]]
	}
	return l.RowSides[l.Rows[l.SlackRows[j-len(l.Free)]]]
}

func newLayout(d *nlp.Description, hessian linalg.Pattern) Layout {
	n, m := d.Size()
	all, indices := make([]Sides, n+m), make([]int32, n+2*m)
	l := Layout{
		VariableSides: all[:n], RowSides: all[n:],
		Free: indices[:0:n], Rows: indices[n : n : n+m], SlackRows: indices[n+m : n+m],
	}
	places := make([]int32, n+m)
	column, row := places[:n], places[n:]
	l.placeVariables(d, column)
	l.placeRows(d, column, row)

	size, rows := l.Size()
	l.Jacobian, l.jacobianFrom = restrict(d.Jacobian, row, column, len(l.SlackRows))
	l.Jacobian.Rows, l.Jacobian.Cols = rows, size
	for k, i := range l.SlackRows {
		l.Jacobian.Append(int(i), len(l.Free)+k)
	}
	l.Hessian, l.hessianFrom = restrict(hessian, column, column, l.BoundCount())
	l.Hessian.Rows, l.Hessian.Cols = size, size
	return l
}

// placeVariables sets column to each variable's new index, or -1.
func (l *Layout) placeVariables(d *nlp.Description, column []int32) {
	for j := range column {
		l.VariableSides[j], column[j] = SidesOf(d.Lower[j], d.Upper[j]), -1
		if l.VariableSides[j] != Fixed {
			column[j] = int32(len(l.Free))
			l.Free = append(l.Free, int32(j))
		}
	}
}

// placeRows sets row to each row's new index, or -1.
func (l *Layout) placeRows(d *nlp.Description, column, row []int32) {
	for k, i := range d.Jacobian.Row {
		if column[d.Jacobian.Col[k]] >= 0 {
			row[i] = 1
		}
	}
	for i, binds := range row {
		l.RowSides[i], row[i] = SidesOf(d.RowLower[i], d.RowUpper[i]), -1
		if binds == 0 || l.RowSides[i] == 0 {
			continue
		}
		row[i] = int32(len(l.Rows))
		l.Rows = append(l.Rows, int32(i))
		if l.RowSides[i] != Fixed {
			l.SlackRows = append(l.SlackRows, row[i])
		}
	}
}

// BoundCount returns the number of bounds that get a barrier term.
func (l *Layout) BoundCount() (count int) {
	n, _ := l.Size()
	for j := range n {
		s := l.Sides(j)
		count += int(s&HasLower) + int(s&HasUpper)/int(HasUpper)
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
func (l *Layout) fits(old, d *nlp.Description) bool {
	if len(d.Start) != len(l.VariableSides) || len(d.RowLower) != len(l.RowSides) {
		return false
	}
	for j, s := range l.VariableSides {
		if s != SidesOf(d.Lower[j], d.Upper[j]) {
			return false
		}
	}
	for i, s := range l.RowSides {
		if s != SidesOf(d.RowLower[i], d.RowUpper[i]) {
			return false
		}
	}
	return samePattern(old.Jacobian, d.Jacobian) && samePattern(old.Hessian, d.Hessian)
}

func samePattern(a, b linalg.Pattern) bool {
	return slices.Equal(a.Row, b.Row) && slices.Equal(a.Col, b.Col)
}
