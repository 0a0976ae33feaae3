package kernel

import (
	"math"
	"math/bits"
)

// rowBits are the bits of a magnitude that a scan replaces by its row, so that one
// comparison of integers finds both the largest entry and its place.
const rowBits = SmallSize - 1

func scanResult(largest, strongest uint64) (float64, int) {
	row := int(strongest & rowBits)
	if strongest <= rowBits {
		row = -1
	}
	return math.Float64frombits(largest &^ rowBits), row
}

func (s *Small) column(j int) *[SmallSize]float64 { return (*[SmallSize]float64)(s.Data[j*s.stride:]) }

func lowest(rows uint64) int { return bits.TrailingZeros64(rows) & rowBits }

func (s *Small) scanPlain(j int, among uint64) (largest, strongest uint64) {
	column := s.column(j)
	for rows := s.live &^ (1 << j); rows != 0; rows &= rows - 1 {
		i := lowest(rows)
		key := math.Float64bits(column[i])&^(1<<63|rowBits) | uint64(i)
		largest, strongest = max(largest, key), max(strongest, key&-(among>>i&1))
	}
	return largest, strongest
}

// nonzeros lists the live rows in which either column is not zero, and labels them in l.
func (s *Small) nonzeros(list *[SmallSize]uint8, u, v *[SmallSize]float64, l Column) []uint8 {
	count := 0
	for rows := s.live; rows != 0; rows &= rows - 1 {
		i := lowest(rows)
		list[count&rowBits], l.Labels[count&rowBits] = uint8(i), s.Label[i]
		if (math.Float64bits(u[i])|math.Float64bits(v[i]))<<1 != 0 {
			count++
		}
	}
	return list[:count]
}

func (s *Small) eliminatePlain(j int, inverse float64, l Column) int {
	var list [SmallSize]uint8
	w := s.column(j)
	rows := s.nonzeros(&list, w, w, l)
	values := l.Values[:len(rows)]
	for p, i := range rows {
		values[p] = w[i&rowBits] * inverse
		s.Subtracted[i&rowBits] += math.Abs(values[p] * w[i&rowBits])
	}
	for _, c := range rows {
		column, wc := s.column(int(c)), w[c&rowBits]
		for p, i := range rows {
			column[i&rowBits] -= values[p] * wc
		}
	}
	return len(rows)
}

func (s *Small) eliminatePairPlain(j, k int, a, b, c float64, l Column) int {
	var list [SmallSize]uint8
	u, v := s.column(j), s.column(k)
	rows := s.nonzeros(&list, u, v, l)
	first, second := l.Values[:len(rows)], l.Values[len(rows):][:len(rows)]
	for p, i := range rows {
		ui, vi := u[i&rowBits], v[i&rowBits]
		first[p], second[p] = a*ui+b*vi, b*ui+c*vi
		s.Subtracted[i&rowBits] += math.Abs(first[p]*ui) + math.Abs(second[p]*vi)
	}
	for _, c := range rows {
		column, uc, vc := s.column(int(c)), u[c&rowBits], v[c&rowBits]
		for p, i := range rows {
			column[i&rowBits] -= first[p]*uc + second[p]*vc
		}
	}
	return len(rows)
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

func (s *Small) packPlain(dst []float64) {
	var list [SmallSize]uint8
	rows, column := listOf(&list, s.live), &s.Subtracted
	for next := 0; ; next++ {
		packed := dst[next*len(rows):][:len(rows)]
		for p, i := range rows {
			packed[p] = column[i&rowBits]
		}
		if next == len(rows) {
			return
		}
		column = s.column(int(rows[next]))
	}
}

func (s *Small) addPlain(src []float64, all uint64) {
	var list [SmallSize]uint8
	rows, column := listOf(&list, all), &s.Subtracted
	for next := 0; ; next++ {
		packed := src[next*len(rows):][:len(rows)]
		for p, i := range rows {
			column[i&rowBits] += packed[p]
		}
		if next == len(rows) {
			return
		}
		column = s.column(int(rows[next]))
	}
}
