package barrier

import (
	"context"
	"errors"
	"fmt"
	"reflect"

	"github.com/interior/interior/barrier/internal/kink"
	"github.com/interior/interior/barrier/internal/presolve"
	"github.com/interior/interior/barrier/internal/report"
	"github.com/interior/interior/barrier/internal/sensitivity"
	"github.com/interior/interior/barrier/internal/termination"
	"github.com/interior/interior/eqsolver"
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
// workspace from solve to solve. In between the problem may change in any way, and
// each solve is of the problem as it then is. New parameters, bounds and starts
// cost next to nothing. A new ordering is needed when a pattern or a model's
// functions change, or a bound comes, goes or closes on its partner.
//
// Only models, files and [nlp.Funcs] can tell that their functions are the same.
// Any other problem is asked for a new evaluator at each solve.
//
// A Solver serves one goroutine at a time. Any number may share a problem.
type Solver struct {
	problem  nlp.Problem
	settings Settings
	ledger   report.Ledger

	user      presolve.Problem // as it was when the latest solve began
	presolver presolve.Presolver
	presolved bool // the main phase is, or is to be, of the presolved problem
	kinks     kink.Watch
	main      *mainPhase
	// mainSettings are the settings in terms of the problem that main solves.
	mainSettings Settings
	solution     sensitivity.Solution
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
	s.solution = sensitivity.Solution{}
	if s.settings.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, s.settings.TimeLimit)
		defer cancel()
	}
	result, err := s.run(ctx, warm)
	if result != nil && result.Status == nlp.Optimal {
		s.solution = sensitivity.Of(&s.user)
	}
	if err != nil {
		err = fmt.Errorf("barrier: %w", err)
	}
	return result, err
}

func (s *Solver) run(ctx context.Context, warm *nlp.Point) (*nlp.Result, error) {
	err := s.readProblem(ctx, warm)
	graph, ok := s.user.Evaluator.(presolve.Graph)
	if _, literal := s.settings.Inner.(eqsolver.Literal); err == nil && ok && !literal && s.settings.Without&Presolve == 0 {
		s.presolved, err = s.presolver.Run(ctx, &s.user.Description, graph, s.settings.Tolerance)
	}
	switch {
	case err != nil && errors.Is(err, ctx.Err()):
		v, _ := termination.Of(err)
		return s.endUnsolved(ctx, v.Status, warm), nil
	case err != nil:
		return nil, err
	case s.presolved && s.presolver.Infeasible():
		return s.endUnsolved(ctx, nlp.Infeasible, warm), nil
	case s.presolved:
		return s.solvePresolved(ctx, warm)
	}
	if err := s.prepareMain(&s.user, s.settings); err != nil {
		return nil, err
	}
	s.ledger.EndSetup()
	s.main.logStart(s.problem, warm != nil)
	result, _, err := s.runMain(ctx, warm)
	if result != nil {
		s.main.logEnd(ctx, s.problem, result)
	}
	return result, err
}

// readProblem takes in the problem as it is now, and checks it.
func (s *Solver) readProblem(ctx context.Context, warm *nlp.Point) error {
	s.presolved = false
	d, interrupted := nlp.DescribeContext(ctx, s.problem)
	if interrupted != nil && !errors.Is(interrupted, ctx.Err()) {
		return interrupted
	}
	if err := d.Check(); err != nil {
		return err
	}
	if err := errors.Join(s.settings.Scaling.check(&d), checkWarmStart(warm, &d)); err != nil {
		return err
	}
	s.user.Description = d
	if e, ok := s.user.Evaluator.(presolve.Watchful); interrupted != nil || ok && e.Computes(&s.user.Description) {
		return interrupted
	}
	evaluator, err := s.problem.NewEvaluator(s.settings.Threads)
	if err != nil {
		return err
	}
	// What a graph's evaluator can do depends on its functions, another's on its type.
	if _, graph := evaluator.(presolve.Graph); graph || reflect.TypeOf(evaluator) != reflect.TypeOf(s.user.Evaluator) {
		s.main = nil
	} else if s.main != nil {
		s.main.functions.User = evaluator
	}
	s.user.Evaluator = evaluator
	return nil
}

// prepareMain readies the main phase for p, and builds it unless the last one fits.
func (s *Solver) prepareMain(p *presolve.Problem, settings Settings) (err error) {
	s.mainSettings = settings
	if _, literal := settings.Inner.(eqsolver.Literal); s.kinks.Begin(&p.Description, p.Evaluator) && !literal {
		callback := settings.Callback
		s.mainSettings.Callback = func(it *Iterate) bool {
			return (callback == nil || callback(it)) && (it.Restoring || s.kinks.Follow(&it.Point, it.Residuals))
		}
	}
	_, graph := s.user.Evaluator.(presolve.Graph)
	if s.main == nil || graph && s.main.functions.User != p.Evaluator || !s.main.it.Form.Fits(&p.Description) {
		if s.main, err = newMainPhase(p.Description, p.Evaluator, resolve(&s.mainSettings), &s.ledger); err != nil {
			return err
		}
	}
	s.main.begin(p.Description)
	return nil
}

// runMain solves the problem that the main phase is ready for. cause is the clause
// in the result's message that the steps gave, if any.
func (s *Solver) runMain(ctx context.Context, warm *nlp.Point) (result *nlp.Result, cause string, err error) {
	v, err := termination.Of(s.main.solve(ctx, warm))
	if v.Status == 0 {
		s.ledger.Notice(solvelog.Aborted, "barrier: "+err.Error())
		return nil, "", err
	}
	if s.kinks.Cycling() {
		v = termination.Verdict{Status: nlp.Stalled}
	}
	if result = s.main.result(v); result.Status == v.Status {
		cause = v.Cause
	}
	s.kinks.Conclude(result)
	return result, cause, err
}

// solvePresolved solves the presolved problem, and holds what comes of it to the
// user's own.
func (s *Solver) solvePresolved(ctx context.Context, warm *nlp.Point) (*nlp.Result, error) {
	p := &s.presolver
	if err := s.prepareMain(&p.Problem, presolvedSettings(afterCalls(s.settings, p.Calls()), p)); err != nil {
		return nil, err
	}
	var start *nlp.Point
	if warm != nil {
		start = p.WarmStart(warm, hasMultipliers(warm))
	}
	s.ledger.EndSetup()
	if s.ledger.Logging() {
		s.logUserStart(s.main.problem.secant.source(), warm != nil)
	}
	inner, cause, err := s.runMain(ctx, start)
	if inner == nil {
		return nil, err
	}
	result := p.Postsolve(inner, cause, s.settings.Tolerance)
	if err == nil && s.needsOriginal(result) {
		return s.solveOriginal(ctx, result, warm)
	}
	counts := inner.Counts
	s.ledger.Close(result)
	result.Counts = counts
	p.AddCounts(&result.Counts)
	if s.ledger.Logging() { // What explains the result is looked for in the problem that was solved.
		s.main.logEnd(ctx, s.problem, presolve.Padded(result, inner))
	}
	return result, err
}

// presolvedSettings returns the settings in terms of the presolved problem.
func presolvedSettings(settings Settings, p *presolve.Presolver) Settings {
	if callback := settings.Callback; callback != nil {
		var view Iterate
		settings.Callback = func(it *Iterate) bool {
			user := p.Show(&nlp.Result{Point: it.Point, Objective: it.Objective, C: it.C, Residuals: it.Residuals})
			view = *it
			view.Point, view.Objective, view.C, view.Residuals = user.Point, user.Objective, user.C, user.Residuals
			return callback(&view)
		}
	}
	if p.Conic() {
		// Near a norm's apex a linear prediction holds for so short a way that a mu
		// chosen by it falls far too fast.
		settings.MuStrategy = MonotoneMu
	}
	if given := settings.Scaling; given != nil && p.Smoothed() {
		n, m := p.Description.Size()
		settings.Scaling = &Scaling{
			Objective: given.Objective, Rows: presolve.PaddedFactors(given.Rows, m), Variables: presolve.PaddedFactors(given.Variables, n),
		}
	}
	return settings
}

// afterCalls returns the settings for what is left of a solve that has called a black box
// so many times. Its count begins anew with each phase.
func afterCalls(settings Settings, calls int) Settings {
	if settings.MaxEvaluations > 0 {
		settings.MaxEvaluations = max(1, settings.MaxEvaluations-calls)
	}
	return settings
}

// needsOriginal reports whether the user's problem does not confirm an optimum, or
// presolve may be what made the solve fail.
func (s *Solver) needsOriginal(result *nlp.Result) bool {
	switch result.Status {
	case nlp.Optimal:
		return !s.user.Confirms(result, s.settings.Tolerance, s.settings.Absolute.Violation)
	case nlp.EvaluationError: // A variable may have been fixed on the edge of a domain.
		return true
	case nlp.Stalled:
		return s.settings.Without&Retry == 0 && !s.kinks.Cycling()
	default:
		return false
	}
}

// solveOriginal goes on with the user's problem as it is written: from the first
// result if that is an optimum of the presolved one, and otherwise from the start.
func (s *Solver) solveOriginal(ctx context.Context, first *nlp.Result, warm *nlp.Point) (*nlp.Result, error) {
	s.presolved = false
	if first.Status == nlp.Optimal {
		warm = &first.Point
		s.ledger.Notice(solvelog.Retry, "going on without presolve, since the problem as written does not confirm the optimum")
	} else {
		s.ledger.Notice(solvelog.Retry, "starting again without presolve")
	}
	calls := 0
	if _, box := s.user.Evaluator.(nlp.BlackBoxEvaluator); box {
		calls = first.Counts.Calls
	}
	if err := s.prepareMain(&s.user, afterCalls(s.settings, calls+s.presolver.Calls())); err != nil {
		return nil, err
	}
	result, _, err := s.runMain(ctx, warm)
	if result == nil {
		return nil, err
	}
	s.presolver.AddCounts(&result.Counts)
	result.Counts.Calls += calls
	if !result.Status.Solved() && result.Status != nlp.Unbounded {
		s.user.KeepBetter(result, first, s.settings.AcceptableTolerance)
	}
	s.main.logEnd(ctx, s.problem, result)
	return result, err
}

// endUnsolved ends a solve that took no step: it was stopped while its problem was
// compiled, or presolve found it infeasible.
func (s *Solver) endUnsolved(ctx context.Context, status nlp.Status, warm *nlp.Point) *nlp.Result {
	d := s.user.Description
	if warm != nil {
		d.Start = warm.X
	}
	var record report.Record
	record.Begin(&d)
	result := record.Result(&d, status, "")
	if status == nlp.Infeasible {
		result.Message = "The problem is infeasible: " + s.presolver.Certify(result) + "; check their data."
	}
	s.ledger.EndSetup()
	s.ledger.Close(result)
	if s.presolved {
		s.presolver.AddCounts(&result.Counts)
	}
	if s.ledger.Logging() {
		s.logUserStart(s.settings.Hessian, warm != nil)
		// Programs that read the table count on a row for the start.
		s.ledger.LogStep(&solvelog.Step{Phase: solvelog.Main, Objective: result.Objective, Violation: s.user.Excess(result.C)})
		s.ledger.LogEnd(ctx, s.user.Subject(s.problem), report.System{Backend: &report.Backend{Backend: s.settings.KKT}}, result)
	}
	return result
}

// logUserStart logs the user's problem, and then what presolve made of it.
func (s *Solver) logUserStart(hessian Hessian, warm bool) {
	subject := s.user.Subject(s.problem)
	if hessian == BFGS || hessian == LBFGS {
		subject.HessianNonzeros = 0
	}
	s.ledger.LogStart(subject, resolve(&s.settings).logged(hessian, warm))
	if s.presolved {
		s.ledger.Notice(solvelog.Presolved, s.presolver.Summary())
	}
}
