//go:build purego || !(amd64 || arm64)

package kernel

func detect() isa { return plain }

// tile subtracts the product of the strips a and b from the region r of a tile.
func (s isa) tile(r region, k int, c, a, b Block) {
	s.updateByColumns(r, k, c, a, b)
}
