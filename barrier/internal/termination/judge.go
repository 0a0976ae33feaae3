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
	SecondLook          // go on with new multipliers
)

// Judge watches one iterate, which it only reads.
type Judge struct {
	Rules
	it   *iterate.Point
	best standing // of the whole solve

	// Of the attempt:
	startObjective float64
	looked         bool // the second look has been taken
	patience       patience
	restorations   restorations

	// Since the latest restart:
	jam             jam
	idleness        idleness
	acceptableSteps int // in a row
}

// NewJudge returns a judge of it.
func NewJudge(it *iterate.Point, rules Rules) *Judge { return &Judge{Rules: rules, it: it} }

// BeginSolve forgets the best point.
func (j *Judge) BeginSolve() { j.best = standing{} }

// BeginAttempt takes in the start of an attempt. The last one has endless patience.
func (j *Judge) BeginAttempt(warm, last bool) {
	j.startObjective, j.patience, j.restorations = j.it.User.Objective, newPatience(last), restorations{}
	j.looked = warm && j.Converged(j.it) // An earlier result stands.
}

// Restart takes in an iterate that no step has led to.
func (j *Judge) Restart() { j.jam, j.idleness, j.acceptableSteps = newJam(j.it), newIdleness(j.it), 0 }

// AtStart judges the first iterate of an attempt.
func (j *Judge) AtStart(iterations int) error {
	return cmp.Or(j.constantRows(), j.limits(iterations))
}

// AfterStep judges the iterate that a step has led to. Its error, a [Verdict] or
// a [Signal], stops the inner solver.
func (j *Judge) AfterStep(step *eqsolver.Step, iterations int) error {
	if err := j.limits(iterations); err != nil || j.Converged(j.it) {
		return err
	}
	if j.acceptableSteps++; j.AcceptableSteps == 0 || !j.acceptable(j.it) {
		j.acceptableSteps = 0
	}
	switch {
	case j.acceptableSteps > 0 && j.acceptableSteps >= j.AcceptableSteps:
		return Verdict{nlp.Acceptable, "the allowed number of such steps in a row has been taken"}
	case j.unbounded(step.Direction.X):
		return Verdict{Status: nlp.Unbounded}
	case j.Main && j.Restoration && j.jam.after(j.it, step) && j.Progress:
		return ErrJammed
	case j.idleness.after(j.it) && j.Progress:
		return ErrIdle
	}
	return nil
}

func (j *Judge) limits(iterations int) error {
	limited := iterations >= j.MaxIterations
	switch {
	case limited && j.Converged(j.it):
		if _, err := j.conclude(); err != nil {
			return err
		}
		return Verdict{Status: nlp.IterationLimit} // No step is left for a second look.
	case j.lostInDifferences():
		return Verdict{Status: nlp.Acceptable}
	case limited:
		return Verdict{Status: nlp.IterationLimit}
	case j.Main && j.patience.spent(j.it, iterations):
		return Verdict{nlp.Stalled, ErrImpatient.Error()}
	}
	return nil
}

// Stuck reports whether the inner solver ended because it could get no further.
func Stuck(ended error) bool {
	return errors.Is(ended, eqsolver.ErrStalled) || errors.Is(ended, ErrJammed) || errors.Is(ended, ErrIdle)
}

// AfterSubproblem judges how the inner solver ended. lastMu says that mu can
// fall no further.
func (j *Judge) AfterSubproblem(ended error, lastMu bool) (Decision, error) {
	stuck := Stuck(ended)
	switch {
	case ended != nil && !stuck && !errors.Is(ended, ErrInterrupted):
		return Continue, ended
	case j.Converged(j.it):
		return j.conclude()
	case !stuck:
		return Continue, nil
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

// constantRows judges the constraints that no free variable can change.
func (j *Judge) constantRows() error {
	f := j.it.Form
	_, at, err := f.UserValues(j.it.X)
	if err != nil {
		return err
	}
	d, kept := &f.Description, f.Rows
	for i, v := range at.C {
		if len(kept) > 0 && int(kept[0]) == i {
			kept = kept[1:]
		} else if max(d.RowLower[i]-v, v-d.RowUpper[i]) > PromisedViolation*j.looseness()*max(1, math.Abs(v)) {
			return Verdict{nlp.Infeasible, "row " + d.RowName(i) + " is violated, and depends on no free variable"}
		}
	}
	return nil
}
