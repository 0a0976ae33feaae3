package kernel

import "math/bits"

// Workspace holds the packed copies of A and B for one goroutine's updates. The
// zero value is ready. It grows to at most 2.5 MiB, and small updates leave it empty.
type Workspace struct {
	a, b strips
}

// strips is a matrix cut into horizontal strips of equal height, each stored by
// columns without gaps, so that a kernel reads it in one sweep.
type strips []float64

// pack fills s with the rows by k matrix src.
func (s *strips) pack(src Block, rows, k, height int) {
	whole := rows / height * height
	s.hold(rows, k, height)
	for p := range k {
		column, dst := src.Col(p, 0, rows), (*s)[p*height:]
		for i := 0; i < whole; i += height {
			copyFours(dst[i*k:][:height], column[i:][:height])
		}
		if whole < rows {
			copy(dst[whole*k:], column[whole:])
		}
	}
}

// hold makes room for a rows by k matrix.
func (s *strips) hold(rows, k, height int) {
	if need := (rows + height - 1) / height * height * k; len(*s) < need {
		*s = make(strips, 1<<bits.Len(uint(need-1)))
	}
}

// strip returns the strip that starts at row i.
func (s strips) strip(i, k, height int) Block {
	return Block{s[i*k:][:k*height], height}
}

// copyFours is copy for a short length that is a multiple of 4, without the call.
func copyFours(dst, src []float64) {
	for i := 0; i+4 <= len(src); i += 4 {
		four := [4]float64(src[i:])
		*(*[4]float64)(dst[i:]) = four
	}
}
