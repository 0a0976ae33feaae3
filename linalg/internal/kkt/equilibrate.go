package kkt

import (
	"math"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/internal/team"
)

// Equilibrator finds a diagonal S for which the largest entry in each row of
// S K S is near 1. The scales are powers of two, so applying them loses nothing,
// and finding them takes only the exponents of the entries.
//
// Ruiz's iteration would need seven sweeps to tame a barrier term of 1e20. The
// block form of K lets three half sweeps do: the rows of A, then the variables,
// then the rows again.
//
// The zero value is ready to use.
type Equilibrator struct {
	// Powers holds the latest S. Until a sweep has turned it into a power, each
	// element is the biased exponent of the largest entry so far.
	Powers []Power

	structure linalg.Structure
	matrix    linalg.Matrix
	diagonal  []float64

	// The sweep at hand. Each member takes a piece of A into a list of its own.
	largest              [2][]Power
	index, other         []int32
	otherPowers          []Power
	pieces               int
	spare                []Power
	startJob, throughJob team.Job
}

// Power is the exponent of a scale.
type Power int16

const (
	bias = 1023
	// widest is the largest power, so that products of two scales stay finite. It is
	// also the largest biased exponent that a scaled zero can have.
	widest = 300
)

// Scale returns 2 to the power of p.
func (p Power) Scale() float64 { return math.Float64frombits(uint64(bias+int64(p)) << 52) }

func exponent(v float64) Power { return Power(math.Float64bits(v) << 1 >> 53) }

// Equilibrate finds the S of k, and sets diagonal to that of W + dw I.
func (e *Equilibrator) Equilibrate(diagonal []float64, s linalg.Structure, k linalg.Matrix, t *team.Team) {
	n, m := s.Size()
	if e.Powers == nil {
		e.Powers = make([]Power, n+m)
	}
	e.structure, e.matrix, e.diagonal = s, k, diagonal[:n]
	vars, rows := e.Powers[:n], e.Powers[n:]
	if t == nil || m == 0 {
		t = nil
		e.start(0, 0)
		e.start(0, 1)
	} else {
		if e.spare == nil {
			e.spare, e.startJob, e.throughJob = make([]Power, max(n, m)), e.start, e.through
		}
		t.Run(2, e.startJob)
	}
	e.sweep(vars, s.A.Col, s.A.Row, rows, t)
	fill(rows, exponent(math.Sqrt(k.DualShift)))
	e.sweep(rows, s.A.Row, s.A.Col, vars, t)
}

// Scales sets dst to the latest S.
func (e *Equilibrator) Scales(dst []float64) {
	for i, p := range e.Powers {
		dst[i] = p.Scale()
	}
}

// start does one of the two things that need no scale: it measures the variables
// by W, or scales the rows for the first time.
func (e *Equilibrator) start(_, item int) {
	n, _ := e.structure.Size()
	if item == 0 {
		measureCurvature(e.Powers[:n], e.diagonal, e.structure.W, e.matrix)
		return
	}
	rows, index := e.Powers[n:], e.structure.A.Row
	fill(rows, exponent(math.Sqrt(e.matrix.DualShift)))
	for at, v := range e.matrix.A[:len(index)] {
		largest := &rows[index[at]]
		*largest = max(*largest, exponent(v))
	}
	invert(rows)
}

// measureCurvature sets each size to the exponent of the square root of the
// largest entry in that row of W + dw I.
func measureCurvature(size []Power, diagonal []float64, w linalg.Pattern, k linalg.Matrix) {
	clear(size)
	diagonal = diagonal[:len(size)]
	fill(diagonal, k.Shift)
	row := w.Row
	col, values := w.Col[:len(row)], k.W[:len(row)]
	for at := 0; at < len(row); {
		// While the row stays the same, its largest entry stays out of memory.
		i, largest := row[at], Power(0)
		for ; at < len(row) && row[at] == i; at++ {
			j := col[at]
			if i == j {
				diagonal[i] += values[at]
				continue
			}
			x := exponent(values[at])
			largest, size[j] = max(largest, x), max(size[j], x)
		}
		size[i] = max(size[i], largest)
	}
	for i, d := range diagonal {
		x := max(size[i], exponent(d))
		size[i] = (x + bias) >> 1 & (-x >> 15) // 0 stays 0
	}
}

// sweep raises each size[i] to the largest scaled entry of A with index i, and
// turns it into a power.
func (e *Equilibrator) sweep(size []Power, index, other []int32, otherPowers []Power, t *team.Team) {
	e.largest[0], e.index, e.other, e.otherPowers, e.pieces = size, index, other, otherPowers, 1
	if t == nil {
		e.through(0, 0)
		invert(size)
		return
	}
	e.largest[1], e.pieces = e.spare[:len(size)], 2
	t.Run(2, e.throughJob)
	for i, x := range e.largest[1] {
		size[i] = inverse(max(size[i], x))
	}
}

func (e *Equilibrator) through(_, item int) {
	size, powers := e.largest[item], e.otherPowers
	if item > 0 {
		clear(size)
	}
	from, to := team.Share(len(e.index), e.pieces, item)
	index, other := e.index[from:to], e.other[from:to]
	for at, v := range e.matrix.A[from:to] {
		largest := &size[index[at]]
		*largest = max(*largest, exponent(v)+powers[other[at]])
	}
}

func invert(sizes []Power) {
	for i, x := range sizes {
		sizes[i] = inverse(x)
	}
}

// inverse returns the power that brings a number of the given biased exponent
// into [1, 2). An empty row is left as it is.
func inverse(x Power) Power {
	p := min(max(bias-x, -widest), widest)
	if x <= widest {
		p = 0
	}
	return p
}

func fill[T any](v []T, x T) {
	for i := range v {
		v[i] = x
	}
}

// Larger returns the larger of two magnitudes, or a NaN among them. Their bits
// sort as they do, which makes this several times cheaper than max.
func Larger(a, b float64) float64 {
	return math.Float64frombits(max(math.Float64bits(a), math.Float64bits(b)))
}
