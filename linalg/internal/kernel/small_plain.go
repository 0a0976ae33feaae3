package kernel

import "math"

func (s *Small) scanPlain(j int) Column {
	var largest, nonzeros uint64
	column := s.column(j)
	for rows := s.live &^ bit(j); rows != 0; rows &= rows - 1 {
		magnitude := math.Float64bits(column[lowest(rows)]) & magnitudeBits
		largest = max(largest, magnitude)
		nonzeros |= rows & -rows & uint64(-int64(magnitude)>>63)
	}
	return Column{math.Float64frombits(largest), nonzeros}
}

func (s *Small) takeEasyPlain(waiting uint64, easy *Easy) (uint64, Column) {
	for ; waiting != 0; waiting &= waiting - 1 {
		j := lowest(waiting)
		c, size := s.scanPlain(j), s.At(j, j)
		if !easy.Definite {
			size = math.Abs(size)
		}
		if !(size > easy.Clear*(s.Subtracted[j]+easy.Floor) && easy.Growth*size >= c.Largest) {
			return waiting, c
		}
		s.eliminatePlain(j, s.At(j, j), c.Nonzeros)
	}
	return 0, Column{}
}

// addStep records a pivot of so many columns, and returns its rows of L and the
// room for its values.
func (s *Small) addStep(j, k, columns int, nonzeros uint64) ([]uint8, []float64) {
	out := &s.Steps
	firstRow, firstValue := len(out.Rows), len(out.Values)
	for ; nonzeros != 0; nonzeros &= nonzeros - 1 {
		out.Rows = append(out.Rows, uint8(lowest(nonzeros)))
	}
	count := len(out.Rows) - firstRow
	out.List = append(out.List, Step{uint8(j), uint8(k), uint8(count)})
	out.Values = out.Values[:firstValue+columns*(count+2)-1]
	s.live &^= bit(j) | bit(k)
	s.Flops += columns * count * count
	return out.Rows[firstRow:], out.Values[firstValue:]
}

// firstKept returns the first of the rows in which the column of rows[p] counts.
func (s *Small) firstKept(rows []uint8, p int) int {
	if s.candidates&bit(int(rows[p])) != 0 {
		return 0
	}
	return p
}

func (s *Small) eliminatePlain(j int, pivot float64, nonzeros uint64) {
	rows, values := s.addStep(j, j, 1, nonzeros)
	w, inverse, l := s.column(j), 1/pivot, values[1:][:len(rows)]
	values[0] = inverse
	s.Negatives += int(math.Float64bits(pivot) >> 63)
	for p, i := range rows {
		l[p] = w[i&rowBits] * inverse
		s.Subtracted[i&rowBits] += math.Abs(l[p] * w[i&rowBits])
	}
	for q, c := range rows {
		column, wc := s.column(int(c)), w[c&rowBits]
		for p := s.firstKept(rows, q); p < len(rows); p++ {
			column[rows[p]&rowBits] -= l[p] * wc
		}
	}
}

func (s *Small) eliminatePairPlain(j, k int, a, b, c float64, nonzeros uint64) {
	rows, values := s.addStep(j, k, 2, nonzeros)
	u, v := s.column(j), s.column(k)
	first, second := values[3:][:len(rows)], values[3+len(rows):][:len(rows)]
	values[0], values[1], values[2] = a, b, c
	for p, i := range rows {
		ui, vi := u[i&rowBits], v[i&rowBits]
		first[p], second[p] = a*ui+b*vi, b*ui+c*vi
		s.Subtracted[i&rowBits] += math.Abs(first[p]*ui) + math.Abs(second[p]*vi)
	}
	for q, c := range rows {
		column, uc, vc := s.column(int(c)), u[c&rowBits], v[c&rowBits]
		for p := s.firstKept(rows, q); p < len(rows); p++ {
			column[rows[p]&rowBits] -= first[p]*uc + second[p]*vc
		}
	}
}
