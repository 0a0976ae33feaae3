package cholesky

import (
	"slices"

	"github.com/interior/interior/linalg"
)

const (
	// smallOrder is the order up to which M is dense whatever its pattern.
	smallOrder = 100
	// A row of up to shortLength entries is always added to M, and one of more than
	// longLength never to a sparse M.
	shortLength, longLength = 8, 100

	none = -1
)

// layout says what becomes of each unknown. An index counts the variables and
// then the rows of A.
type layout struct {
	// inner lists the indices of M's unknowns: the variables but for the slacks,
	// and then the long rows that border them.
	inner     []int32
	variables int     // how many of inner are variables
	short     []int32 // the indices of the other rows
	// place is the position of each index in inner or short. That of a slack is
	// the position of its row.
	place []int32
	role  []role
	dense bool // whether M is
}

type role uint8

const (
	inM role = iota
	shortRow
	slack
)

func newLayout(s linalg.Structure) *layout {
	n, m := s.Size()
	l := &layout{place: make([]int32, n+m), role: make([]role, n+m)}
	uses := countUses(s)
	slackOf, long := findSlacks(s, uses), findLongRows(s, uses)
	l.dense = isDense(s, slackOf)
	for i, j := range slackOf {
		if long[i] && !l.dense {
			continue
		}
		l.role[n+i], l.place[n+i] = shortRow, int32(len(l.short))
		if j != none {
			l.role[j], l.place[j] = slack, int32(len(l.short))
		}
		l.short = append(l.short, int32(n+i))
	}
	for i, r := range l.role {
		if r == inM {
			l.place[i], l.inner = int32(len(l.inner)), append(l.inner, int32(i))
			if i < n {
				l.variables++
			}
		}
	}
	return l
}

// countUses returns each variable's number of entries off the KKT matrix's diagonal.
func countUses(s linalg.Structure) []int32 {
	uses := make([]int32, s.W.Rows)
	for e, i := range s.W.Row {
		if j := s.W.Col[e]; i != j {
			uses[i]++
			uses[j]++
		}
	}
	for _, j := range s.A.Col {
		uses[j]++
	}
	return uses
}

// findSlacks returns for each row a variable that is used nowhere else, or none.
// Of several, the last counts.
func findSlacks(s linalg.Structure, uses []int32) []int32 {
	slackOf := slices.Repeat([]int32{none}, s.A.Rows)
	for e, i := range s.A.Row {
		if j := s.A.Col[e]; uses[j] == 1 {
			slackOf[i] = max(slackOf[i], j)
		}
	}
	return slackOf
}

// findLongRows marks the rows that would add far more entries to M than
// eliminating their variables first would add to the border. A variable that is
// used more often than the row is long comes late either way, and does not count.
func findLongRows(s linalg.Structure, uses []int32) []bool {
	const farMore = 2
	rows := make([]struct{ length, clique, borderFill int }, s.A.Rows)
	for _, i := range s.A.Row {
		rows[i].length++
	}
	for e, i := range s.A.Row {
		if r, used := &rows[i], int(uses[s.A.Col[e]]); used <= r.length {
			r.clique++
			r.borderFill += used
		}
	}
	long := make([]bool, len(rows))
	for i, r := range rows {
		long[i] = r.length > longLength || r.clique > shortLength && r.clique*r.clique > farMore*r.borderFill
	}
	return long
}

// isDense reports whether M is small, or would take little more memory dense than
// W and A do.
func isDense(s linalg.Structure, slackOf []int32) bool {
	order := s.W.Rows
	for _, j := range slackOf {
		if j != none {
			order--
		}
	}
	return order <= smallOrder || (s.W.Len()+s.A.Len())/order >= order/8
}
