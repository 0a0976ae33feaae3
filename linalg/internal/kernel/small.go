package kernel

import (
	"math"
	"math/bits"
)

// SmallSize is the most rows of a [Small].
const SmallSize = 64

const (
	// octet is the number of rows that a scan takes at once.
	octet = 8
	// rowBits keeps a row within a column, and spares the compiler a check.
	rowBits = SmallSize - 1
	// magnitudeBits are all but the sign.
	magnitudeBits = 1<<63 - 1
)

// Small is a symmetric matrix under elimination, so small that a set of its rows
// is a word of bits. Its first rows are candidates for pivots. Their columns are
// stored whole, so any can be the next pivot without a swap, and the work is skipped
// wherever that column has zeros. The other columns count from the diagonal down.
type Small struct {
	data       [SmallSize * SmallSize]float64 // by columns
	Subtracted [SmallSize]float64             // the summed magnitudes of the updates to each diagonal entry
	seen       [SmallSize]uint64              // the bits of each row that a vector scan sees

	stride           int
	live, candidates uint64

	// The pivots so far.
	Steps     Steps
	Negatives int // among those of one row
	Flops     int
}

// SmallLimit returns the most rows for which a [Small] beats blocked updates on
// this processor.
func SmallLimit() int {
	if best == avx512 || best == avx2 {
		return SmallSize
	}
	return 40
}

// StepsRoom returns the values, and at least the rows, that so many pivots of a
// small matrix may yield.
func StepsRoom(pivots, size int) int { return pivots*(size+1) - pivots*(pivots-1)/2 }

// Reset makes s a matrix of size rows, from 1 to [SmallSize]. It is zero but for the
// diagonal of its candidates. Its steps will go to the memory of out, which must have
// the capacity that [StepsRoom] gives.
func (s *Small) Reset(diagonal []float64, size int, out Steps) {
	pivots := len(diagonal)
	s.stride, s.live, s.candidates = (size+octet-1)&^(octet-1), 1<<size-1, 1<<pivots-1
	clear(s.data[:size*s.stride])
	clear(s.Subtracted[:s.stride])
	for i := 0; i < size; i += octet {
		*(*[octet]uint64)(s.seen[i:]) = [octet]uint64{
			magnitudeBits, magnitudeBits, magnitudeBits, magnitudeBits, magnitudeBits, magnitudeBits, magnitudeBits, magnitudeBits,
		}
	}
	for j, d := range diagonal {
		*s.entry(j, j) = d
	}
	room := StepsRoom(pivots, size)
	s.Steps, s.Negatives, s.Flops = Steps{out.List[:0:pivots], out.Values[:0:room], out.Rows[:0:room]}, 0, 0
}

func (s *Small) entry(i, j int) *float64 { return &s.data[(j*s.stride+i)&(len(s.data)-1)] }

func (s *Small) column(j int) *[SmallSize]float64 { return (*[SmallSize]float64)(s.data[j*s.stride:]) }

func lowest(rows uint64) int { return bits.TrailingZeros64(rows) & rowBits }

func bit(i int) uint64 { return 1 << (i & rowBits) }

// At returns the entry in row i and column j.
func (s *Small) At(i, j int) float64 { return *s.entry(i, j) }

// Candidates returns those that have not been eliminated.
func (s *Small) Candidates() uint64 { return s.candidates & s.live }

// AddEntry adds v to the entries (i, j) and (j, i).
func (s *Small) AddEntry(i, j int, v float64) {
	lower := s.entry(i, j)
	*lower += v
	*s.entry(j, i) = *lower
}

// Column describes a candidate off its diagonal, in the rows not yet eliminated.
type Column struct {
	Largest  float64 // magnitude
	Nonzeros uint64
}

// Scan describes candidate j.
func (s *Small) Scan(j int) Column { return best.scanSmall(s, s.checked(j)) }

// checked stands in for the bounds checks that assembly lacks.
func (s *Small) checked(j int) int {
	if s.Candidates()>>uint(j)&1 == 0 {
		panic("kernel: not a candidate")
	}
	return j
}

// Strongest returns the one of the given rows in which column j is largest, or -1 if
// there is none. It ignores the last six bits of each entry.
func (s *Small) Strongest(j int, rows uint64) int {
	if rows&(rows-1) == 0 {
		return bits.Len64(rows) - 1
	}
	column, strongest := s.column(j), uint64(0)
	for ; rows != 0; rows &= rows - 1 {
		i := lowest(rows)
		strongest = max(strongest, math.Float64bits(column[i])&(magnitudeBits&^rowBits)|uint64(i))
	}
	return int(strongest & rowBits)
}

// Easy says which pivots need no second thought: a diagonal entry d for which
//
//	|d| > Clear * (subtracted + Floor)   and   Growth * |d| >= the rest of its column,
//
// and which is positive if Definite.
type Easy struct {
	Clear, Floor, Growth float64
	Definite             bool
}

// TakeEasy eliminates the given candidates in order, up to the first that is not
// easy. It returns those that are left, and describes the first of them.
func (s *Small) TakeEasy(waiting uint64, easy *Easy) (uint64, Column) {
	return best.takeEasy(s, waiting&s.Candidates(), easy)
}

// Eliminate takes candidate j as a pivot of the given value. The rows are all
// its nonzeros, or none if its column is to count as zero.
func (s *Small) Eliminate(j int, pivot float64, nonzeros uint64) {
	best.eliminateSmall(s, s.checked(j), pivot, nonzeros&s.live&^bit(j))
}

// EliminatePair takes candidates j and k as a pivot whose inverse is [a b; b c].
// Both columns are zero outside the given rows.
func (s *Small) EliminatePair(j, k int, a, b, c float64, nonzeros uint64) {
	best.eliminateSmallPair(s, s.checked(j), s.checked(k), a, b, c, nonzeros&s.live&^bit(j)&^bit(k))
}

// listOf lists the members of a set of rows.
func listOf(list *[SmallSize]uint8, rows uint64) []uint8 {
	count := 0
	for ; rows != 0; rows &= rows - 1 {
		list[count&rowBits] = uint8(lowest(rows))
		count++
	}
	return list[:count]
}

// Pack writes the rows that are left of Subtracted, and then of each column from
// its diagonal down.
func (s *Small) Pack(dst []float64) {
	if first, n := lowest(s.live), bits.OnesCount64(s.live); s.live>>first == 1<<n-1 && n >= octet {
		dst = dst[copy(dst, s.Subtracted[first:first+n]):]
		for j := first; j < first+n; j++ {
			dst = dst[copy(dst, s.column(j)[j:first+n]):]
		}
		return
	}
	var list [SmallSize]uint8
	rows := listOf(&list, s.live)
	for p, i := range rows {
		dst[p] = s.Subtracted[i&rowBits]
	}
	for dst = dst[len(rows):]; len(rows) > 0; dst, rows = dst[len(rows):], rows[1:] {
		column, packed := s.column(int(rows[0])), dst[:len(rows)]
		for p, i := range rows {
			packed[p] = column[i&rowBits]
		}
	}
}

// Add adds what Pack wrote for another matrix to the given rows and columns, which rise.
func (s *Small) Add(packed []float64, rows []int32) {
	for p, i := range rows {
		s.Subtracted[i&rowBits] += packed[p]
	}
	for packed = packed[len(rows):]; len(rows) > 0; packed, rows = packed[len(rows):], rows[1:] {
		j := int(rows[0])
		column, values := s.column(j), packed[:len(rows)]
		for p, i := range rows {
			column[i&rowBits] += values[p]
		}
		for _, i := range rows[1:] {
			if s.candidates&bit(int(i)) == 0 {
				break
			}
			*s.entry(j, int(i)) = column[i&rowBits]
		}
	}
}
