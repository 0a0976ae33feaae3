package barrier

import (
	"context"
	"errors"

	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/nlp"
)

// run is the outer loop, bound to one standard form. A solve has one for the
// user's problem, which makes another if it needs restoration.
type run struct {
	*iterate
	settings *Settings
	ledger   *ledger
	literal  bool // the inner solver is a published method, to be left alone

	problem        *subproblem
	secant         *secant // nil with exact second derivatives
	backend        meteredBackend
	kkt            *eqsolver.KKT
	inner          eqsolver.Solver
	innerX, innerY []float64 // the inner solver's point

	mu, tolerance  float64 // of the current subproblem
	schedule       schedule
	predictor      predictor
	balance        balance
	jam            jam
	idleness       idleness
	patience       patience
	restorations   restorations
	floor          roundingFloor
	doubt          doubt
	startObjective float64

	record      *record      // of the best point; nil in restoration
	restoration *restoration // made when first needed
	mission     *restoration // what this run solves, if it is a restoration
}

func newRun(f *form, secant *secant, settings *Settings, l *ledger) *run {
	r := &run{iterate: newIterate(f), settings: settings, ledger: l, secant: secant}
	_, r.literal = settings.Inner.(eqsolver.Literal)
	r.problem = newSubproblem(r)
	r.backend = meteredBackend{Backend: settings.KKT, ledger: l}
	if secant != nil {
		r.backend.Backend = secant.Wrap(settings.KKT)
	}
	r.kkt = eqsolver.NewKKT(r.problem.structure, &r.backend, settings.Threads)
	b := make(block, len(r.x)+len(r.y))
	r.innerX, r.innerY = b.take(len(r.x)), b.take(len(r.y))
	return r
}

func (r *run) uses(s Safeguards) bool { return r.settings.Without&s == 0 }

// restart readies the loop for an iterate that no step has led to.
func (r *run) restart(strategy MuStrategy) {
	if resetter, ok := r.inner.(eqsolver.Resetter); ok {
		resetter.Reset()
	} else {
		r.inner = r.settings.Inner.Bind(r.problem, r.kkt)
	}
	if len(r.bounds) == 0 {
		r.mu = 0
	}
	r.schedule = newSchedule(r, strategy)
	r.jam, r.idleness = newJam(r.iterate), newIdleness(r.iterate)
}

// loop solves one subproblem after another. It always ends with an error,
// usually a [verdict].
func (r *run) loop(ctx context.Context) error {
	for ctx.Err() == nil {
		r.lowerMu()
		err := r.solveSubproblem(ctx)
		switch {
		case r.optimal() && (err == nil || stuck(err)):
			err = r.conclude(ctx)
		case stuck(err):
			err = r.recover(ctx, err)
		case errors.Is(err, errNewSubproblem):
			err = nil
		}
		if err != nil {
			return err
		}
	}
	return ctx.Err()
}

func stuck(err error) bool {
	return errors.Is(err, eqsolver.ErrStalled) || errors.Is(err, errJammed) || errors.Is(err, errIdle)
}

// solveSubproblem hands the subproblem for mu to the inner solver.
func (r *run) solveSubproblem(ctx context.Context) error {
	r.tolerance = subproblemTolerance * r.mu
	if r.mu <= r.leastMu() {
		r.tolerance = r.settings.Tolerance
	}
	r.ledger.counts.Subproblems++
	r.logSubproblem()
	copy(r.innerX, r.x)
	copy(r.innerY, r.y)
	before := r.ledger.iterations
	for {
		err := r.inner.Solve(ctx, r.innerX, r.innerY, r.tolerance)
		if err == nil || errors.Is(err, eqsolver.ErrStalled) {
			if err := r.problem.catchUp(r.innerX, r.innerY); err != nil {
				return err
			}
		}
		if err != nil || r.ledger.iterations > before || r.optimal() {
			return err
		}
		// A solver with its own measure of error was content where we are not.
		if r.tolerance /= 10; r.tolerance < epsilon*r.settings.Tolerance {
			return errIdle
		}
	}
}

// recover finds a way on from a subproblem that the inner solver is stuck in.
func (r *run) recover(ctx context.Context, cause error) error {
	if r.uses(RoundingFloor) {
		if err := r.floor.discount(r.iterate); err != nil {
			return err
		}
	}
	switch {
	case r.optimal():
		return r.conclude(ctx)
	case r.mayRestore():
		return r.restore(ctx)
	case r.mu > r.leastMu() && !errors.Is(cause, errJammed):
		r.mu = r.nextMu()
		r.restart(MonotoneMu)
		return nil
	}
	return verdict{nlp.Stalled, cause.Error()}
}
