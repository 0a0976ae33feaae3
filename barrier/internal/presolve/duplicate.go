package presolve

import (
	"math"
	"math/bits"

	"github.com/interior/interior/barrier/internal/vector"
)

// merge is a row whose bounds went to an earlier one, of which it is ratio times
// the value plus a constant.
type merge struct {
	row, into int32
	ratio     float64
	supplied  sides // of the earlier row's
	twin      bool  // the two are one function
	// holds says that the row has the multiplier at the point last restored.
	holds bool
}

// bucket is the first row of some direction, counted from 1.
type bucket struct {
	key uint32
	row int32
}

// mergeTwins merges rows that are written alike, and reports whether it found no
// conflict.
func (r *reduction) mergeTwins() bool {
	twins := r.graph.Twins()
	var kept []int32 // for the first of each kind, the first with bounds, counted from 1
	if twins != nil {
		kept = make([]int32, len(twins))
	}
	for i, first := range twins {
		switch row := int32(i); {
		case r.rows.free(row):
		case kept[first] == 0:
			kept[first] = row + 1
		case !r.merge(merge{row: row, into: kept[first] - 1, ratio: 1, twin: true}, number{}):
			return false
		}
	}
	return true
}

// mergeParallel merges plain rows that are multiples of one another in the
// variables that are not fixed, and reports whether it found no conflict.
func (r *reduction) mergeParallel() bool {
	m, count := len(r.user.RowLower), uint(0)
	for i := range m {
		if r.graph.Degree(i) == 1 {
			count++
		}
	}
	if count < 2 {
		return true
	}
	r.table = zeroed(r.table, 1<<bits.Len(count+count/2))
	for i := range int32(m) {
		key, ok := r.direction(i)
		if !ok {
			continue
		}
		slot := int(key) & (len(r.table) - 1)
		for r.table[slot].row != 0 && r.table[slot].key != key {
			slot = (slot + 1) & (len(r.table) - 1)
		}
		into := r.table[slot].row - 1
		if into < 0 {
			r.table[slot] = bucket{key, i + 1}
		} else if ratio := r.ratio(i, into); ratio != 0 &&
			!r.merge(merge{row: i, into: into, ratio: ratio}, r.fixedPart(i).plus(r.fixedPart(into).times(-ratio))) {
			return false
		}
	}
	return true
}

// direction hashes a plain row, so that its multiples almost always get the same
// key, in whatever order their terms are.
func (r *reduction) direction(i int32) (key uint32, ok bool) {
	variables, coefficients, _, plain := r.graph.LinearPart(int(i))
	if !plain || r.rows.free(i) {
		return 0, false
	}
	var pattern uint64
	first, lead, sum := int32(math.MaxInt32), 0.0, 0.0
	for k, j := range variables {
		if a := coefficients[k]; a != 0 && !r.variables.fixed(j) {
			h := scramble(uint64(j) + 1)
			pattern, sum = pattern+h, sum+a*float64(int64(h>>12))
			if j < first {
				first, lead = j, a
			}
		}
	}
	const lastDigits = 28 // bits, which rounding may have changed
	return uint32(scramble(pattern + math.Float64bits(sum/lead)>>lastDigits)), lead != 0
}

func scramble(h uint64) uint64 {
	h *= 0x9e3779b97f4a7c15
	h = (h ^ h>>32) * 0xd6e8feb86659fd93
	return h ^ h>>32
}

// ratio returns what multiple plain row i is of another, to rounding, or else 0.
func (r *reduction) ratio(i, other int32) (ratio float64) {
	if len(r.dense) != len(r.user.Start) {
		r.dense = make([]float64, len(r.user.Start))
	}
	theirs, coefficients, _, _ := r.graph.LinearPart(int(other))
	for k, j := range theirs {
		r.dense[j] = coefficients[k]
	}
	ours, coefficients, _, _ := r.graph.LinearPart(int(i))
	parallel := true
	for k, j := range ours {
		if a := coefficients[k]; a != 0 && !r.variables.fixed(j) {
			if ratio == 0 {
				ratio = a / r.dense[j]
			}
			parallel = parallel && math.Abs(a-ratio*r.dense[j]) <= roundings*vector.Epsilon*math.Abs(a)
			r.dense[j] = 0
		}
	}
	for _, j := range theirs {
		parallel = parallel && (r.dense[j] == 0 || r.variables.fixed(j))
		r.dense[j] = 0
	}
	if !parallel {
		return 0
	}
	return ratio
}

// merge moves the bounds of a row that is ratio times another, plus offset.
func (r *reduction) merge(s merge, offset number) bool {
	row := r.rows.at(s.row)
	b := row.solve(s.ratio, offset)
	if !r.usable(b, row) {
		return true
	}
	if r.collides(conflict{row: s.row, variable: -1, into: s.into, slope: s.ratio}, b, r.rows.at(s.into)) {
		return false
	}
	s.supplied = r.rows.tighten(s.into, b)
	r.merges = append(r.merges, s)
	r.rows.release(s.row)
	return true
}
