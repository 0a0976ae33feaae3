//go:build !purego

package kernel

// detect need not ask: Go requires NEON of every arm64 processor.
func detect() isa { return neon }

// tile subtracts the product of the strips a and b from the region r of a tile.
func (s isa) tile(r region, k int, c, a, b Block) {
	switch {
	case !r.covers(tileRows, tileCols):
		s.raggedTile(r, k, c, a, b)
	case s == neon:
		tileNEON(k, &c.Data[0], c.Stride, &a.Data[0], &b.Data[0])
	default:
		tilePlain(k, c, a, b)
	}
}

//go:noescape
func tileNEON(k int, c *float64, cStride int, a, b *float64)
