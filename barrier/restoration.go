package barrier

import (
	"context"
	"errors"

	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/barrier/internal/scaling"
	"github.com/interior/interior/barrier/internal/standard"
	"github.com/interior/interior/barrier/internal/termination"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

const (
	// proximity ties restoration to its point of departure; see [leastViolation.anchor].
	proximity = 1e-6
	// restorationMu times the violation is restoration's first mu, and
	// withoutProximity times that is the first mu of each solve without the term.
	restorationMu    = 1e-2
	withoutProximity = 1e-3
)

// restoration is the phase that solves the problem of least violation for a main
// phase, whose iterate moves along with its own.
type restoration struct {
	*loop
	main           *mainPhase
	leastViolation *leastViolation
	units          scaling.Units
	y              []float64 // workspace
}

func newRestoration(main *mainPhase) *restoration {
	p := newLeastViolation(main.it.Form)
	r := &restoration{main: main, leastViolation: p, y: make([]float64, len(main.it.Y))}
	r.loop = newLoop(r, standard.New(p.description, p, p), nil, main.options, main.ledger)
	return r
}

// restore lowers the violation until the main problem can go on. If it cannot be
// lowered, the problem is infeasible. The first solve keeps near the point of
// departure. Each later one starts where the last ended, without the proximity
// term, and is scaled to the violation that is left.
func (r *restoration) restore(ctx context.Context) error {
	main := r.main
	r.ledger.CountRestoration()
	r.ledger.Notice(solvelog.RestorationBegan, "the steps do not reduce the violation; minimizing it alone")
	main.judge.BeginRestoration()
	for weight := proximity; ; weight = 0 {
		solve := termination.LeastViolation{Point: r.it, Before: linalg.Norm(main.it.C), Proximal: weight > 0}
		solve.Ended = r.solve(ctx, weight)
		decision, err := main.judge.AfterLeastViolation(solve)
		if err != nil {
			return err
		}
		if decision == termination.Continue {
			r.ledger.Notice(solvelog.RestorationEnded, "the violation has fallen; returning to the objective")
			return nil
		}
	}
}

func (r *restoration) solve(ctx context.Context, weight float64) error {
	from, f := r.main.it, r.it.Form
	r.leastViolation.anchor(from.X, from.C, weight)
	f.Describe(r.leastViolation.description)
	// With this unit the gradient is that of |c|, however small |c| is.
	violation := linalg.Norm(from.C)
	r.units.Reset(f.Description.Size())
	r.units.FitPoint(from.X, violation)
	f.Rescale(r.units.Objective, nil, r.units.Variables)

	first := restorationMu * from.Violation * from.Violation / violation
	clear(r.y)       // so that the first step is a Gauss-Newton step
	if weight == 0 { // Near a minimum that is not 0, such a step could go anywhere.
		first *= withoutProximity
		floats.ScaleTo(r.y, f.ObjectiveScale, from.C)
	}
	r.mu.Begin(max(first, r.mu.Least()))
	if err := r.it.StartCentered(r.y, r.mu.Value()); errors.Is(err, nlp.ErrUndefined) {
		return termination.ErrNoRestoration
	} else if err != nil {
		return err
	}
	r.restart(r.options.MuStrategy == AdaptiveMu)
	return r.run(ctx)
}

func (*restoration) name() solvelog.Phase { return solvelog.Restoration }

// adjust sets the residual variables of a trial point to the constraints' values,
// so that the line search sees the true violation.
func (r *restoration) adjust(x []float64) error {
	n := len(r.main.it.X)
	_, err := r.main.it.Form.Values(x[n:], r.it.Form.UserPoint(x)[:n])
	return err
}

// report moves the main iterate along with restoration's.
func (r *restoration) report(entry *solvelog.Step) error {
	main := r.main
	if err := main.it.MoveTo(r.it.Form.UserPoint(r.it.X)[:len(main.it.X)]); err != nil {
		return err
	}
	r.logStep(entry, main.it)
	if err := main.consider(true); err != nil {
		return err
	}
	return main.judge.AfterRestorationStep(r.ledger.Iterations())
}

// recover has nothing to do: restoration's judge neither restores nor looks again.
func (*restoration) recover(context.Context, termination.Decision) error { return nil }
