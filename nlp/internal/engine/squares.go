package engine

import (
	"slices"

	"github.com/interior/interior/nlp/internal/shape"
)

// squares finds the objective's sum of squares: the terms c r^2 that it reaches
// through sums and constant factors alone, and that it is better for making small.
type squares struct {
	*evaluator
	sense float64 // -1 if the objective is maximized, else 1
	// reach holds the factor by which each function is a summand of the objective.
	reach []float64
	// codes has the Gauss-Newton code of each block that may hold such a term.
	codes []*shape.GaussNewton

	// Room for one block.
	codeRegisters, codeSaved []float64
	chosen                   [blockLen]bool
}

// newSquares returns nil if the objective has no square with curvature to drop.
func newSquares(e *evaluator, added []addedRow) *squares {
	if e.quadratic || !slices.ContainsFunc(e.blocks, func(b block) bool { return b.shape.Square != nil }) {
		return nil
	}
	s := &squares{evaluator: e, sense: 1, reach: e.summands(added)}
	if e.problem.Data.Maximize {
		s.sense = -1
	}
	s.compile()
	curved := e.curvedInner()
	for i, code := range s.codes {
		if code != nil && s.dropsCurvature(&e.blocks[i], code, curved) {
			return s
		}
	}
	return nil
}

// summands returns the factor by which each function is a summand of the objective.
func (p *program) summands(added []addedRow) []float64 {
	reach := make([]float64, p.functions())
	reach[len(reach)-1] = 1
	for _, row := range added {
		reach[p.inner+int(row.Row)] = row.Weight
	}
	for f := len(reach) - 1; f >= 0 && p.inner > 0; f-- {
		for k := p.start[f]; reach[f] != 0 && k < p.start[f+1]; k++ {
			if p.isInner(p.col[k]) && p.linear[k] != 0 {
				reach[int(p.col[k])-p.first()] += reach[f] * p.linear[k]
			}
		}
	}
	return reach
}

// reaches reports whether a term of b is a summand of the objective.
func (s *squares) reaches(b *block) bool {
	return slices.ContainsFunc(b.targets, func(target int32) bool { return s.reach[int(target)-s.first()] != 0 })
}

func (s *squares) compile() {
	compiler, compiled := new(shape.Compiler), map[*shape.Shape]*shape.GaussNewton{}
	s.codes = make([]*shape.GaussNewton, len(s.blocks))
	registers, saved := 0, 0
	for i := range s.blocks {
		b := &s.blocks[i]
		if b.shape.Square == nil || !s.reaches(b) {
			continue
		}
		if compiled[b.shape] == nil {
			code := compiler.CompileGaussNewton(b.shape)
			compiled[b.shape] = &code
		}
		s.codes[i] = compiled[b.shape]
		registers, saved = max(registers, s.codes[i].Registers*b.Len), max(saved, s.codes[i].Saved*b.Len)
	}
	s.codeRegisters, s.codeSaved = make([]float64, registers), make([]float64, saved)
}

// curvedInner reports for each inner variable whether it has second derivatives.
func (p *program) curvedInner() []bool {
	curved := make([]bool, p.inner)
	for i := 0; p.inner > 0 && i < len(p.blocks); i++ {
		for _, target := range p.blocks[i].targets {
			if u := int(target) - p.first(); u < p.inner && len(p.blocks[i].seconds) > 0 {
				curved[u] = true
			}
		}
	}
	for _, s := range p.sites {
		for _, r := range s.results {
			curved[r.function] = len(s.is) > 0
		}
	}
	for u := range curved {
		for _, j := range p.col[p.start[u]:p.start[u+1]] {
			curved[u] = curved[u] || p.isInner(j) && curved[int(j)-p.first()]
		}
	}
	return curved
}

// dropsCurvature reports whether b has a square of a nonlinear function that
// counts, or that would for some value of the parameters.
func (s *squares) dropsCurvature(b *block, code *shape.GaussNewton, curvedInner []bool) bool {
	s.choose(b, code)
	for t, target := range b.targets {
		if !s.chosen[t] && (!code.Parametric || s.reach[int(target)-s.first()] == 0) {
			continue
		}
		for k := t; k < len(b.Inputs); k += b.Len {
			if j := b.Inputs[k]; code.Curved || s.isInner(j) && curvedInner[int(j)-s.first()] {
				return true
			}
		}
	}
	return false
}

// choose marks the terms of b that belong to the sum of squares, and counts them.
func (s *squares) choose(b *block, code *shape.GaussNewton) (count int) {
	clear(s.chosen[:])
	if code == nil {
		return 0
	}
	stage := &code.Stages[shape.Value]
	stage.Run(&b.Batch, shape.Span{To: b.Len}, s.z, s.codeRegisters, s.codeSaved)
	out := stage.Outputs[0]
	for t, c := range shape.Column(&b.Batch, s.codeRegisters, int(out.Register)) {
		if s.sense*s.reach[int(b.targets[t])-s.first()]*out.Scale*c > 0 {
			s.chosen[t] = true
			count++
		}
	}
	return count
}
