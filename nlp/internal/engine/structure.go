package engine

import (
	"context"
	"slices"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/internal/expr"
	"github.com/interior/interior/nlp/internal/shape"
)

// structure gives an evaluator the methods by which a solver learns how the
// functions are built. They are no part of the API: package barrier matches them by
// name. Function i is a row, or the objective if i is the number of rows.
type structure struct {
	own        *evaluator
	survey     survey
	firstOrder bool
	maximize   bool
	// added lists the rows that this evaluator adds to the objective.
	added            []addedRow
	addedY           []float64 // workspace
	objectiveSquares lazyGaussNewton

	// What is made when first asked for.
	curved    []bool // for each partial, whether its variable may have a second derivative
	nonlinear []bool // for each variable, whether a term or an inner variable reads it
	sibling   *structure
	smoothed  *smoothed
}

// metered is what a black box has beyond other evaluators.
type metered interface {
	Begin(ctx context.Context, limit int)
	SetUnits(units []float64)
	Calls() int
}

// offer returns the evaluator, with just the optional methods that apply to it.
func (s *structure) offer() nlp.Evaluator {
	e := whole{s.own, s}
	black := slices.ContainsFunc(s.own.callees, func(s signature) bool { return !s.f.Traits().Builtin })
	switch {
	case black && s.firstOrder:
		return struct {
			nlp.Evaluator
			metered
			*structure
		}{e, blackBox{s.own}, s}
	case black:
		return struct {
			whole
			metered
		}{e, blackBox{s.own}}
	case s.firstOrder:
		return struct {
			nlp.Evaluator
			*structure
		}{e, s}
	default:
		return e
	}
}

// Computes reports whether the evaluator's functions are still its problem's, and
// d describes them.
func (s *structure) Computes(d *nlp.Description) bool {
	p, compiled := s.own.problem, s.own.program
	n, m := d.Size()
	return p.program == compiled && p.FirstOrder == s.firstOrder && p.Data.Maximize == s.maximize &&
		n == compiled.variables && m == compiled.m &&
		sameArray(d.Jacobian.Col, compiled.jacobian.pattern.Col) &&
		(s.firstOrder || sameArray(d.Hessian.Col, compiled.hessian.pattern.Col))
}

func sameArray(a, b []int32) bool { return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0]) }

// Parameters returns the parameters' values, which the caller must not change.
func (s *structure) Parameters() []float64 { return s.own.problem.Params }

// Kinks lists the functions that hold an operation with no derivative somewhere.
func (s *structure) Kinks() []int32 { return s.survey.kinks }

// Twins returns, for each row that is not plain, the first that is written in the
// same way. It is nil if none repeats.
func (s *structure) Twins() []int32 { return s.survey.twins }

// Degree returns that of function i as a polynomial, or 3 if it is more or none.
func (s *structure) Degree(i int) int { return int(s.survey.forms[i].degree) }

// LinearPart returns the summands of function i that are a number, or a number
// times a variable, and whether it is plain: has no others. Indices past the
// variables stand for nothing, and coefficients may be 0.
func (s *structure) LinearPart(i int) (variables []int32, coefficients []float64, constant float64, plain bool) {
	p := s.own.program
	from, to := p.start[p.inner+i], p.start[p.inner+i+1]
	return p.col[from:to], p.linear[from:to], p.offsets[p.inner+i], s.survey.forms[i].plain
}

// OnlyLinear reports whether variable j appears in linear parts alone.
func (s *structure) OnlyLinear(j int) bool {
	if s.nonlinear == nil {
		p := s.own.program
		s.nonlinear = make([]bool, p.first()+p.inner)
		for _, k := range p.col[:p.start[p.inner]] {
			s.nonlinear[k] = true
		}
		for b := range p.blocks {
			for _, k := range p.blocks[b].Inputs {
				s.nonlinear[k] = true
			}
		}
	}
	return !s.nonlinear[j]
}

// AffineIn reports whether row i is an affine function of variable j while the
// other variables stand still.
func (s *structure) AffineIn(i, j int) bool {
	degree := s.survey.forms[i].degree
	if degree <= expr.Linear {
		return true
	}
	p := s.own.program
	from, to := p.start[p.inner+i], p.start[p.inner+i+1]
	k := slices.Index(p.col[from:to], int32(j))
	if k < 0 || slices.ContainsFunc(p.col[from:to], p.isInner) {
		return false
	}
	if s.curved == nil {
		s.findCurved()
	}
	return !s.curved[int(from)+k]
}

// findCurved marks the partials by a variable that a term has a second derivative
// by. Beside a kink, second derivatives tell nothing, and every term counts.
func (s *structure) findCurved() {
	p := s.own.program
	s.curved = make([]bool, len(p.col))
	curved := s.curved[p.start[p.affine]:] // as the blocks number them
	kinked := make([]bool, p.functions())
	for _, i := range s.survey.kinks {
		kinked[p.inner+int(i)] = true
	}
	for k := range p.blocks {
		b := &p.blocks[k]
		for _, out := range b.shape.Stages[shape.Hessian].Outputs {
			for _, partial := range shape.Column(&b.Batch, b.partials, int(out.I)) {
				curved[partial] = curved[partial] || out.I == out.J
			}
		}
		for at, partial := range b.partials {
			if partial >= 0 && kinked[int(b.targets[at%b.Len])-p.first()] {
				curved[partial] = true
			}
		}
	}
}
