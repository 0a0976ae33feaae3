package barrier

import (
	"context"
	"math"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

// namedInLog is the number of rows or variables that the last event names.
const namedInLog = 5

func (r *run) phase() solvelog.Phase {
	if r.mission != nil {
		return solvelog.Restoration
	}
	return solvelog.Main
}

func (r *run) logStart(warm bool) {
	if r.ledger.log == nil {
		return
	}
	f, d, s := r.form, &r.form.description, r.settings
	event := solvelog.Start{
		Problem: d.Name, Maximize: d.Maximize, Variables: len(d.Start), Fixed: len(d.Start) - len(f.free),
		Rows: len(d.RowLower), JacobianNonzeros: d.Jacobian.Len(), HessianNonzeros: f.hessian.Len(),
		Settings: solvelog.Settings{
			Inner: s.Inner.Name(), KKT: s.KKT.Name(), Hessian: r.hessianSource().String(),
			MuStrategy: s.MuStrategy.String(), Scaling: r.scalingName(), Tolerance: s.Tolerance,
			MaxIterations: s.MaxIterations, TimeLimit: s.TimeLimit.Seconds(), Threads: s.Threads, WarmStart: warm,
		},
	}
	for j := range f.free {
		if f.sides(j) != 0 {
			event.Bounded++
		}
	}
	for _, sides := range f.rowSides {
		if sides == fixed {
			event.Equalities++
		}
	}
	r.ledger.log.Start(event)
}

func (r *run) scalingName() string {
	switch s := r.settings.Scaling; {
	case s == nil && !r.literal:
		return "gradient"
	case s == nil || s.Objective == 0 && s.Rows == nil && s.Variables == nil:
		return "none"
	}
	return "user"
}

// logScaling describes the derivatives at the oracle's point.
func (r *run) logScaling() {
	if r.ledger.log == nil {
		return
	}
	f := r.form
	gradient, columns, rows := make([]float64, len(f.free)), make([]float64, len(f.free)), make([]float64, len(f.rows))
	gather(gradient, f.at.Gradient, f.free)
	for k := range f.jacobian.Len() - len(f.slackRows) {
		i, j, size := f.jacobian.Row[k], f.jacobian.Col[k], math.Abs(f.userEntry(k))
		rows[i], columns[j] = max(rows[i], size), max(columns[j], size)
	}
	event := solvelog.Scaling{ObjectiveScale: math.Abs(f.objectiveScale)}
	_, event.LargestGradient = extremes(gradient, f.name)
	event.SmallestRow, event.LargestRow = extremes(rows, f.rowName)
	event.SmallestVariable, event.LargestVariable = extremes(columns, f.name)
	r.ledger.log.Scaling(event)
}

// extremes returns the least and the greatest magnitude that is not 0.
func extremes(values []float64, name func(int) string) (least, most solvelog.Named) {
	size, at := largest(values)
	most = solvelog.Named{Name: name(at), Value: size}
	for k, v := range values {
		if a := math.Abs(v); a > 0 && a < size {
			size, at = a, k
		}
	}
	return solvelog.Named{Name: name(at), Value: size}, most
}

func (r *run) logSubproblem() {
	r.ledger.log.Subproblem(solvelog.Subproblem{
		Index: r.ledger.counts.Subproblems, Iteration: r.ledger.iterations,
		Phase: r.phase(), Mu: r.mu, Tolerance: r.tolerance,
	})
}

// logStep adds the iterate to what the inner solver has said of its step. In
// restoration the objective and the violation are still the main problem's.
func (r *run) logStep(e *solvelog.Step) {
	if r.ledger.log == nil {
		return
	}
	main := r
	if r.mission != nil {
		main = r.mission.main
	}
	e.Iteration, e.Subproblem, e.Phase = r.ledger.iterations, r.ledger.counts.Subproblems, r.phase()
	e.Objective, e.Violation, e.WorstRow = main.objective, main.violation, main.form.rowName(main.worstRow)
	e.Stationarity, e.WorstVariable = r.stationarity, r.form.name(r.worstVariable)
	e.Complementarity, e.Error, e.Mu = r.complementarity(0), r.scaledError(0), r.mu
	e.XNorm, e.YNorm = maxNorm(main.form.point), maxNorm(r.y)
	if e.Blocking = ""; e.MaxStepLength > 0 && e.MaxStepLength < 1 {
		e.Blocking = r.form.name(r.problem.blocking)
	}
	e.Times = r.ledger.timesNow()
	r.ledger.log.Step(e)
}

func (r *run) logEnd(result *nlp.Result) {
	if r.ledger.log == nil {
		return
	}
	d := &r.form.description
	r.ledger.log.End(solvelog.End{
		Status: result.Status, Message: result.Message, Iterations: result.Iterations, Objective: result.Objective,
		Residuals: result.Residuals, Counts: result.Counts, Times: result.Times, Factor: r.backend.stats(),
		ViolatedRows:       violatedRows(d, result, namedInLog),
		LargestMultipliers: largestNamed(result.Y, d.RowName, namedInLog),
		LargestVariables:   largestVariables(d, result, namedInLog),
	})
}

// logOutcome logs the end of the solve, after what may explain it.
func (r *run) logOutcome(ctx context.Context, p nlp.Problem, result *nlp.Result) {
	r.logMismatches(ctx, p, result.Status)
	r.logEnd(result)
}
