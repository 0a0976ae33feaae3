package barrier

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/barrier/internal/iterate"
	"github.com/interior/interior/barrier/internal/quasinewton"
	"github.com/interior/interior/barrier/internal/standard"
	"github.com/interior/interior/barrier/internal/termination"
	"github.com/interior/interior/barrier/internal/vector"
	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

// cramped is the length of a first step under which the start of a quadratic
// program is replaced.
const cramped = 0.25

// subproblem is the barrier subproblem, as an inner solver sees it:
//
//	minimize f(x) - mu sum_k log s_k(x)   subject to   c(x) = 0
//
// where s_k is the distance from bound k. Its Hessian is the primal-dual one,
// with z/s in place of mu/s^2. It offers all the hooks of [eqsolver.Problem].
type subproblem struct {
	loop      *loop
	it        *iterate.Point
	secant    *secant // nil with exact second derivatives
	structure linalg.Structure

	tolerance  float64
	blocking   int           // the variable that limited the latest step
	mayRestart bool          // no step has been taken from the start of a quadratic program
	unheard    eqsolver.Step // workspace for catchUp
	silence    silence
	entries    []float64 // the Hessian at the iterate, for products; empty until one is asked for
}

func newSubproblem(l *loop, approximation *secant) *subproblem {
	it := l.it
	w := it.Form.Hessian // which has room for the diagonal
	if approximation != nil {
		w = approximation.Pattern()
		w.Rows, w.Cols, w.Row, w.Col = len(it.X), len(it.X), slices.Clip(w.Row), slices.Clip(w.Col)
	}
	it.Bounds.AppendDiagonal(&w)
	return &subproblem{loop: l, it: it, secant: approximation, structure: linalg.Structure{W: w, A: it.Form.Jacobian}}
}

// begin announces a call to the inner solver.
func (p *subproblem) begin(tolerance float64) {
	p.tolerance, p.entries = tolerance, p.entries[:0]
	p.silence.begin(p.loop.options.MaxIterations-p.loop.ledger.Iterations(), len(p.it.X))
}

// allowMehrotraStart says whether the next predictor may replace the start.
func (p *subproblem) allowMehrotraStart(allowed bool) { p.mayRestart = allowed }

func (p *subproblem) Structure() linalg.Structure { return p.structure }

func (p *subproblem) Values(c, x []float64) (float64, error) {
	if err := p.silence.request(); err != nil {
		return 0, err
	}
	barrier := p.it.Bounds.Barrier(x)
	if !linalg.Finite(barrier) {
		return barrier, nil // without a look at the user's functions
	}
	f, err := p.it.Form.Values(c, x)
	return f + p.loop.mu.Value()*barrier, err
}

func (p *subproblem) Derivatives(g, jac, x []float64) error {
	if err := p.silence.derivatives(!slices.Equal(x, p.it.X)); err != nil {
		return err
	}
	if err := p.it.Form.Derivatives(g, jac, x); err != nil {
		return err
	}
	p.it.Bounds.AddGradient(g, x, p.loop.mu.Value())
	return nil
}

func (p *subproblem) Hessian(h, x, y []float64) error {
	if err := p.catchUp(x, y); err != nil {
		return err
	}
	if err := p.silence.hessian(); err != nil {
		return err
	}
	own := len(h) - p.it.Bounds.Len()
	p.it.Bounds.Curvature(h[own:])
	if p.secant != nil {
		return p.secant.hessian(h[:own], x, y)
	}
	return p.it.Form.LagrangianHessian(h[:own], x, 1, y)
}

// MulHessian evaluates the Hessian once at each point. An entry that is not finite
// counts as 0, as it does in [eqsolver.State.LoadHessian].
func (p *subproblem) MulHessian(dst, v, x, y []float64) error {
	if err := cmp.Or(p.catchUp(x, y), p.silence.request()); err != nil {
		return err
	}
	if size := p.structure.W.Len(); len(p.entries) < size {
		h := slices.Grow(p.entries, size)[:size]
		if err := p.Hessian(h, x, y); errors.Is(err, nlp.ErrUndefined) {
			clear(h)
		} else if err != nil {
			return err
		}
		for k := range h {
			if !linalg.Finite(h[k]) {
				h[k] = 0
			}
		}
		p.entries = h
	}
	clear(dst)
	p.structure.W.AddMulSym(dst, p.entries, v)
	if p.secant.source() == LBFGS {
		p.secant.Approximation.(*quasinewton.LBFGS).AddRest(dst, v)
	}
	return nil
}

func (p *subproblem) Scales(s, x []float64) {
	f := p.it.Form
	for j, v := range x {
		distance := 1.0
		if f.Sides(j)&standard.HasLower != 0 {
			distance = min(distance, v-f.Lower[j])
		}
		if f.Sides(j)&standard.HasUpper != 0 {
			distance = min(distance, f.Upper[j]-v)
		}
		s[j] = max(distance, vector.Epsilon*min(1, math.Abs(v)), math.SmallestNonzeroFloat64) // It may rest on its bound.
	}
}

func (p *subproblem) SumOfSquares() bool { return p.it.Form.SumOfSquares() }

func (p *subproblem) GaussNewton(h, x, y []float64) error {
	own := len(h) - p.it.Bounds.Len()
	p.it.Bounds.Curvature(h[own:])
	return p.it.Form.GaussNewton(h[:own], x, y)
}

func (p *subproblem) MaxStep(x, d []float64) (alpha float64) {
	alpha, p.blocking = p.it.Bounds.MaxStep(x, d, p.loop.mu.Tau())
	return alpha
}

func (p *subproblem) Adjust(x []float64) error { return p.loop.phase.adjust(x) }

func (p *subproblem) Observe(step *eqsolver.Step) error {
	p.silence.reports = true
	return p.hear(step)
}

func (p *subproblem) hear(step *eqsolver.Step) error {
	p.entries = p.entries[:0]
	p.silence.begin(p.loop.options.MaxIterations-p.loop.ledger.Iterations()-1, len(p.it.X))
	if !p.it.Bounds.Contain(step.X) {
		return termination.ErrLeftBounds
	}
	return p.loop.review(step)
}

// catchUp hears of the step that led to (x, y), if the inner solver made it
// without a word. Limits, logs and the multipliers z then work all the same.
func (p *subproblem) catchUp(x, y []float64) error {
	if vector.Same(x, p.it.X) && vector.Same(y, p.it.Y) {
		return nil
	}
	return p.hearUnreported(x, y)
}

// hearUnreported counts the steps that have gone by in silence, and hears of all as one.
func (p *subproblem) hearUnreported(x, y []float64) error {
	for range p.silence.steps {
		p.loop.ledger.CountStep()
	}
	step := &p.unheard
	if step.Direction == nil {
		step.Direction = &eqsolver.Direction{X: make([]float64, len(x))}
	}
	floats.SubTo(step.Direction.X, x, p.it.X)
	step.X, step.Y = x, y
	step.Log.StepNorm = linalg.MaxNorm(step.Direction.X) // Its length stays 0, for unknown.
	if err := p.hear(step); err != nil || !p.loop.judge.Converged() {
		return err
	}
	return termination.ErrInterrupted // Such a solver may never ask.
}

func (p *subproblem) Measure(x, y []float64) (float64, error) {
	if err := cmp.Or(p.catchUp(x, y), p.silence.request()); err != nil || p.loop.judge.Converged() {
		return 0, err
	}
	e := p.it.Optimality(p.loop.mu.Value())
	if p.loop.mu.Last() { // The last subproblem ends only with the problem itself.
		return max(e, 2*p.tolerance), nil
	}
	return e, nil
}

// Advise offers Mehrotra's predictor-corrector direction, while mu is free.
func (p *subproblem) Advise(ctx context.Context, kkt *eqsolver.KKT, d *eqsolver.Direction) (bool, error) {
	l, it := p.loop, p.it
	if !l.mu.Free() {
		return false, nil
	}
	if err := kkt.Solve(ctx, d, it.Gradient, it.C); err != nil {
		return false, err
	}
	if first := p.mayRestart; first {
		p.mayRestart = false
		if length, _ := it.Bounds.MaxStep(it.X, d.X, 1); length < cramped {
			return false, p.startAnew(d)
		}
	}
	return true, kkt.Solve(ctx, d, l.mu.Predict(d.X, l.inner.backend.Shift()), it.C)
}

// startAnew moves to Mehrotra's start, given the affine direction.
func (p *subproblem) startAnew(d *eqsolver.Direction) error {
	if err := p.it.MehrotraStart(d.X); err != nil {
		return err
	}
	p.loop.mu.Begin(p.it.MeanProduct)
	p.loop.restart(true)
	return termination.ErrInterrupted
}
