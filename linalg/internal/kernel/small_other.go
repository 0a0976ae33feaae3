//go:build purego || !amd64

package kernel

func (isa) scanSmall(s *Small, j int) Column { return s.scanPlain(j) }

func (isa) takeEasy(s *Small, waiting uint64, easy *Easy) (uint64, Column) {
	return s.takeEasyPlain(waiting, easy)
}

func (isa) eliminateSmall(s *Small, j int, pivot float64, nonzeros uint64) {
	s.eliminatePlain(j, pivot, nonzeros)
}

func (isa) eliminateSmallPair(s *Small, j, k int, a, b, c float64, nonzeros uint64) {
	s.eliminatePairPlain(j, k, a, b, c, nonzeros)
}

func (isa) forward(s *Steps, x *Local, _ Ahead)  { s.forwardPlain(x) }
func (isa) backward(s *Steps, x *Local, _ Ahead) { s.backwardPlain(x) }

func (isa) addAbsProducts(_, _, _ []float64) (done int) { return 0 }
