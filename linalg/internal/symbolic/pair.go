package symbolic

import (
	"math"

	"github.com/interior/interior/linalg"
)

const (
	// dominance is how many times the next largest a row's largest entry must be.
	dominance = 1.5
	// leastPaired is the share of the rows that must find a partner.
	leastPaired = 0.8
)

// pairUp matches rows of A with the variables of their dominant entries, and
// returns the partner of each index, or nil if there are too few pairs.
//
// A discretized differential equation has one such entry in every row. With
// both in one vertex, the graph to order is the mesh itself, half the size, and
// each row meets a stable 2 by 2 pivot in its own front. Elsewhere, a few pairs
// would add fill and spare few delays.
func pairUp(s linalg.Structure, a []float64, vertexOf []int32) []int32 {
	n, m := s.Size()
	if m == 0 {
		return nil
	}
	type rowTop struct {
		largest, next float32
		col           int32
	}
	rows := make([]rowTop, m)
	for e, i := range s.A.Row {
		j, v, r := s.A.Col[e], float32(math.Abs(a[e])), &rows[i]
		switch {
		case vertexOf[j] == None:
		case v > r.largest:
			*r = rowTop{v, r.largest, j}
		case v > r.next:
			r.next = v
		}
	}
	partner, pairs := filled(n+m, None), 0
	for i, r := range rows {
		if r.largest > dominance*r.next && partner[r.col] == None {
			partner[r.col], partner[n+i] = int32(n+i), r.col
			pairs++
		}
	}
	if float64(pairs) < leastPaired*float64(m) {
		return nil
	}
	return partner
}
