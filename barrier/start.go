package barrier

import (
	"cmp"
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/linalg"
)

const (
	// coldPush is how far inside its bounds a variable starts, relative to the
	// size of the bound and to the room between the two.
	coldPush = 1e-2
	// boundWeight caps the sum of the first z, as a multiple of the sum of the
	// gradient's entries. With many bounds, z = 1 would swamp the objective.
	boundWeight = 100
	// mostProduct caps the first s z, which a far bound would make huge.
	mostProduct = 1e3
	// mostMultiplier is the size above which an estimate is not believed.
	mostMultiplier = 1e3
	// estimateShift lets y be estimated when the rows are dependent.
	estimateShift = 1e-8
)

// start makes the first iterate of an attempt.
func (r *run) start(ctx context.Context, t tactic) error {
	f := r.form
	f.describe(f.description)
	scale, from := t.scale, f.description.Start
	if t.warm != nil {
		from = t.warm.X
	}
	switch {
	case r.settings.Scaling != nil:
		f.scaleAsGiven(r.settings.Scaling)
		scale = scaleNothing
	case r.literal:
		scale = scaleNothing
	case scale == scaleEverything:
		f.scaleVariables()
	}
	if err := r.placeVariables(from, t.push); err != nil {
		return err
	}
	if scale != scaleNothing && t.warm == nil && f.looksFlat() && f.unscaled {
		f.scaleVariables()
		if err := r.placeVariables(from, t.push); err != nil {
			return err
		}
	}
	if scale != scaleNothing {
		f.scaleByGradients(t.warm == nil)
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
	r.mu = cmp.Or(t.mu, defaultInitialMu*r.firstMultiplier())
	r.startBoundMultipliers()
	return r.estimateMultipliers(ctx)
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

// firstMultiplier returns the z of a cold start. The oracle must be there.
func (r *run) firstMultiplier() float64 {
	r.form.gradient(r.push)
	weight := float64(boundWeight)
	if r.form.description.Quadratic { // A z that is too small is mended by reseat.
		weight = 1
	}
	return min(1, weight*max(1, floats.Norm(r.push, 1))/float64(len(r.bounds)))
}

func (r *run) startBoundMultipliers() {
	z := r.firstMultiplier()
	for k := range r.bounds {
		r.bounds[k].z = min(z, mostProduct/r.bounds[k].s)
	}
}

// estimateMultipliers gives y its first value, and assesses the iterate.
func (r *run) estimateMultipliers(ctx context.Context) error {
	if literal, ok := r.settings.Inner.(eqsolver.Literal); ok {
		fill(r.y, literal.InitialMultiplier())
		return r.assess()
	}
	clear(r.y)
	r.tieInequalities(r.mu)
	if err := r.assess(); err != nil {
		return err
	}
	// Neither a quadratic program's Hessian nor an approximate one depends on y.
	if !r.uses(MultiplierEstimate) || r.form.description.Quadratic || r.secant != nil ||
		len(r.y) == len(r.form.slackRows) || len(r.y) > len(r.x) || r.stationarity == 0 {
		return nil
	}
	r.record.keep(r, standing{}) // in case this first factorization is cut short
	return r.fitMultipliers(ctx)
}

// fitMultipliers moves y to the least-squares solution of g + A'y - z = 0, so
// that the first Hessian sees the curvature of the rows.
func (r *run) fitMultipliers(ctx context.Context) error {
	structure := r.problem.structure
	b := make(block, structure.W.Len()+structure.A.Len()+len(r.y))
	matrix := linalg.Matrix{W: b.take(structure.W.Len()), A: b.take(structure.A.Len()), Shift: 1, DualShift: estimateShift}
	r.form.jacobianEntries(matrix.A)
	inertia, err := r.kkt.Factor(ctx, matrix)
	if err != nil || !inertia.Right(len(r.x), len(r.y)) {
		return err
	}
	var d eqsolver.Direction
	if err := r.kkt.Solve(ctx, &d, r.dual, b); err != nil || linalg.MaxNorm(d.Y) > mostMultiplier {
		return ctx.Err() // The solve can do without an estimate.
	}
	floats.Add(r.y, d.Y)
	r.tieInequalities(r.mu)
	return r.assess()
}
