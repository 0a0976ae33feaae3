package barrier

import (
	"context"
	"slices"

	"github.com/interior/interior/barrier/internal/presolve"
	"github.com/interior/interior/barrier/internal/report"
	"github.com/interior/interior/barrier/internal/standard"
	"github.com/interior/interior/barrier/internal/termination"
	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

// conflictFactor times the tolerance is the relative gap between two bounds that
// presolve calls a conflict. Across a smaller one, a solve could still converge.
const conflictFactor = 10

// presolving is what a solver keeps in order to solve a presolved problem in place
// of the user's.
type presolving struct {
	presolve.Presolver
	on bool // the main phase is, or is to be, of the presolved problem

	// An iterate of the presolved problem, and the same for the callback.
	inner, outer nlp.Result
	view         Iterate
}

// addCounts adds the evaluations that presolve has made itself.
func (p *presolving) addCounts(to *nlp.Counts) {
	own := p.Counts()
	to.Values, to.Derivatives, to.Calls = to.Values+own.Values, to.Derivatives+own.Derivatives, to.Calls+own.Calls
}

func (s *Solver) presolve(ctx context.Context) (err error) {
	graph, ok := s.user.Evaluator.(presolve.Graph)
	if _, literal := s.settings.Inner.(eqsolver.Literal); !ok || literal || s.settings.Without&Presolve != 0 {
		return nil
	}
	tolerance := conflictFactor * max(s.settings.Tolerance, termination.DefaultTolerance)
	s.presolving.on, err = s.presolving.Run(ctx, &s.user.Description, graph, tolerance)
	return err
}

// solvePresolved solves the presolved problem, and holds what comes of it to the
// user's own.
func (s *Solver) solvePresolved(ctx context.Context, warm *nlp.Point) (*nlp.Result, error) {
	p := &s.presolving
	if err := s.prepareMain(&p.Problem, s.presolvedSettings()); err != nil {
		return nil, err
	}
	var start *nlp.Point
	if warm != nil {
		point, _ := report.NewPoint(p.Description.Size())
		start = &point
		p.WarmStart(start, warm, hasMultipliers(warm))
	}
	s.ledger.EndSetup()
	if s.ledger.Logging() {
		s.logUserStart(s.main.problem.secant.source(), warm != nil)
	}
	inner, cause, err := s.runMain(ctx, start)
	if inner == nil {
		return nil, err
	}
	result := s.postsolve(inner, cause)
	if err == nil && s.needsOriginal(result) {
		return s.solveOriginal(ctx, result, warm)
	}
	counts := inner.Counts
	s.ledger.Close(result)
	result.Counts = counts
	p.addCounts(&result.Counts)
	s.logPresolvedEnd(ctx, result, inner)
	return result, err
}

// presolvedSettings returns the settings in terms of the presolved problem.
func (s *Solver) presolvedSettings() Settings {
	p := &s.presolving
	settings := s.after(p.Counts().Calls)
	if settings.Callback != nil {
		if n, m := s.user.Description.Size(); len(p.outer.X) != n || len(p.outer.Y) != m {
			p.outer.Point, p.outer.C = report.NewPoint(n, m)
		}
		settings.Callback = s.showIterate
	}
	if p.Conic() {
		// Near a norm's apex a linear prediction holds for so short a way that a mu
		// chosen by it falls far too fast.
		settings.MuStrategy = MonotoneMu
	}
	if given := settings.Scaling; given != nil && p.Smoothed() {
		n, m := p.Description.Size()
		settings.Scaling = &Scaling{Objective: given.Objective, Rows: padded(given.Rows, m), Variables: padded(given.Variables, n)}
	}
	return settings
}

// padded gives added variables or rows the factor 0, which stands for 1.
func padded(factors []float64, n int) []float64 {
	if factors == nil {
		return nil
	}
	return slices.Concat(factors, make([]float64, n-len(factors)))
}

// showIterate passes an iterate of the presolved problem on to the user's callback.
func (s *Solver) showIterate(it *Iterate) bool {
	p := &s.presolving
	p.inner = nlp.Result{Point: it.Point, Objective: it.Objective, C: it.C, Residuals: it.Residuals}
	p.Restore(&p.outer, &p.inner)
	p.view = *it
	p.view.Point, p.view.Objective, p.view.C, p.view.Residuals = p.outer.Point, p.outer.Objective, p.outer.C, p.outer.Residuals
	return s.settings.Callback(&p.view)
}

// postsolve turns a result of the presolved problem into one of the user's.
func (s *Solver) postsolve(inner *nlp.Result, cause string) *nlp.Result {
	p, result := &s.presolving, inner
	if p.Smoothed() {
		own := *inner
		own.Point, own.C = report.NewPoint(s.user.Description.Size())
		result = &own
		p.Remember(inner.Point)
	}
	p.Restore(result, inner)
	feasible, stationary := termination.Confirm(result.Residuals, s.settings.Tolerance)
	switch {
	case result.Status == nlp.Infeasible, result.Status == nlp.Unbounded: // These name rows or variables.
		report.Restate(result, &s.user.Description, cause)
	case result.Status == nlp.Optimal && feasible && !stationary:
		if kink := p.Kink(&inner.Point); kink != "" {
			result.Status = nlp.Acceptable
			result.Message = "The point is a local optimum of the model's exact smooth form. It lies on the kink of " + kink +
				", where the model has no derivative, so that its KKT error cannot confirm it."
		}
	}
	return result
}

// needsOriginal reports whether the user's problem does not confirm an optimum, or
// presolve may be what made the solve fail.
func (s *Solver) needsOriginal(result *nlp.Result) bool {
	switch result.Status {
	case nlp.Optimal:
		feasible, stationary := termination.Confirm(result.Residuals, s.settings.Tolerance)
		most := s.settings.Absolute.Violation
		return !feasible || !stationary || most > 0 && mostExcess(&s.user.Description, result.C) > most
	case nlp.EvaluationError: // A variable may have been fixed on the edge of a domain.
		return true
	case nlp.Stalled:
		return s.settings.Without&Retry == 0
	default:
		return false
	}
}

// mostExcess returns the most that a row lies outside its bounds.
func mostExcess(d *nlp.Description, c []float64) (most float64) {
	for i, v := range c {
		most = max(most, d.RowLower[i]-v, v-d.RowUpper[i])
	}
	return most
}

// after returns the settings for what is left of a solve that has called a black box
// so many times. Its count begins anew with each phase.
func (s *Solver) after(calls int) Settings {
	settings := s.settings
	if settings.MaxEvaluations > 0 {
		settings.MaxEvaluations = max(1, settings.MaxEvaluations-calls)
	}
	return settings
}

// solveOriginal goes on with the user's problem as it is written: from the first
// result if that is an optimum of the presolved one, and otherwise from the start.
func (s *Solver) solveOriginal(ctx context.Context, first *nlp.Result, warm *nlp.Point) (*nlp.Result, error) {
	s.presolving.on = false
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
	if err := s.prepareMain(&s.user, s.after(calls+s.presolving.Counts().Calls)); err != nil {
		return nil, err
	}
	result, _, err := s.runMain(ctx, warm)
	if result == nil {
		return nil, err
	}
	s.presolving.addCounts(&result.Counts)
	result.Counts.Calls += calls
	if !result.Status.Solved() && result.Status != nlp.Unbounded {
		s.keepBetter(result, first)
	}
	s.main.logEnd(ctx, s.problem, result)
	return result, err
}

// keepBetter gives the result of a failure the first one's point, if that is better.
func (s *Solver) keepBetter(result, first *nlp.Result) {
	feasible, stationary := termination.Confirm(first.Residuals, s.settings.AcceptableTolerance)
	nearlyOptimal := first.Status == nlp.Optimal && feasible && stationary
	better := first.Residuals.Violation < result.Residuals.Violation
	if level, _ := termination.Confirm(result.Residuals, s.settings.AcceptableTolerance); level && feasible {
		better = first.Objective < result.Objective != s.user.Description.Maximize
	}
	if !better && !nearlyOptimal {
		return
	}
	result.Point, result.Objective, result.ObjectiveError = first.Point, first.Objective, first.ObjectiveError
	result.C, result.Residuals = first.C, first.Residuals
	switch failed := result.Status == nlp.Stalled || result.Status == nlp.Infeasible; {
	case failed && nearlyOptimal:
		result.Status = nlp.Acceptable
		report.Restate(result, &s.user.Description, "")
	case failed && first.Status == nlp.Stalled:
		result.Status, result.Message = first.Status, first.Message
	}
}

// userSubject describes the user's problem for the log, with no main phase to ask.
func (s *Solver) userSubject() *report.Subject {
	d := &s.user.Description
	subject := &report.Subject{Problem: s.problem, Description: d, Evaluator: s.user.Evaluator, HessianNonzeros: d.Hessian.Len(), ObjectiveUnit: 1}
	for j := range d.Start {
		if sides := standard.SidesOf(d.Lower[j], d.Upper[j]); sides != standard.Fixed {
			if subject.Free = append(subject.Free, int32(j)); sides != 0 {
				subject.Bounded++
			}
		}
	}
	for i := range d.RowLower {
		if standard.SidesOf(d.RowLower[i], d.RowUpper[i]) == standard.Fixed {
			subject.Equalities++
		}
	}
	return subject
}

// logUserStart logs the user's problem, and then what presolve made of it.
func (s *Solver) logUserStart(hessian Hessian, warm bool) {
	subject := s.userSubject()
	if hessian == BFGS || hessian == LBFGS {
		subject.HessianNonzeros = 0
	}
	s.ledger.LogStart(subject, resolve(&s.settings).logged(hessian, warm))
	if s.presolving.on {
		s.ledger.Notice(solvelog.Presolved, s.presolving.Summary())
	}
}

// logPresolvedEnd logs the user's result. What explains it is looked for in the
// problem that was solved, so the result is given that problem's added parts.
func (s *Solver) logPresolvedEnd(ctx context.Context, result, inner *nlp.Result) {
	if !s.ledger.Logging() {
		return
	}
	padded := *result
	join := func(own, all []float64) []float64 { return slices.Concat(own, all[len(own):]) }
	padded.X, padded.Y, padded.C = join(result.X, inner.X), join(result.Y, inner.Y), join(result.C, inner.C)
	padded.ZLower, padded.ZUpper = join(result.ZLower, inner.ZLower), join(result.ZUpper, inner.ZUpper)
	s.main.logEnd(ctx, s.problem, &padded)
}
