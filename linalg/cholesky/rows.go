package cholesky

import "github.com/interior/interior/linalg"

// rows holds the short rows of A without their slacks, each multiplied by its
// equilibration scale so that one gamma suits them all.
type rows struct {
	layout *layout
	list   []row
	kept   []int32 // the rows in the Schur complement

	// Row i has the entries start[i] <= e < start[i+1].
	start  []int32
	col    []int32 // a position in M
	source []int32 // in A
	value  []float64
}

// row is one row's part of the system, with t the rest of the row times x:
//
//	[ d   a  ] [s]   [ r     ]
//	[ a  -dc ] [y] = [ c - t ]
//
// Without a slack s, a is 0 and d is 1.
type row struct {
	slack, slackSource int32 // its variable and its entry of A, or none

	scale    float64
	d, a, dc float64
	weight   float64 // G
	kept     bool
}

// det returns minus the determinant of the row's block.
func (r *row) det() float64 { return r.a*r.a + r.dc*r.d }

// softness returns D, what the row's diagonal lacks once its slack is eliminated.
func (r *row) softness() float64 { return r.det() / r.d }

// retained returns 1 - GD, the share of a kept row's multiplier that S solves for.
func (r *row) retained() float64 { return 1 - r.weight*r.softness() }

func newRows(s linalg.Structure, l *layout) *rows {
	n, _ := s.Size()
	rs := &rows{layout: l, list: make([]row, len(l.short)), kept: make([]int32, 0, len(l.short))}
	for i := range rs.list {
		rs.list[i].slack = none
	}
	owner := make([]int32, s.A.Len())
	for e, j := range s.A.Col {
		owner[e] = none
		switch i := n + int(s.A.Row[e]); {
		case l.role[j] == slack:
			r := &rs.list[l.place[i]]
			r.slack, r.slackSource = j, int32(e)
		case l.role[i] == shortRow:
			owner[e] = l.place[i]
		}
	}
	rs.start, rs.source = groupBy(owner, len(rs.list))
	rs.col, rs.value = make([]int32, len(rs.source)), make([]float64, len(rs.source))
	for e, source := range rs.source {
		rs.col[e] = l.place[s.A.Col[source]]
	}
	return rs
}

// groupBy lists the k with key[k] == g in members[start[g]:start[g+1]], for each
// of the groups. It leaves out those whose key is none.
func groupBy(key []int32, groups int) (start, members []int32) {
	start = make([]int32, groups+2)
	for _, g := range key {
		if g != none {
			start[g+2]++
		}
	}
	for g := range groups {
		start[g+2] += start[g+1]
	}
	members = make([]int32, start[groups+1])
	for k, g := range key {
		if g != none {
			members[start[g+1]] = int32(k)
			start[g+1]++
		}
	}
	return start, members
}

// load takes the values of k. Each row's block must have one eigenvalue of each
// sign, or be that of an equality, or else the inertia is wrong.
func (rs *rows) load(w linalg.Pattern, k linalg.Matrix, scale []float64) verdict {
	for i := range rs.list {
		r := &rs.list[i]
		r.scale = scale[rs.layout.short[i]]
		r.d, r.a, r.dc = 1, 0, k.DualShift*r.scale*r.scale
		if r.slack != none {
			r.d, r.a = k.Shift, k.A[r.slackSource]*r.scale
		}
		for e := rs.start[i]; e < rs.start[i+1]; e++ {
			rs.value[e] = k.A[rs.source[e]] * r.scale
		}
	}
	for e, j := range w.Row {
		if rs.layout.role[j] == slack {
			rs.list[rs.layout.place[j]].d += k.W[e]
		}
	}
	v := definite
	for i := range rs.list {
		switch r := &rs.list[i]; {
		case r.d > 0 || r.det() > 0:
		case r.d < 0:
			return indefinite
		default:
			v = singular
		}
	}
	return v
}

// weigh sets G, and with it which rows are kept.
func (rs *rows) weigh(gamma float64) {
	rs.kept = rs.kept[:0]
	for i := range rs.list {
		r := &rs.list[i]
		if r.kept = 2*gamma*r.det() < r.d; r.kept {
			r.weight, rs.kept = gamma, append(rs.kept, int32(i))
		} else {
			r.weight = r.d / r.det()
		}
	}
}

// dot returns row i times x.
func (rs *rows) dot(i int32, x []float64) (sum float64) {
	for e := rs.start[i]; e < rs.start[i+1]; e++ {
		sum += rs.value[e] * x[rs.col[e]]
	}
	return sum
}

// add adds alpha times row i to x.
func (rs *rows) add(x []float64, alpha float64, i int32) {
	for e := rs.start[i]; e < rs.start[i+1]; e++ {
		x[rs.col[e]] += alpha * rs.value[e]
	}
}

// addKept adds alpha A'u to x, where u has an entry for each kept row or is nil.
func (rs *rows) addKept(x []float64, alpha float64, u []float64) {
	for k, v := range u {
		rs.add(x, alpha*v, rs.kept[k])
	}
}

// sides returns r and c of row i's block, from the whole right-hand side b.
func (rs *rows) sides(i int32, b []float64) (r, c float64) {
	row := &rs.list[i]
	if row.slack != none {
		r = b[row.slack]
	}
	return r, b[rs.layout.short[i]] * row.scale
}

// condense adds A'Gc to x, where c is what b becomes with the slacks eliminated.
func (rs *rows) condense(x, b []float64) {
	for i := range int32(len(rs.list)) {
		row := &rs.list[i]
		r, c := rs.sides(i, b)
		if row.kept {
			rs.add(x, row.weight*(c-row.a*r/row.d), i)
		} else {
			rs.add(x, (row.d*c-row.a*r)/row.det(), i) // the same, but d may be 0
		}
	}
}

// mismatch sets u to Ax - c on the kept rows.
func (rs *rows) mismatch(u, x, b []float64) {
	for k, i := range rs.kept {
		r, c := rs.sides(i, b)
		u[k] = rs.dot(i, x) - (c - rs.list[i].a*r/rs.list[i].d)
	}
}

// expand replaces the entries of b that belong to slacks and short rows by their
// solution, given that of M and that of S.
func (rs *rows) expand(b, x, u []float64) {
	for i := range int32(len(rs.list)) {
		row := &rs.list[i]
		r, c := rs.sides(i, b)
		var s, y float64
		if row.kept {
			y, u = u[0]/row.retained(), u[1:]
			s = (r - row.a*y) / row.d
		} else {
			c -= rs.dot(i, x)
			s, y = (row.dc*r+row.a*c)/row.det(), (row.a*r-row.d*c)/row.det()
		}
		b[rs.layout.short[i]] = y * row.scale
		if row.slack != none {
			b[row.slack] = s
		}
	}
}
