package cholesky

import (
	"slices"

	"github.com/interior/interior/linalg"
)

const (
	// smallOrder is the order up to which M is dense whatever its pattern.
	smallOrder = 100
	// longRow is the most entries that a row may have and be added to a sparse M.
	longRow = 100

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
	slackOf, lengths := findSlacks(s)
	l.dense = isDense(s, slackOf)
	for i, j := range slackOf {
		if lengths[i] > longRow && !l.dense {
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

// findSlacks returns each row's slack, or none, and its number of entries. A
// slack is a variable that has no other entry in A and none off W's diagonal. Of
// several in one row, the last counts.
func findSlacks(s linalg.Structure) (slackOf, lengths []int32) {
	n, m := s.Size()
	uses := make([]int32, n)
	for e, i := range s.W.Row {
		if j := s.W.Col[e]; i != j {
			uses[i], uses[j] = 2, 2
		}
	}
	for _, j := range s.A.Col {
		uses[j]++
	}
	slackOf, lengths = slices.Repeat([]int32{none}, m), make([]int32, m)
	for e, i := range s.A.Row {
		lengths[i]++
		if j := s.A.Col[e]; uses[j] == 1 {
			slackOf[i] = max(slackOf[i], j)
		}
	}
	return slackOf, lengths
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
