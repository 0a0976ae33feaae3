//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

func detect() isa {
	switch {
	case !cpu.X86.HasAVX2 || !cpu.X86.HasFMA || !cpu.X86.HasBMI1 || !cpu.X86.HasBMI2 || !cpu.X86.HasPOPCNT:
		return plain
	case cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ:
		return avx512
	default:
		return avx2
	}
}

// tile subtracts the product of the strips a and b from the region r of a tile.
func (s isa) tile(r region, k int, c, a, b Block) {
	if s == avx2 && r.rows == tileRows && r.cols == tileCols && r.top(tileCols-1) == 0 {
		updateStrip(tileRows, k, c, a, 0, b)
		return
	}
	var masks [wideTileCols]uint32
	rows := uint32(1)<<(r.rows&31) - 1
	for j := range r.cols {
		masks[j] = rows &^ (1<<(r.top(j)&31) - 1)
	}
	if s == avx512 {
		tileAVX512(k, &c.Data[0], c.Stride, &a.Data[0], a.Stride, &b.Data[0], b.Stride, r.cols-1, &masks)
	} else {
		edgeAVX2(k, &c.Data[0], c.Stride, &a.Data[0], a.Stride, &b.Data[0], b.Stride, r.cols-1, &masks)
	}
}

// tileAVX512 updates entry (i, j) if bit i of masks[j] is set. It reads the rows
// of a that masks[0] names, and the rows of b up to lastCol.
//
//go:noescape
func tileAVX512(k int, c *float64, cStride int, a *float64, aStride int, b *float64, bStride, lastCol int, masks *[wideTileCols]uint32)

// edgeAVX2 is tileAVX512 for a part of a narrower tile.
//
//go:noescape
func edgeAVX2(k int, c *float64, cStride int, a *float64, aStride int, b *float64, bStride, lastCol int, masks *[wideTileCols]uint32)
