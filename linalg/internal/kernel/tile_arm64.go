//go:build !purego

package kernel

// detect need not ask: Go requires NEON of every arm64 processor.
func detect() isa { return neon }

// tile subtracts the product of the strips a and b from the region r of a tile.
func (s isa) tile(r region, k int, c, a, b Block) {
	if r.rows == tileRows && r.cols == tileCols && r.top(tileCols-1) == 0 {
		tileNEON(k, &c.Data[0], c.Stride, &a.Data[0], a.Stride, &b.Data[0], b.Stride)
		return
	}
	// The compiler fuses the plain loops' multiplications and subtractions here, so
	// they round as the tile does.
	s.updateByColumns(r, k, c, a, b)
}

//go:noescape
func tileNEON(k int, c *float64, cStride int, a *float64, aStride int, b *float64, bStride int)
