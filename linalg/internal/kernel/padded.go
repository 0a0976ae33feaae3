package kernel

// lanes is the number of rows by which the columns of a padded matrix are rounded up.
const lanes = 4

// UpdatePadded subtracts A B' from columns from to to-1 of a lower triangle C of so
// many rows. A and B have as many rows, and k columns.
//
// It does what [Workspace.UpdateLower] does, but needs no ragged tiles, since it may
// spoil those columns above the diagonal and below the last row, up to a multiple of
// four. The columns of C and A must reach that far.
func (w *Workspace) UpdatePadded(from, to, rows, k int, c, a, b Block) {
	w.updatePadded(best, from, to, rows, k, c, a, b)
}

func (w *Workspace) updatePadded(s isa, from, to, rows, k int, c, a, b Block) {
	if whole := from + (to-from)&^(tileCols-1); s == avx2 && whole > from && k > 0 {
		padded := (rows + lanes - 1) &^ (lanes - 1)
		c.mustHold(padded, whole)
		a.mustHold(padded, k)
		b.mustHold(whole, k)
		if whole-from >= leastPackedCols && (rows-from)*k >= leastPackedEntries {
			w.packedStrips(from, whole, padded, k, c, a, b)
		} else {
			stripsInPlace(from, whole, padded, k, c, a, b)
		}
		from = whole
	}
	if from < to {
		w.update(s, region{rows - from, to - from, 0}, k, c.From(from, from), a.From(from, 0), b.From(from, 0))
	}
}

// Packing pays if A is read many times, and does not fit the first-level cache.
const (
	leastPackedCols    = 32
	leastPackedEntries = 4096
)

// packedEntries is the size of a block of A that stays in the second-level cache.
const packedEntries = 24 * 1024

func stripsInPlace(from, to, rows, k int, c, a, b Block) {
	for p := 0; p < k; p += inPlaceDepth {
		for j := from; j < to; j += tileCols {
			i := j &^ (lanes - 1)
			updateStrip(rows-i, min(inPlaceDepth, k-p), c.From(i, j), a.From(i, p), tileRows, b.From(j, p))
		}
	}
}

func (w *Workspace) packedStrips(from, to, rows, k int, c, a, b Block) {
	for p := 0; p < k; p += blockDepth {
		depth := min(blockDepth, k-p)
		height := packedEntries / depth / tileRows * tileRows
		for left := from; left < to; left += blockCols {
			right := min(left+blockCols, to)
			w.b.packPadded(b.From(left, p), right-left, depth, tileCols)
			for top := left &^ (lanes - 1); top < rows; top += height {
				bottom := min(top+height, rows)
				w.a.packPadded(a.From(top, p), bottom-top, depth, tileRows)
				for j := left; j < min(right, bottom); j += tileCols {
					skipped := max(j-top, 0) / tileRows * tileRows
					updateStrip(bottom-top-skipped, depth, c.From(top+skipped, j),
						w.a.strip(skipped, depth, tileRows), depth*tileRows, w.b.strip(j-left, depth, tileCols))
				}
			}
		}
	}
}

// packPadded is pack for a multiple of four rows.
func (s *strips) packPadded(src Block, rows, k, height int) {
	s.hold(rows, k, height)
	packStrips(*s, src, rows, k, height)
}
