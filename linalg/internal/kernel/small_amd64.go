//go:build !purego

package kernel

// The vector kernels of a Small need masks, which only AVX-512 has.

func (set isa) scanSmall(s *Small, j int, among uint64) (float64, int) {
	if set == avx512 {
		return scanResult(scanAVX512(s, j, among))
	}
	return scanResult(s.scanPlain(j, among))
}

func (set isa) eliminateSmall(s *Small, j int, inverse float64, l Column) int {
	if set == avx512 {
		return eliminateAVX512(s, j, inverse, &l.Values[0], &l.Labels[0])
	}
	return s.eliminatePlain(j, inverse, l)
}

func (set isa) eliminateSmallPair(s *Small, j, k int, a, b, c float64, l Column) int {
	if set == avx512 {
		return eliminatePairAVX512(s, j, k, a, b, c, &l.Values[0], &l.Labels[0])
	}
	return s.eliminatePairPlain(j, k, a, b, c, l)
}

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

// addAbsProducts does the entries that fill whole vectors, and returns their number.
func (set isa) addAbsProducts(sum, x, y []float64) (done int) {
	if done = len(sum) &^ 3; set == plain || done == 0 {
		return 0
	}
	addAbsProductsAVX2(&sum[0], &x[0], &y[0], done)
	return done
}

//go:noescape
func addAbsProductsAVX2(sum, x, y *float64, n int)
