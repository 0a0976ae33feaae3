package termination

import (
	"cmp"
	"errors"
	"math"

	"github.com/interior/interior/barrier/internal/iterate"
	"github.com/interior/interior/barrier/internal/vector"
	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

// Rules say what a [Judge] watches for. Restoration's own judge watches for
// little, since the main one follows its steps.
type Rules struct {
	Criteria
	MaxIterations int
	// AcceptableSteps is the number of acceptable iterates in a row that end the
	// solve, or 0.
	AcceptableSteps int
	// Main is set for the user's own problem.
	Main bool
	// Exact says that the steps use exact second derivatives.
	Exact bool
	// Restoration and SecondLook allow those decisions.
	Restoration, SecondLook bool
	// Progress stops an inner solver whose steps are jammed or idle.
	Progress bool
}

// Decision is what the outer loop is to do next, short of ending.
type Decision int

// The decisions.
const (
	Continue   Decision = iota
	Restore             // enter the restoration phase
	LowerMu             // give up this subproblem for the next
	DeepenMu            // go on to a mu below the last
	SecondLook          // go on with new multipliers
	Refit               // fit the units again
)

// Judge watches one iterate, which it only reads.
type Judge struct {
	gauge
	best standing // of the whole solve

	// Of the attempt:
	units        unitReview
	polishing    int  // steps at points that only the user's units or the last digits fault
	looked       bool // the second look has been taken
	patience     patience
	restorations restorations
	drift        drift

	// Since the latest restart:
	jam             jam
	idleness        idleness
	cycle           cycle
	acceptableSteps int // in a row
}

// NewJudge returns a judge of it.
func NewJudge(it *iterate.Point, rules Rules) *Judge {
	return &Judge{gauge: gauge{Rules: rules, it: it}}
}

// BeginSolve forgets the best point.
func (j *Judge) BeginSolve() { j.best = standing{} }

// BeginAttempt takes in the start of an attempt. The last one has endless patience.
// refit says whether the units may be revised.
func (j *Judge) BeginAttempt(last, refit bool, iterations int) {
	j.origin.set(j.it)
	j.patience, j.restorations, j.units = newPatience(last), restorations{}, newUnitReview(j.it, refit, iterations)
	j.looked, j.polishing, j.drift = false, 0, drift{}
	j.trend, j.distance = trend{objective: j.it.F}, math.Inf(1)
}

// Follow takes in the step that has led to the iterate. Only a full Newton step
// without regularization tells how far the solution is.
func (j *Judge) Follow(step *eqsolver.Step) {
	j.trend.follow(j.it.F)
	j.distance = math.Inf(1)
	if e := &step.Log; j.Exact && e.Factorizations > 0 && e.Shift == 0 && e.StepLength > 0.9 {
		j.distance = 10 * e.StepNorm
	}
	j.units.fresh = false
}

// Restart takes in an iterate that no step has led to.
func (j *Judge) Restart() {
	j.jam, j.idleness, j.cycle, j.acceptableSteps = newJam(j.it), newIdleness(j.it), newCycle(j.it), 0
}

// AtStart judges the first iterate of an attempt.
func (j *Judge) AtStart(iterations int) error {
	return cmp.Or(j.constantRows(), j.limits(iterations))
}

// AfterStep judges the iterate that a step has led to. Its error, a [Verdict] or
// a [Signal], stops the inner solver.
func (j *Judge) AfterStep(step *eqsolver.Step, iterations int) error {
	if err := j.limits(iterations); err != nil || j.Converged() {
		return err
	}
	if j.acceptableSteps++; j.AcceptableSteps == 0 || !j.acceptable() {
		j.acceptableSteps = 0
	}
	switch runaway := j.runaway(step.Direction.X); {
	case j.acceptableSteps > 0 && j.acceptableSteps >= j.AcceptableSteps:
		return Verdict{nlp.Acceptable, "the allowed number of such steps in a row has been taken"}
	case runaway != nil:
		return runaway
	case j.Main && j.it.Optimality(0) <= max(j.Tolerance, DefaultTolerance):
		return j.polish(iterations)
	case j.units.overdue(j.it, iterations):
		return errUnits
	case j.Main && j.Restoration && j.jam.after(j.it, step) && j.Progress:
		return ErrJammed
	case j.cycle.after(j.it, step) && j.Progress:
		return ErrCycling
	case j.idleness.after(j.it) && j.Progress:
		return ErrIdle
	}
	return nil
}

// mostPolishing bounds the steps at a solution that the user's units fault.
const mostPolishing = 8

// polish judges an iterate that has converged only in the solver's units.
func (j *Judge) polish(iterations int) error {
	it := j.it
	if j.units.overdue(it, iterations) {
		return errUnits
	}
	if j.solved(max(j.Tolerance, DefaultTolerance)) && it.Discounted() {
		if j.polishing++; j.polishing >= mostPolishing {
			return Verdict{nlp.Acceptable, rightToRounding}
		}
	}
	if j.idleness.after(it) && j.Progress {
		return ErrIdle
	}
	return errShallow
}

const rightToRounding = "it is right to rounding, which in the model's own units leaves residuals above the tolerance"

func (j *Judge) limits(iterations int) error {
	limited := iterations >= j.MaxIterations
	switch {
	case limited && j.Converged():
		if _, err := j.conclude(); err != nil {
			return err
		}
		return Verdict{Status: nlp.IterationLimit} // No step is left for a second look.
	case limited:
		return Verdict{Status: nlp.IterationLimit}
	case j.Main && j.patience.spent(j.it, iterations):
		return Verdict{nlp.Stalled, ErrImpatient.Error()}
	}
	return j.lostInDifferences()
}

// Stuck reports whether the inner solver ended because it could get no further.
func Stuck(ended error) bool {
	return errors.Is(ended, eqsolver.ErrStalled) || errors.Is(ended, ErrJammed) || errors.Is(ended, ErrIdle) || errors.Is(ended, ErrCycling)
}

// AfterSubproblem judges how the inner solver ended. lastMu says that mu can
// fall no further.
func (j *Judge) AfterSubproblem(ended error, lastMu bool) (Decision, error) {
	stuck := Stuck(ended)
	switch {
	case errors.Is(ended, errUnits):
		return Refit, nil
	case errors.Is(ended, errShallow):
		if lastMu && j.it.MeanProduct > 1e-30 && (j.it.Stationarity < 1e3*j.it.MeanProduct || j.it.Discounted()) {
			return DeepenMu, nil
		}
		return Continue, nil
	case ended != nil && !stuck && !errors.Is(ended, ErrInterrupted):
		return Continue, ended
	case j.Converged():
		return j.conclude()
	case !stuck:
		return Continue, nil
	case j.units.allowed && !j.units.fresh && !errors.Is(ended, ErrJammed) && j.units.checks < mostChecks:
		j.units.checks++
		return Refit, nil
	case j.MayRestore():
		return Restore, nil
	case !lastMu && !errors.Is(ended, ErrJammed):
		return LowerMu, nil
	}
	return Continue, Verdict{nlp.Stalled, ended.Error()}
}

// conclude is the one place that calls a point optimal.
func (j *Judge) conclude() (Decision, error) {
	if j.Main && j.SecondLook && !j.looked && hidesResidual(j.it) {
		j.looked = true
		return SecondLook, nil
	}
	return Continue, Verdict{Status: nlp.Optimal}
}

// mostExcused is the residual, relative to the gradient, that large multipliers
// may excuse without a second look.
const mostExcused = 1e-4

// hidesResidual reports whether a point has converged only relative to its huge
// multipliers. On dependent constraints they can grow and cancel each other, and
// then hide any residual. Once in each attempt they are thrown away; if the steps
// build them up again, the problem needs them.
func hidesResidual(it *iterate.Point) bool {
	hidden := linalg.MaxNorm(it.Dual) + vector.Epsilon*linalg.MaxNorm(it.Y) // Rounding can hide a residual altogether.
	return it.DualScale > 1 && hidden > mostExcused*max(1, it.Steepest()*math.Abs(it.Form.ObjectiveScale))
}
