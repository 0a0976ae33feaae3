package kernel

// The update is blocked as in Goto and van de Geijn's method: a strip of B stays
// in the first-level cache while strips of A stream from the second.
const (
	blockRows  = 192
	blockCols  = 1024
	blockDepth = 256

	// Columns that are not packed each lie on a page of their own.
	inPlaceDepth = 64
)

// Update subtracts A B' from C, where C is m by n, A is m by k and B is n by k.
// C overlaps neither A nor B.
func (w *Workspace) Update(m, n, k int, c, a, b Block) {
	w.update(best, region{m, n, n}, k, c, a, b)
}

// UpdateLower is [Workspace.Update] for the entries on and below C's diagonal.
// The others are neither read nor written.
func (w *Workspace) UpdateLower(m, n, k int, c, a, b Block) {
	w.update(best, region{m, min(m, n), 0}, k, c, a, b)
}

// region is the set of entries (i, j) with i < rows, j < cols and j <= i + above.
type region struct {
	rows, cols int
	above      int // the number of diagonals above the main one
}

// part returns the piece of r that starts at (i, j), of at most the given size.
func (r region) part(i, j, rows, cols int) region {
	return region{min(rows, r.rows-i), min(cols, r.cols-j), r.above + i - j}
}

// top returns the first row of column j.
func (r region) top(j int) int { return max(0, j-r.above) }

func (w *Workspace) update(s isa, r region, k int, c, a, b Block) {
	if r.rows <= 0 || r.cols <= 0 || k <= 0 {
		return
	}
	c.mustHold(r.rows, r.cols)
	a.mustHold(r.rows, k)
	b.mustHold(r.cols, k)
	switch {
	case !s.worthTiling(r, k):
		s.updateByColumns(r, k, c, a, b)
	case worthPacking(r, k):
		w.updatePacked(s, r, k, c, a, b)
	default:
		s.updateInPlace(r, k, c, a, b)
	}
}

// worthTiling reports whether tiles beat one product with a vector per column.
// Only AVX-512 is as fast on a part of a tile as on a whole one, since its masks are free.
func (s isa) worthTiling(r region, k int) bool {
	if s == avx512 {
		return r.cols > 2
	}
	return s != plain && k > 2 && r.cols >= tileCols && r.rows >= 4*tileRows
}

// worthPacking reports whether copying A and B into strips pays for itself: A
// is too large for the second-level cache and is read many times.
func worthPacking(r region, k int) bool {
	return r.cols > 64 && r.rows*k > 96*1024
}

func (s isa) updateByColumns(r region, k int, c, a, b Block) {
	for j := 0; j < r.cols && r.top(j) < r.rows; j++ {
		i := r.top(j)
		s.subMulVec(c.Col(j, i, r.rows), a.From(i, 0), k, b.Data[j:], b.Stride)
	}
}

func (s isa) updateInPlace(r region, k int, c, a, b Block) {
	rows, cols := s.tileSize()
	for p := 0; p < k; p += inPlaceDepth {
		depth := min(inPlaceDepth, k-p)
		for j := 0; j < r.cols; j += cols {
			for i := r.top(j); i < r.rows; i += rows {
				s.tile(r.part(i, j, rows, cols), depth, c.From(i, j), a.From(i, p), b.From(j, p))
			}
		}
	}
}

func (w *Workspace) updatePacked(s isa, r region, k int, c, a, b Block) {
	rows, cols := s.tileSize()
	for p := 0; p < k; p += blockDepth {
		depth := min(blockDepth, k-p)
		for j := 0; j < r.cols; j += blockCols {
			w.b.pack(b.From(j, p), min(blockCols, r.cols-j), depth, cols)
			for i := r.top(j); i < r.rows; i += blockRows {
				block := r.part(i, j, blockRows, blockCols)
				w.a.pack(a.From(i, p), block.rows, depth, rows)
				w.updateBlock(s, block, depth, c.From(i, j))
			}
		}
	}
}

// updateBlock subtracts the product of the packed strips from c.
func (w *Workspace) updateBlock(s isa, r region, k int, c Block) {
	rows, cols := s.tileSize()
	for j := 0; j < r.cols && r.top(j) < r.rows; j += cols {
		for i := r.top(j) / rows * rows; i < r.rows; i += rows {
			s.tile(r.part(i, j, rows, cols), k, c.From(i, j), w.a.strip(i, k, rows), w.b.strip(j, k, cols))
		}
	}
}
