package barrier

import (
	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

// review takes stock after a step. Its error stops the inner solver.
func (r *run) review(step *eqsolver.Step) error {
	r.ledger.iterations++
	if err := r.follow(step); err != nil {
		return err
	}
	if err := r.report(&step.Log); err != nil {
		return err
	}
	if err := r.checkLimits(); err != nil || r.optimal() {
		return err
	}
	if r.unbounded(step.Direction.X) {
		return verdict{status: nlp.Unbounded}
	}
	if err := r.watchProgress(step); err != nil && !r.literal {
		return err
	}
	if r.holdMu() {
		return errNewSubproblem
	}
	return nil
}

// follow brings the iterate to where the step has led, and hands the
// multipliers that it settles on back to the inner solver.
func (r *run) follow(step *eqsolver.Step) error {
	before := r.scaledError(0)
	if !step.Direction.Advised {
		r.bounds.aimAt(r.mu)
	}
	step.Log.DualStepLength = r.bounds.follow(step.X, step.Direction.X, r.mu, r.tau())
	copy(r.x, step.X)
	copy(r.y, step.Y)
	// Only a solver that has reported its step expects to see its y changed.
	balanced := r.uses(MultiplierBalance) && !r.literal && step.Log.StepLength > 0
	if balanced {
		if err := r.balance.stepMultipliers(r.iterate, step); err != nil {
			return err
		}
		r.tieInequalities(r.mu)
	}
	err := r.assess()
	if err == nil && balanced {
		err = r.dropMultipliers()
		copy(step.Y, r.y)
	}
	if err == nil && r.uses(RoundingFloor) && r.floor.suspected(r.iterate, step, before) {
		err = r.floor.discount(r.iterate)
	}
	return err
}

// report shows the iterate to the record, the log and the callback, and in
// restoration to the run that waits for it.
func (r *run) report(entry *solvelog.Step) error {
	if r.mission != nil {
		return r.mission.report(entry)
	}
	r.logStep(entry)
	return r.record.consider(r, false)
}

func (r *run) checkLimits() error {
	limited := r.ledger.iterations >= r.settings.MaxIterations
	switch {
	case r.optimal() && limited:
		return verdict{status: nlp.Optimal}
	case r.lostInBlur():
		return verdict{status: nlp.Acceptable}
	case limited:
		return verdict{status: nlp.IterationLimit}
	case r.mission == nil && r.patience.spent(r.iterate, r.ledger.iterations):
		return verdict{nlp.Stalled, errImpatient.Error()}
	}
	return nil
}
