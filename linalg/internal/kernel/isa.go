package kernel

// isa is an instruction set that the kernels are written in.
type isa uint8

const (
	plain isa = iota
	avx2
	avx512
	neon
)

// best is the fastest instruction set of this processor. It never changes.
var best = detect()

// A tile is the part of C that a kernel keeps in registers. Both its sides are
// multiples of 4.
const (
	tileRows, tileCols         = 12, 4
	wideTileRows, wideTileCols = 24, 8
)

// tileSize returns the rows and columns of the instruction set's tile.
func (s isa) tileSize() (rows, cols int) {
	if s == avx512 {
		return wideTileRows, wideTileCols
	}
	return tileRows, tileCols
}
