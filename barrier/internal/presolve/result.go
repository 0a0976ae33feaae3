package presolve

import (
	"slices"

	"github.com/interior/interior/barrier/internal/report"
	"github.com/interior/interior/barrier/internal/standard"
	"github.com/interior/interior/barrier/internal/termination"
	"github.com/interior/interior/nlp"
)

// Postsolve turns the final result of the presolved problem into one of the user's, for
// a solve to the given tolerance. cause is the clause in its message that the steps gave.
func (p *Presolver) Postsolve(inner *nlp.Result, cause string, tolerance float64) *nlp.Result {
	user, result := p.reduction.user, inner
	if p.Smoothed() {
		own := *inner
		own.Point, own.C = report.NewPoint(user.Size())
		result = &own
		if inner.Status.Solved() {
			p.smoothing.leaveApexes(inner.X, inner.C)
		}
		p.last, p.lastLifts = inner.Point, p.smoothing.lifts
	}
	if p.restore(result, inner); result.Status == nlp.Infeasible {
		p.reduction.keepConflict(result)
	}
	feasible, stationary := termination.Confirm(result.Residuals, tolerance)
	switch {
	case result.Status == nlp.Infeasible, result.Status == nlp.Unbounded: // These name rows or variables.
		report.Restate(result, user, cause)
	case result.Status == nlp.Optimal && feasible && !stationary:
		if kink := p.kink(&inner.Point); kink != "" {
			result.Status = nlp.Acceptable
			result.Message = "The point is a local optimum of the model's exact smooth form. It lies on the kink of " + kink +
				", where the model has no derivative, so that its KKT error cannot confirm it."
		}
	}
	return result
}

// Confirms reports whether the residuals on the user's problem confirm an optimum of the
// presolved one. mostExcess, unless it is 0, limits the rows' absolute violation.
func (p *Problem) Confirms(result *nlp.Result, tolerance, mostExcess float64) bool {
	feasible, stationary := termination.Confirm(result.Residuals, tolerance)
	return feasible && stationary && !(mostExcess > 0 && p.Excess(result.C) > mostExcess)
}

// Excess returns the most that a row lies outside its bounds.
func (p *Problem) Excess(c []float64) (most float64) {
	for i, v := range c {
		most = max(most, p.Description.RowLower[i]-v, v-p.Description.RowUpper[i])
	}
	return most
}

// KeepBetter gives the result of a failure without presolve the point of the first, with
// presolve, if that is better.
func (p *Problem) KeepBetter(result, first *nlp.Result, acceptableTolerance float64) {
	feasible, stationary := termination.Confirm(first.Residuals, acceptableTolerance)
	nearlyOptimal := first.Status == nlp.Optimal && feasible && stationary
	better := first.Residuals.Violation < result.Residuals.Violation
	if level, _ := termination.Confirm(result.Residuals, acceptableTolerance); level && feasible {
		better = first.Objective < result.Objective != p.Description.Maximize
	}
	if !better && !nearlyOptimal {
		return
	}
	result.Point, result.Objective, result.ObjectiveError = first.Point, first.Objective, first.ObjectiveError
	result.C, result.Residuals = first.C, first.Residuals
	switch failed := result.Status == nlp.Stalled || result.Status == nlp.Infeasible; {
	case failed && nearlyOptimal:
		result.Status = nlp.Acceptable
		report.Restate(result, &p.Description, "")
	case failed && first.Status == nlp.Stalled:
		result.Status, result.Message = first.Status, first.Message
	}
}

// Subject describes p, which was read from source, for the log, with no main phase to ask.
func (p *Problem) Subject(source nlp.Problem) *report.Subject {
	d := &p.Description
	subject := &report.Subject{Problem: source, Description: d, Evaluator: p.Evaluator, HessianNonzeros: d.Hessian.Len(), ObjectiveUnit: 1}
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

// Padded returns the user's result with the variables and rows that inner, the same for
// the presolved problem, has besides.
func Padded(result, inner *nlp.Result) *nlp.Result {
	padded := *result
	join := func(own, all []float64) []float64 { return slices.Concat(own, all[len(own):]) }
	padded.X, padded.Y, padded.C = join(result.X, inner.X), join(result.Y, inner.Y), join(result.C, inner.C)
	padded.ZLower, padded.ZUpper = join(result.ZLower, inner.ZLower), join(result.ZUpper, inner.ZUpper)
	return &padded
}

// PaddedFactors gives added variables or rows, up to n in all, the scaling factor 0,
// which stands for 1.
func PaddedFactors(factors []float64, n int) []float64 {
	if factors == nil {
		return nil
	}
	return slices.Concat(factors, make([]float64, n-len(factors)))
}
