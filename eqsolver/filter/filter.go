package filter

import "slices"

// The margins of (18), by which a point must beat another.
const (
	gammaTheta = 1e-5
	gammaF     = 1e-8
)

// pair is the violation and the objective of a point.
type pair struct{ theta, f float64 }

// envelope returns the pair that a point must beat, in one of its two values,
// to count as an improvement on p.
func (p pair) envelope() pair { return pair{(1 - gammaTheta) * p.theta, p.f - gammaF*p.theta} }

func (p pair) dominates(q pair) bool { return p.theta <= q.theta && p.f <= q.f }

// filter holds the pairs that a trial point must not be dominated by.
type filter []pair

func (f filter) admits(p pair) bool {
	for _, entry := range f {
		if entry.dominates(p) {
			return false
		}
	}
	return true
}

// add is (22). It drops the entries that the new one makes redundant.
func (f *filter) add(p pair) { *f = append(slices.DeleteFunc(*f, p.dominates), p) }
