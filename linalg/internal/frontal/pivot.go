package frontal

import (
	"math"

	"github.com/interior/interior/linalg/internal/kernel"
	"github.com/interior/interior/linalg/internal/kkt"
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
)

// candidate is a column of the front, brought up to date.
type candidate struct {
	at      int
	values  []float64 // by row of the front, with 0 in place of the diagonal
	pivot   float64
	largest float64
}

// try eliminates candidate j, its strongest neighbour or both, whichever keeps L
// smallest, if that passes the threshold.
func (f *front) try(j int) reason {
	if f.definite {
		return f.takePositive()
	}
	c := f.load(j, f.pivots)
	if f.negligible(&c) {
		return f.takeNegligible(&c)
	}
	limit, alone := 1/f.owner.pass.threshold, f.growth(&c)
	if alone <= min(modestGrowth, limit) {
		f.takeOne(&c)
		return running
	}
	r := f.strongestNeighbour(&c)
	if r < 0 {
		if alone <= limit {
			f.takeOne(&c)
		}
		return running
	}

	d := f.load(r, f.pivots+1)
	if f.negligible(&d) {
		return f.takeNegligible(&d)
	}
	other, both := f.growth(&d), f.pairGrowth(&c, &d)
	switch least := min(alone, other, both); {
	case !(least <= limit):
	case least == both:
		f.takeTwo(&c, &d)
	case least == alone:
		f.takeOne(&c)
	default:
		f.takeOne(&d)
	}
	return running
}

// load computes column j in the place that L D has for column slot.
func (f *front) load(j, slot int) candidate {
	k := f.pivots
	values := f.scaled.Col(slot-f.slab, 0, f.size)
	for i := k; i < j; i++ {
		values[i] = f.Data[i*f.Stride+j]
	}
	copy(values[j:], f.Col(j, j, f.size))
	kernel.SubMulVec(values[k:], f.From(k, f.panel), k-f.panel, f.scaled.From(j, f.panel-f.slab).Data, f.Stride)
	pivot := values[j]
	values[j] = 0
	return candidate{j, values, pivot, kernel.MaxAbs(values[k:])}
}

func (f *front) negligible(c *candidate) bool {
	return kkt.Negligible(c.pivot, c.largest, f.subtracted[c.at])
}

// growth returns the largest entry of L that c would give as a pivot.
func (f *front) growth(c *candidate) float64 {
	if kkt.Negligible(c.pivot, 0, f.subtracted[c.at]) {
		return math.Inf(1)
	}
	return c.largest / math.Abs(c.pivot)
}

// strongestNeighbour returns the candidate with the largest entry in c, or -1.
func (f *front) strongestNeighbour(c *candidate) int {
	at, largest := -1, 0.0
	for i := f.pivots; i < f.summed; i++ {
		if v := math.Abs(c.values[i]); v > largest {
			at, largest = i, v
		}
	}
	return at
}

// pairGrowth bounds the entries of L that c and d would give as one pivot.
func (f *front) pairGrowth(c, d *candidate) float64 {
	const leastDeterminant = 0.1 // over the square of the entry off the diagonal
	b := c.values[d.at]
	det := math.Abs(c.pivot*d.pivot - b*b)
	if !(det > leastDeterminant*b*b) {
		return math.Inf(1)
	}
	c.values[d.at], d.values[c.at] = 0, 0
	restC, restD := kernel.MaxAbs(c.values[f.pivots:]), kernel.MaxAbs(d.values[f.pivots:])
	c.values[d.at], d.values[c.at] = b, b
	b = math.Abs(b)
	return kkt.Larger(math.Abs(d.pivot)*restC+b*restD, b*restC+math.Abs(c.pivot)*restD) / det
}

// takePositive eliminates the next column of a matrix that should be positive
// definite, for which any order is stable.
func (f *front) takePositive() reason {
	c := f.load(f.pivots, f.pivots)
	switch {
	case f.negligible(&c):
		return singular
	case !(c.pivot > 0) || math.IsInf(f.growth(&c), 1):
		return curved
	}
	f.takeOne(&c)
	return running
}

// takeNegligible deals with a column that holds only rounding errors.
func (f *front) takeNegligible(c *candidate) reason {
	l, subtracted := f.owner, f.subtracted[c.at]
	isRow := int(l.tree.Index[f.index[c.at]]) >= l.structure.W.Rows
	if !isRow || l.pass.matrix.DualShift == 0 {
		f.doubtful = f.doubtful || subtracted > harmfulGrowth
		return singular
	}
	clear(c.values[f.pivots:])
	c.pivot = kkt.LostShift(subtracted)
	f.takeOne(c)
	return running
}

func (f *front) takeOne(c *candidate) {
	k := f.pivots
	if subtracted := f.subtracted[c.at]; subtracted > harmfulGrowth && math.Abs(c.pivot) < doubtfulPivot*subtracted {
		f.doubtful = true
	}
	w := f.scaled.Col(k-f.slab, 0, f.size)
	if &w[0] != &c.values[0] {
		copy(w[k:], c.values[k:])
	}
	f.swap(k, c.at, k+1)
	kkt.CountPivot(&f.inertia, c.pivot)
	inverse := 1 / c.pivot
	f.diagonal[k] = inverse
	f.pivots++

	w = w[k+1:]
	l, subtracted := f.Col(k, k+1, f.size)[:len(w)], f.subtracted[k+1:][:len(w)]
	for i, v := range w {
		l[i] = v * inverse
		subtracted[i] += math.Abs(v * inverse * v)
	}
}

func (f *front) takeTwo(c, d *candidate) {
	k := f.pivots
	block := kkt.Block{A: c.pivot, B: c.values[d.at], C: d.pivot}
	f.swap(k, c.at, k+2)
	if d.at == k {
		d.at = c.at
	}
	f.swap(k+1, d.at, k+2)
	kkt.CountBlock(&f.inertia, block)
	inverse := block.Inverse()
	f.diagonal[k], f.coupling[k], f.diagonal[k+1] = inverse.A, inverse.B, inverse.C
	f.Data[k*f.Stride+k+1] = 0
	f.pivots += 2

	w1 := c.values[k+2:]
	w2, subtracted := d.values[k+2:][:len(w1)], f.subtracted[k+2:][:len(w1)]
	l1, l2 := f.Col(k, k+2, f.size)[:len(w1)], f.Col(k+1, k+2, f.size)[:len(w1)]
	for i, v := range w1 {
		x, y := inverse.Mul(v, w2[i])
		l1[i], l2[i] = x, y
		subtracted[i] += math.Abs(x*v) + math.Abs(y*w2[i])
	}
}

// swap moves the pivot in row and column j up to i. Column i of the matrix is
// about to become one of L, so it is not filled in. L D is computed up to column end.
func (f *front) swap(i, j, end int) {
	if i == j {
		return
	}
	a, stride := f.Data, f.Stride
	for at := 0; at < i*stride; at += stride {
		a[at+i], a[at+j] = a[at+j], a[at+i]
	}
	a[j*stride+j] = a[i*stride+i]
	for c := i + 1; c < j; c++ {
		a[c*stride+j] = a[i*stride+c]
	}
	copy(f.Col(j, j+1, f.size), f.Col(i, j+1, f.size))
	w := f.scaled.Data
	for at := (f.panel - f.slab) * stride; at < (end-f.slab)*stride; at += stride {
		w[at+i], w[at+j] = w[at+j], w[at+i]
	}
	f.index[i], f.index[j] = f.index[j], f.index[i]
	f.subtracted[i], f.subtracted[j] = f.subtracted[j], f.subtracted[i]
}
