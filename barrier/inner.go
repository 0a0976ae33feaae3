package barrier

import (
	"cmp"
	"context"
	"errors"

	"github.com/interior/interior/barrier/internal/iterate"
	"github.com/interior/interior/barrier/internal/report"
	"github.com/interior/interior/barrier/internal/termination"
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
	ended := err == nil || errors.Is(err, eqsolver.ErrStalled)
	switch quiet := &s.problem.silence; {
	case quiet.spent, ended && quiet.steps > 0: // These count even if they led nowhere.
		return cmp.Or(s.problem.hearUnreported(s.x, s.y), err)
	case ended:
		return cmp.Or(s.problem.catchUp(s.x, s.y), err)
	}
	return err
}

// errLastStep takes control back from a solver whose silent steps have reached the limit.
const errLastStep termination.Signal = "the iteration limit leaves no further step"

// One step has use for no more than so many Hessians, and so many other requests, with
// requestsPerVariable more for each variable.
const (
	hessiansPerStep     = 2
	requestsPerStep     = 1000
	requestsPerVariable = 20
)

// silence counts the steps that a solver takes without making them known, by what it
// asks for. The limit on the steps then holds for any solver.
type silence struct {
	reports bool // the solver calls Observe, so derivatives at other points are those of trials

	// Since the latest step that was heard of:
	steps, left        int // left is what the limit allows
	hessians, requests int
	allowance          int  // of requests
	away               bool // the latest derivatives were not those of the iterate
	spent              bool
}

func (s *silence) begin(left, variables int) {
	*s = silence{reports: s.reports, left: left, allowance: requestsPerStep + requestsPerVariable*variables}
}

// step counts one. The last is left for the solver's final point.
func (s *silence) step() error {
	if s.spent = s.spent || s.steps+1 >= s.left; s.spent {
		return errLastStep
	}
	s.steps++
	s.requests = 0
	return nil
}

func (s *silence) request() error {
	if s.requests++; s.spent || s.requests > s.allowance {
		return s.step()
	}
	return nil
}

// derivatives takes a point for a step once the solver goes on from it to another.
func (s *silence) derivatives(away bool) error {
	onward := s.away && away && !s.reports
	if s.away = away; onward {
		return s.step()
	}
	return s.request()
}

func (s *silence) hessian() error {
	if s.hessians++; s.hessians > hessiansPerStep {
		return s.step()
	}
	return s.request()
}
