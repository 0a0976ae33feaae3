package eqsolvertest

import (
	"context"
	"errors"
	"slices"

	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/eqsolver/internal/trial"
	"github.com/interior/interior/linalg/dense"
)

// evaluations is what a solver may spend on one problem. A count, unlike a
// clock, judges the same on every machine.
const evaluations = 100_000

var errSpent = errors.New("the evaluations that the check allows are spent")

// session is a solver bound to a problem that watches and obstructs it.
type session struct {
	*trial.Problem
	solver eqsolver.Solver
	x, y   []float64

	budget       int // evaluations left
	onEvaluation func()
	objection    error // what Observe returns

	observed, derivatives, hessians int
	told                            []float64 // the x that Observe last heard of, or the start
	asked                           []float64 // the x and y of the latest Hessian
	stay, longestStay               int       // Hessians in a row at one point
	strayHessians                   int       // at other points than told
}

func bind(m eqsolver.Method, p *trial.Problem) *session {
	s := &session{Problem: p, budget: evaluations, onEvaluation: func() {}}
	s.x, s.y = p.Point()
	s.told = slices.Clone(s.x)
	s.solver = m.Bind(s, eqsolver.NewKKT(p.Structure(), dense.Backend{}, 1))
	return s
}

func (s *session) solve(ctx context.Context) error { return s.solver.Solve(ctx, s.x, s.y, tolerance) }

func (s *session) spend() error {
	s.onEvaluation()
	s.budget--
	switch {
	case s.budget < -evaluations: // Nothing else would end its loop.
		panic("it went on evaluating after the problem had returned an error")
	case s.budget < 0:
		return errSpent
	}
	return nil
}

func (s *session) Values(c, x []float64) (float64, error) {
	if err := s.spend(); err != nil {
		return 0, err
	}
	return s.Problem.Values(c, x)
}

func (s *session) Derivatives(g, jac, x []float64) error {
	if err := s.spend(); err != nil {
		return err
	}
	s.derivatives++
	return s.Problem.Derivatives(g, jac, x)
}

func (s *session) Hessian(h, x, y []float64) error {
	if err := s.spend(); err != nil {
		return err
	}
	if point := slices.Concat(x, y); !slices.Equal(point, s.asked) {
		s.asked, s.stay = point, 0
	}
	s.hessians++
	s.stay++
	s.longestStay = max(s.longestStay, s.stay)
	if !slices.Equal(x, s.told) {
		s.strayHessians++
	}
	return s.Problem.Hessian(h, x, y)
}

func (s *session) Observe(step *eqsolver.Step) error {
	copy(s.told, step.X)
	s.observed++
	return s.objection
}
