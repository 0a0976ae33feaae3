package barrier

import (
	"context"
	"errors"
	"fmt"
	"time"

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
	ledger   ledger
	record   record
	run      *run
	solved   bool // the run's iterate is the latest result, and a solution
	factored bool // the run's KKT matrix is factored there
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
	s.ledger = ledger{began: time.Now(), log: solvelog.NewWriter(s.settings.Logger)}
	s.solved, s.factored = false, false
	if s.settings.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, s.settings.TimeLimit)
		defer cancel()
	}
	if err := s.prepare(warm); err != nil {
		return nil, fmt.Errorf("barrier: %w", err)
	}
	s.ledger.times.Setup = s.ledger.now()
	s.run.logStart(warm != nil)

	v, err := verdictOf(s.run.solve(ctx, warm))
	if err != nil {
		err = fmt.Errorf("barrier: %w", err)
	}
	if v.status == 0 {
		s.ledger.notice(solvelog.Aborted, err.Error())
		return nil, err
	}
	return s.finish(ctx, v), err
}

// prepare checks the problem, and builds the run unless the last one fits.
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
	if s.run == nil || !s.run.form.fits(&s.run.form.description, &d) {
		if err := s.build(d); err != nil {
			return err
		}
	}
	s.run.form.description = d
	s.record.begin(&d)
	return nil
}

func (s *Solver) build(d nlp.Description) error {
	evaluator, err := s.problem.NewEvaluator(s.settings.Threads)
	if err != nil {
		return err
	}
	exact, _ := evaluator.(nlp.HessianEvaluator)
	switch s.settings.Hessian {
	case ExactHessian:
		if exact == nil {
			return errors.New("the exact Hessian is asked for, but the problem has no second derivatives")
		}
	case BFGS, LBFGS:
		exact = nil
	case AutoHessian:
	}
	f := newForm(d, evaluator, exact, &s.ledger)
	var approximation *secant
	if exact == nil {
		if approximation, err = newSecant(f, s.settings.Hessian); err != nil {
			return err
		}
	}
	s.run = newRun(f, approximation, &s.settings, &s.ledger)
	s.run.record = &s.record
	return nil
}

func (s *Solver) finish(ctx context.Context, v verdict) *nlp.Result {
	s.solved = v.status == nlp.Optimal
	v = s.run.blameCurvature(s.run.temper(s.record.conclude(s.run, v)))
	result := s.record.result
	result.Status, result.Message = v.status, message(v, &s.run.form.description, result)
	result.Iterations, result.Counts, result.Times = s.ledger.iterations, s.ledger.counts, s.ledger.timesNow()
	s.run.logOutcome(ctx, s.problem, result)
	return result
}
