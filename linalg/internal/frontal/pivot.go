package frontal

import (
	"math"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/internal/kkt"
	"github.com/interior/interior/linalg/internal/symbolic"
)

const (
	// modestGrowth is the size of entries of L that ends the search for a better
	// pivot. Larger ones, up to the threshold's limit, only beat a delay.
	modestGrowth = 100
	// harmfulGrowth is the size of the terms subtracted from a diagonal entry
	// beyond which its cancellation says more of the pivots than of the matrix.
	harmfulGrowth = 1e4
	// doubtfulPivot is the size, relative to those terms, of an uncertain pivot.
	doubtfulPivot = 1e3 * kkt.Noise
	// leastDeterminant, times the square of the entry off the diagonal, keeps
	// cancellation out of a pivot of two rows.
	leastDeterminant = 0.1
)

// candidate describes a column of a front, with all pivots so far applied.
type candidate struct {
	pivot      float64
	largest    float64 // magnitude off the diagonal
	subtracted float64 // see kkt.Negligible
}

func (c candidate) negligible() bool { return kkt.Negligible(c.pivot, c.largest, c.subtracted) }

// signless reports whether the diagonal entry is a rounding error.
func (c candidate) signless() bool { return kkt.Negligible(c.pivot, 0, c.subtracted) }

// within reports whether c, as a pivot, gives no entry of L above limit.
func (c candidate) within(limit float64) bool {
	return c.largest <= limit*math.Abs(c.pivot) && !c.signless()
}

// growth returns the largest entry of L that c would give as a pivot.
func (c candidate) growth() float64 {
	if c.signless() {
		return math.Inf(1)
	}
	return c.largest / math.Abs(c.pivot)
}

// choice is a pivot made from two candidates.
type choice uint8

const (
	neither choice = iota
	first
	second
	both
)

// pairGrowth returns a bound on the entries of L that c and d would give as one
// pivot, coupled by b.
func pairGrowth(c, d candidate, b float64) float64 {
	det := math.Abs(c.pivot*d.pivot - b*b)
	if b = math.Abs(b); !(det > leastDeterminant*b*b) {
		return math.Inf(1)
	}
	return kkt.Larger(math.Abs(d.pivot)*c.largest+b*d.largest, b*c.largest+math.Abs(c.pivot)*d.largest) / det
}

// choose returns the pivot that keeps L smallest, of the candidates c and d that
// the entry b couples, if that is within limit.
func choose(c, d candidate, b, limit float64) choice {
	growth := pairGrowth(c, d, b)
	if growth <= modestGrowth/10 {
		return both
	}
	best, least := neither, limit
	if growth <= least {
		best, least = both, growth
	}
	if growth := c.growth(); growth <= least {
		best, least = first, growth
	}
	if d.growth() <= least {
		best = second
	}
	return best
}

// rules are a front's terms for pivots.
type rules struct {
	definite     bool    // any order is stable, and every pivot should be positive
	enough, most float64 // the entries of L that end the search, and that are allowed
	negatives    int     // the most negative pivots of a matrix whose inertia may be right
}

// rules returns the terms in front f, which has taken over so many delayed rows, and
// whose children have had so many negative pivots.
func (l *LDL) rules(f, taken int, negatives int32) rules {
	threshold, parent := l.pass.threshold.Usual, int(l.tree.Fronts[f].Parent)
	if l.crowded(f, taken) || parent != symbolic.None && l.crowded(parent, int(l.fronts[parent].children)) {
		threshold = l.pass.threshold.Crowded
	}
	return rules{
		definite: l.structure.A.Rows == 0, enough: min(modestGrowth, 1/threshold), most: 1 / threshold,
		// The subtree's variables appear in no other rows of A than those counted.
		// With more negative pivots than that, W is indefinite on the null space.
		negatives: int(l.tree.Fronts[f].Rows - negatives),
	}
}

// crowded reports whether so many more rows would slow front f down noticeably.
func (l *LDL) crowded(f, rows int) bool {
	pivots, border := l.tree.Size(f)
	return rows > 16+(pivots+border)/4
}

// notPositive returns what it means that c is no pivot of a definite matrix.
func notPositive(c candidate) reason {
	if c.negligible() {
		return singular
	}
	return curved
}

// tally records the pivots of one front.
type tally struct {
	linalg.Inertia
	doubtful bool
}

// doubt notes whether the sign of pivot c is uncertain.
func (t *tally) doubt(c candidate) {
	if c.subtracted > harmfulGrowth && math.Abs(c.pivot) < doubtfulPivot*c.subtracted {
		t.doubtful = true
	}
}

// mend gives a negligible candidate at a position the pivot that it lost in
// rounding, or reports that it makes the matrix singular. The caller must clear
// the rest of its column.
func (w *worker) mend(c *candidate, position int32) bool {
	if int(w.tree.Index[position]) < w.structure.W.Rows || w.pass.matrix.DualShift == 0 {
		w.tally.doubtful = w.tally.doubtful || c.subtracted > harmfulGrowth
		return false
	}
	c.pivot = kkt.LostShift(c.subtracted)
	return true
}
