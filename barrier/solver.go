package barrier

import (
	"context"
	"errors"
	"fmt"

	"github.com/interior/interior/barrier/internal/report"
	"github.com/interior/interior/barrier/internal/termination"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

// Solve solves p. settings may be nil.
//
// However the solve ends, with a limit or a canceled context too, the result
// holds the status and the best point, and the error is nil. An error means bad
// input, a problem that the backend refuses, or a failure of the problem's own
// functions. Only the last comes with a result.
func Solve(ctx context.Context, p nlp.Problem, settings *Settings) (*nlp.Result, error) {
	s, err := NewSolver(p, settings)
	if err != nil {
		return nil, err
	}
	return s.Solve(ctx)
}

// Solver solves one problem again and again, and keeps its ordering and its
// workspace from solve to solve. In between, the problem's parameters, bounds
// and start may change; its functions may not. A bound that comes, goes or
// closes on its partner costs a new ordering.
//
// A Solver serves one goroutine at a time. Any number may share a problem.
type Solver struct {
	problem  nlp.Problem
	settings Settings
	ledger   report.Ledger
	main     *mainPhase
	solved   bool // the main phase's iterate is the latest result, and a solution
	factored bool // its KKT matrix is factored there
}

// NewSolver returns a solver for p, with a copy of settings, which may be nil.
func NewSolver(p nlp.Problem, settings *Settings) (*Solver, error) {
	if p == nil {
		return nil, errors.New("barrier: the problem is nil")
	}
	filled, err := settings.withDefaults()
	if err != nil {
		return nil, err
	}
	return &Solver{problem: p, settings: filled}, nil
}

// Solve solves the problem as it is now, in the way of the function [Solve].
func (s *Solver) Solve(ctx context.Context) (*nlp.Result, error) {
	return s.solve(ctx, s.settings.WarmStart)
}

// SolveFrom is [Solver.Solve] with a warm start, usually the point of the last
// result. If that is still optimal it is returned unmoved.
func (s *Solver) SolveFrom(ctx context.Context, warm nlp.Point) (*nlp.Result, error) {
	return s.solve(ctx, &warm)
}

func (s *Solver) solve(ctx context.Context, warm *nlp.Point) (*nlp.Result, error) {
	s.ledger.Begin(s.settings.Logger)
	s.solved, s.factored = false, false
	if s.settings.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, s.settings.TimeLimit)
		defer cancel()
	}
	if err := s.prepare(warm); err != nil {
		return nil, fmt.Errorf("barrier: %w", err)
	}
	s.ledger.EndSetup()
	s.main.logStart(s.problem, warm != nil)

	v, err := termination.Of(s.main.solve(ctx, warm))
	if err != nil {
		err = fmt.Errorf("barrier: %w", err)
	}
	if v.Status == 0 {
		s.ledger.Notice(solvelog.Aborted, err.Error())
		return nil, err
	}
	s.solved = v.Status == nlp.Optimal
	result := s.main.result(v)
	s.main.logEnd(ctx, s.problem, result)
	return result, err
}

// prepare checks the problem, and builds the main phase unless the last one fits.
func (s *Solver) prepare(warm *nlp.Point) error {
	d, err := s.problem.Describe()
	if err != nil {
		return err
	}
	if err := d.Check(); err != nil {
		return err
	}
	if err := errors.Join(s.settings.Scaling.check(&d), checkWarmStart(warm, &d)); err != nil {
		return err
	}
	if s.main == nil || !s.main.it.Form.Fits(&d) {
		evaluator, err := s.problem.NewEvaluator(s.settings.Threads)
		if err != nil {
			return err
		}
		if s.main, err = newMainPhase(d, evaluator, resolve(&s.settings), &s.ledger); err != nil {
			return err
		}
	}
	s.main.begin(d)
	return nil
}
