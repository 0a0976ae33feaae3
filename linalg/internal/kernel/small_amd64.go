//go:build !purego

package kernel

// The nonzeros of a small matrix are too scattered to fill wider vectors, so AVX2
// serves processors with AVX-512 too.

func (set isa) scanSmall(s *Small, j int) Column {
	if set == plain {
		return s.scanPlain(j)
	}
	return scanAVX2(s, j)
}

func (set isa) takeEasy(s *Small, waiting uint64, easy *Easy) (uint64, Column) {
	if set == plain {
		return s.takeEasyPlain(waiting, easy)
	}
	return takeEasyAVX2(s, waiting, easy)
}

func (set isa) eliminateSmall(s *Small, j int, pivot float64, nonzeros uint64) {
	if set == plain {
		s.eliminatePlain(j, pivot, nonzeros)
		return
	}
	eliminateAVX2(s, j, pivot, nonzeros)
}

func (set isa) eliminateSmallPair(s *Small, j, k int, a, b, c float64, nonzeros uint64) {
	if set == plain {
		s.eliminatePairPlain(j, k, a, b, c, nonzeros)
		return
	}
	eliminatePairAVX2(s, j, k, a, b, c, nonzeros)
}

func (set isa) forward(s *Steps, x *Local, ahead Ahead) {
	if set == plain {
		s.forwardPlain(x)
		return
	}
	forwardAVX2(s, x, ahead)
}

func (set isa) backward(s *Steps, x *Local, ahead Ahead) {
	if set == plain {
		s.backwardPlain(x)
		return
	}
	backwardAVX2(s, x, ahead)
}

//go:noescape
func scanAVX2(s *Small, j int) (c Column)

//go:noescape
func takeEasyAVX2(s *Small, waiting uint64, easy *Easy) (left uint64, c Column)

//go:noescape
func eliminateAVX2(s *Small, j int, pivot float64, nonzeros uint64)

//go:noescape
func eliminatePairAVX2(s *Small, j, k int, a, b, c float64, nonzeros uint64)

//go:noescape
func forwardAVX2(s *Steps, x *Local, ahead Ahead)

//go:noescape
func backwardAVX2(s *Steps, x *Local, ahead Ahead)
