//go:build !purego

package kernel

// updateStrip subtracts A B' from four columns of C, whose rows are a multiple of four.
// The rows of A for each tile start aStep after those for the one before.
func updateStrip(rows, k int, c, a Block, aStep int, b Block) {
	stripAVX2(k, &c.Data[0], c.Stride, &a.Data[0], a.Stride, &b.Data[0], b.Stride, rows, aStep)
}

func packStrips(dst strips, src Block, rows, k, height int) {
	packAVX2(&dst[0], &src.Data[0], src.Stride, rows, k, height)
}

//go:noescape
func stripAVX2(k int, c *float64, cStride int, a *float64, aStride int, b *float64, bStride, rows, aStep int)

// packAVX2 needs a height of 4 or 12.
//
//go:noescape
func packAVX2(dst, src *float64, stride, rows, k, height int)
