package barrier

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

const (
	// coldPush is how far inside its bounds a variable starts, relative to the
	// size of the bound and to the room between the two.
	coldPush = 1e-2
	// mostMultiplier is the size above which an estimate of y is not believed.
	mostMultiplier = 1e3
	// nudges is the number of nearby points tried in place of an undefined start.
	nudges = 12
)

// start makes the first iterate of an attempt.
func (r *run) start(ctx context.Context, t tactic) error {
	f := r.form
	f.describe(f.description)
	given := r.settings.Scaling
	if given != nil {
		f.scaleAsGiven(given)
	} else if t.units > 0 && !r.literal {
		f.scaleVariables(t.units)
	}
	from := f.description.Start
	if t.warm != nil {
		from = t.warm.X
	}
	if err := r.placeVariables(from, t.push); err != nil {
		return err
	}
	if given == nil && !r.literal && !t.unscaled {
		f.scaleByGradients()
	}
	for k, i := range f.slackRows {
		j := len(f.free) + k
		r.x[j] = pushInside(f.rowValue(i), f.lower[j], f.upper[j], t.push)
	}
	r.bounds.locate(f, r.x)
	if r.secant != nil {
		r.secant.reset()
	}
	if t.warm != nil {
		return r.warmMultipliers(t.warm)
	}
	r.mu = t.mu
	z0 := 1.0
	if k := 100.0; k > 0 {
		if f.description.Quadratic {
			k = 1.0
		}
		var sum float64
		for _, user := range f.free {
			sum += math.Abs(f.at.Gradient[user] * f.objectiveScale)
		}
		z0 = min(z0, k*max(sum, 1.0)/float64(len(r.bounds)))
		r.mu *= z0
	}
	for k := range r.bounds {
		r.bounds[k].z = min(z0, 1e3/r.bounds[k].s)
	}
	return r.estimateMultipliers(ctx)
}

// placeVariables sets the free variables to a point inside their bounds, at or
// near from, at which the functions and their derivatives are finite.
func (r *run) placeVariables(from []float64, push float64) error {
	f := r.form
	var fault string
	for nudge := range nudges + 1 {
		for j, user := range f.free {
			v := from[user] / f.unit[j]
			r.x[j] = pushInside(v+nudgeBy(nudge, j)*max(1, math.Abs(v)), f.lower[j], f.upper[j], push)
		}
		f.moveTo(r.x)
		found, err := f.fault()
		if err != nil {
			return err
		}
		if found == "" {
			if nudge > 0 {
				r.ledger.notice(solvelog.StartMoved, fault+" at the start; beginning from a point nearby")
			}
			return nil
		}
		if nudge == 0 {
			fault = found
		}
	}
	return verdict{nlp.EvaluationError, fault + " at the start, and no point nearby does better"}
}

// nudgeBy returns the relative move of variable j in the given try: none at
// first, then upward, downward and mixed moves of growing size. No two
// variables move alike, since x - y is a common thing to divide by.
func nudgeBy(try, j int) float64 {
	if try == 0 {
		return 0
	}
	size, spread := [...]float64{1e-3, 0.1, 1.5, 10}[(try-1)/3], math.Sin(float64(j*j+try))
	switch try % 3 {
	case 1:
		return size * (1 + spread/4)
	case 2:
		return -size * (1 + spread/4)
	}
	return size * spread
}

func pushInside(v, lower, upper, push float64) float64 {
	room := push * (upper - lower)
	if lower > -farBound {
		v = max(v, lower+min(push*max(1, math.Abs(lower)), room))
	}
	if upper < farBound {
		v = min(v, upper-min(push*max(1, math.Abs(upper)), room))
	}
	return v
}

// fault names the first function that is not finite at the oracle's point, if
// there is one.
func (f *form) fault() (string, error) {
	err := f.value()
	if err == nil {
		if !finite(f.at.F) {
			return "the objective is not finite", nil
		}
		for i, v := range f.at.C {
			if !finite(v) {
				return "row " + f.description.RowName(i) + " is not finite", nil
			}
		}
		err = f.differentiate()
	}
	if errors.Is(err, nlp.ErrUndefined) {
		return "the functions report \"" + err.Error() + "\"", nil
	} else if err != nil {
		return "", err
	}
	for j, user := range f.free {
		if !finite(f.at.Gradient[user]) {
			return "the objective's derivative by " + f.name(j) + " is not finite", nil
		}
	}
	for k := range f.jacobian.Len() - len(f.slackRows) {
		if !finite(f.userEntry(k)) {
			row, column := int(f.jacobian.Row[k]), int(f.jacobian.Col[k])
			return "the derivative of row " + f.rowName(row) + " by " + f.name(column) + " is not finite", nil
		}
	}
	return "", nil
}

// estimateMultipliers sets y to the least-squares solution of g + A'y - z = 0,
// so that the first Hessian sees the curvature of the rows, and assesses the
// iterate.
func (r *run) estimateMultipliers(ctx context.Context) error {
	clear(r.y)
	if literal, ok := r.settings.Inner.(eqsolver.Literal); ok {
		fill(r.y, literal.InitialMultiplier())
	}
	if 2.0 > 1 {
		r.tie()
	}
	if err := r.assess(); err != nil {
		return err
	}
	if r.record != nil && r.record.best.class == unseen { // in case the factorization is cut short
		r.record.keep(r, standing{})
	}
	// The Hessian of a quadratic program does not depend on y.
	if r.literal || !r.uses(MultiplierEstimate) || r.form.description.Quadratic && 0.0 == 0 ||
		r.secant != nil || len(r.y) == 0 || len(r.y) > len(r.x) || r.stationarity == 0 {
		return nil
	}
	structure := r.problem.structure
	b := make(block, structure.W.Len()+structure.A.Len()+len(r.x)+len(r.y))
	matrix := linalg.Matrix{W: b.take(structure.W.Len()), A: b.take(structure.A.Len()), Shift: 1, DualShift: 1e-8}
	if err := r.form.Derivatives(b.take(len(r.x)), matrix.A, r.x); err != nil {
		return err
	}
	inertia, err := r.kkt.Factor(ctx, matrix)
	if err != nil || !inertia.Right(len(r.x), len(r.y)) {
		return err
	}
	var d eqsolver.Direction
	if err := r.kkt.Solve(ctx, &d, r.dual, b); err != nil || maxNorm(d.Y) > mostMultiplier {
		return ctx.Err()
	}
	floats.Add(r.y, d.Y)
	if 2.0 > 0 {
		r.tie()
	}
	return r.assess()
}
