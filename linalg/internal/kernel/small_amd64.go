//go:build !purego

package kernel

func (set isa) scanSmall(s *Small, j int, among uint64) (float64, int) {
	switch set {
	case avx512:
		return scanResult(scanAVX512(s, j, among))
	case avx2:
		return scanResult(scanAVX2(s, j, among))
	default:
		return scanResult(s.scanPlain(j, among))
	}
}

func (set isa) eliminateSmall(s *Small, j int, inverse float64, l Column) int {
	switch set {
	case avx512:
		return eliminateAVX512(s, j, inverse, &l.Values[0], &l.Labels[0])
	case avx2:
		return eliminateAVX2(s, j, inverse, &l.Values[0], &l.Labels[0])
	default:
		return s.eliminatePlain(j, inverse, l)
	}
}

func (set isa) eliminateSmallPair(s *Small, j, k int, a, b, c float64, l Column) int {
	switch set {
	case avx512:
		return eliminatePairAVX512(s, j, k, a, b, c, &l.Values[0], &l.Labels[0])
	case avx2:
		return eliminatePairAVX2(s, j, k, a, b, c, &l.Values[0], &l.Labels[0])
	default:
		return s.eliminatePairPlain(j, k, a, b, c, l)
	}
}

// Packing and adding gain from vectors only with the masks of AVX-512.

func (set isa) packSmall(s *Small, dst []float64) {
	if set == avx512 {
		packAVX512(s, &dst[0])
		return
	}
	s.packPlain(dst)
}

func (set isa) addSmall(s *Small, packed []float64, rows uint64) {
	if set == avx512 {
		addAVX512(s, &packed[0], rows)
		return
	}
	s.addPlain(packed, rows)
}

//go:noescape
func scanAVX512(s *Small, j int, among uint64) (largest, strongest uint64)

//go:noescape
func eliminateAVX512(s *Small, j int, inverse float64, values *float64, labels *int32) int

//go:noescape
func eliminatePairAVX512(s *Small, j, k int, a, b, c float64, values *float64, labels *int32) int

//go:noescape
func packAVX512(s *Small, dst *float64)

//go:noescape
func addAVX512(s *Small, packed *float64, rows uint64)

//go:noescape
func scanAVX2(s *Small, j int, among uint64) (largest, strongest uint64)

//go:noescape
func eliminateAVX2(s *Small, j int, inverse float64, values *float64, labels *int32) int

//go:noescape
func eliminatePairAVX2(s *Small, j, k int, a, b, c float64, values *float64, labels *int32) int
