package barrier

import (
	"cmp"
	"context"
	"errors"

	"github.com/interior/interior/barrier/internal/iterate"
	"github.com/interior/interior/barrier/internal/report"
	"github.com/interior/interior/barrier/internal/vector"
	"github.com/interior/interior/eqsolver"
)

// inner is the inner solver of one loop, with its KKT system and its own copy of
// the point.
type inner struct {
	method  eqsolver.Method
	problem *subproblem
	backend report.Backend
	kkt     *eqsolver.KKT
	solver  eqsolver.Solver
	x, y    []float64
}

func newInner(p *subproblem, o *options, ledger *report.Ledger) *inner {
	s := &inner{method: o.Inner, problem: p, backend: report.Backend{Backend: o.KKT, Ledger: ledger}}
	if p.secant != nil {
		s.backend.Backend = p.secant.Wrap(o.KKT)
	}
	s.kkt = eqsolver.NewKKT(p.structure, &s.backend, o.Threads)
	n, m := p.structure.Size()
	b := make(vector.Block, n+m)
	s.x, s.y = b.Take(n), b
	return s
}

// reset has the solver forget what it has learned.
func (s *inner) reset() {
	if resetter, ok := s.solver.(eqsolver.Resetter); ok {
		resetter.Reset()
	} else {
		s.solver = s.method.Bind(s.problem, s.kkt)
	}
}

// solve runs the solver from the iterate, which follows its steps.
func (s *inner) solve(ctx context.Context, it *iterate.Point, tolerance float64) error {
	copy(s.x, it.X)
	copy(s.y, it.Y)
	s.problem.begin(tolerance)
	err := s.solver.Solve(ctx, s.x, s.y, tolerance)
	if err == nil || errors.Is(err, eqsolver.ErrStalled) {
		return cmp.Or(s.problem.catchUp(s.x, s.y), err)
	}
	return err
}
