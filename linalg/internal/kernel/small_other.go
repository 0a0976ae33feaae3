//go:build purego || !amd64

package kernel

func (isa) scanSmall(s *Small, j int, among uint64) (float64, int) {
	return scanResult(s.scanPlain(j, among))
}

func (isa) eliminateSmall(s *Small, j int, inverse float64, l Column) int {
	return s.eliminatePlain(j, inverse, l)
}

func (isa) eliminateSmallPair(s *Small, j, k int, a, b, c float64, l Column) int {
	return s.eliminatePairPlain(j, k, a, b, c, l)
}

func (isa) packSmall(s *Small, dst []float64)                { s.packPlain(dst) }
func (isa) addSmall(s *Small, packed []float64, rows uint64) { s.addPlain(packed, rows) }

func (isa) addAbsProducts(_, _, _ []float64) (done int) { return 0 }
