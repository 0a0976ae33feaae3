package kernel

import "math/bits"

// SmallSize is the most rows of a [Small].
const SmallSize = 64

// strip is the number of rows that the vector kernels of a [Small] take at once.
const strip = 16

// Small is a symmetric matrix under elimination, so small that a set of its rows
// is a word of bits. Both triangles are stored, so any column can be the next
// pivot without a swap, and the work is skipped wherever that column has zeros.
type Small struct {
	Data       [SmallSize * SmallSize]float64 // by columns
	Subtracted [SmallSize]float64             // the summed magnitudes of the updates to each diagonal entry
	Label      [SmallSize]int32               // what Eliminate calls each row
	stride     int
	live       uint64 // the rows not yet eliminated
}

// Column receives the nonzeros of one or two columns of L. The room past them
// is scratch space.
type Column struct {
	Values *ColumnValues
	Labels *ColumnLabels
}

// ColumnValues stores the values of a [Column].
type ColumnValues = [2*SmallSize + strip]float64

// ColumnLabels stores their rows' labels.
type ColumnLabels = [SmallSize + strip]int32

// SmallLimit returns the most rows for which a [Small] beats blocked updates on
// this processor.
func SmallLimit() int {
	if best == avx512 || best == avx2 {
		return SmallSize
	}
	return 40
}

// Reset makes s the zero matrix of size rows, from 1 to [SmallSize].
func (s *Small) Reset(size int) {
	s.stride, s.live = (size+strip-1)&^(strip-1), 1<<size-1
	clear(s.Data[:size*s.stride])
	clear(s.Subtracted[:s.stride])
}

// Block returns a view of the matrix.
func (s *Small) Block() Block { return Block{s.Data[:], s.stride} }

// At returns the entry in row i and column j.
func (s *Small) At(i, j int) float64 { return s.Data[j*s.stride+i] }

// Live returns the rows that have not been eliminated.
func (s *Small) Live() uint64 { return s.live }

// Scan returns the largest magnitude off the diagonal of live column j, and the
// row of the largest nonzero among the given ones, or -1. It ignores the last six
// bits of each entry.
func (s *Small) Scan(j int, among uint64) (largest float64, strongest int) {
	return best.scanSmall(s, j&(SmallSize-1), among)
}

// Eliminate takes live column j as a pivot, given its diagonal entry's inverse.
// It writes the nonzeros of that column of L to l, and returns their number.
func (s *Small) Eliminate(j int, inverse float64, l Column) int {
	s.live &^= 1 << (j & (SmallSize - 1))
	return best.eliminateSmall(s, j&(SmallSize-1), inverse, l)
}

// EliminatePair takes live columns j and k as a pivot whose inverse is [a b; b c].
// Their columns of L share the labels, and follow each other in the values.
func (s *Small) EliminatePair(j, k int, a, b, c float64, l Column) int {
	j, k = j&(SmallSize-1), k&(SmallSize-1)
	s.live &^= 1<<j | 1<<k
	return best.eliminateSmallPair(s, j, k, a, b, c, l)
}

// Pack writes the live rows of Subtracted and then of each live column.
func (s *Small) Pack(dst []float64) {
	if n := bits.OnesCount64(s.live); n > 0 {
		best.packSmall(s, dst[:n*(n+1)])
	}
}

// Add adds what Pack wrote for another matrix to the given rows and columns.
func (s *Small) Add(packed []float64, rows uint64) {
	rows &= s.live
	if n := bits.OnesCount64(rows); n > 0 {
		best.addSmall(s, packed[:n*(n+1)], rows)
	}
}
