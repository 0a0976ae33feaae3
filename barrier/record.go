package barrier

import (
	"math"

	"github.com/interior/interior/nlp"
)

// standing ranks the points of a solve: by class, and then by a figure.
type standing struct {
	class  class
	figure float64
}

type class int

const (
	unseen          class = iota
	infeasiblePoint       // by violation
	leastViolated         // a local minimum of the violation; by violation
	feasiblePoint         // by objective
	acceptablePoint       // by error
	finalPoint
)

func (s standing) beats(other standing) bool {
	return s.class > other.class || s.class == other.class && s.figure <= other.figure
}

// record keeps the best point of a solve, in the user's units, so that a result
// is at hand however the solve ends. It also serves the callback.
type record struct {
	result *nlp.Result
	best   standing
	view   Iterate
}

func newPoint(n, m int) (p nlp.Point, c []float64) {
	b := make(block, 3*n+2*m)
	return nlp.Point{X: b.take(n), Y: b.take(m), ZLower: b.take(n), ZUpper: b.take(n)}, b
}

// begin starts a new result. Until a point has been evaluated, it holds the
// start, inside the bounds, with values that are not numbers.
func (b *record) begin(d *nlp.Description) {
	unknown := nlp.Residuals{Violation: math.Inf(1), KKTError: math.Inf(1)}
	b.result, b.best = &nlp.Result{Objective: math.NaN(), Residuals: unknown}, standing{}
	b.result.Point, b.result.C = newPoint(d.Size())
	for j, v := range d.Start {
		b.result.X[j] = clamp(v, d.Lower[j], d.Upper[j])
	}
	fill(b.result.C, math.NaN())
}

// consider keeps r's iterate if it is the best so far, and shows it to the
// callback. The oracle must be at the iterate.
func (b *record) consider(r *run, restoring bool) error {
	s := standing{infeasiblePoint, r.residuals.Violation}
	switch {
	case r.optimal():
		s = standing{class: finalPoint}
	case r.acceptable():
		s = standing{acceptablePoint, r.scaledError(0)}
	case r.feasible():
		s = standing{feasiblePoint, r.objective * math.Copysign(1, r.form.objectiveScale)}
	}
	b.keep(r, s)
	if b.best.class == finalPoint && s.class != finalPoint { // It was a saddle, and has been left.
		b.best.class = feasiblePoint
		b.best.figure = b.result.Objective * math.Copysign(1, r.form.objectiveScale)
	}
	return b.show(r, restoring)
}

func (b *record) keep(r *run, s standing) {
	if !s.beats(b.best) {
		return
	}
	b.best = s
	r.export(&b.result.Point)
	copy(b.result.C, r.form.at.C)
	b.result.Objective, b.result.Residuals = r.objective, r.residuals
}

// settle keeps r's iterate, wherever the oracle has been since.
func (b *record) settle(r *run, s standing) {
	if _, err := r.form.Values(r.c, r.x); err == nil {
		b.keep(r, s)
	}
}

// infeasible notes that r's iterate is a local minimum of the violation.
func (b *record) infeasible(r *run) { b.settle(r, standing{leastViolated, r.residuals.Violation}) }

func (b *record) show(r *run, restoring bool) error {
	if r.settings.Callback == nil {
		return nil
	}
	v := &b.view
	if n, m := r.form.description.Size(); len(v.X) != n || len(v.Y) != m {
		v.Point, v.C = newPoint(n, m)
	}
	r.export(&v.Point)
	copy(v.C, r.form.at.C)
	v.Iteration, v.Restoring, v.Objective, v.Residuals, v.Mu = r.ledger.iterations, restoring, r.objective, r.residuals, r.mu
	if !r.settings.Callback(v) {
		return verdict{nlp.Canceled, "the callback stopped the solve"}
	}
	return nil
}

// conclude weighs how the last attempt ended against the best point of all.
func (b *record) conclude(r *run, v verdict) verdict {
	switch v.status {
	case nlp.Optimal, nlp.Unbounded:
		b.settle(r, standing{class: finalPoint})
	case nlp.Stalled, nlp.Infeasible:
		switch {
		case b.best.class == acceptablePoint:
			return verdict{status: nlp.Acceptable}
		case b.best.class == leastViolated && v.status == nlp.Stalled:
			return verdict{status: nlp.Infeasible}
		case b.best.class == feasiblePoint && v.status == nlp.Infeasible:
			return verdict{nlp.Stalled, "the steps left the feasible points and found no way back"}
		}
	default:
	}
	return v
}
