package barrier

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

// leastTau is the least share of the way to a bound that a step may go.
const leastTau = 0.99

// subproblem is the barrier subproblem, as an inner solver sees it:
//
//	minimize f(x) - mu sum_k log s_k(x)   subject to   c(x) = 0
//
// where s_k is the distance from bound k. Its Hessian is the primal-dual one,
// with z/s in place of mu/s^2. It offers all the hooks of [eqsolver.Problem].
type subproblem struct {
	*run
	structure linalg.Structure
	blocking  int           // the variable that limited the latest step
	unheard   eqsolver.Step // workspace for catchUp
}

func newSubproblem(r *run) *subproblem {
	w := r.form.hessian // which has room for the diagonal
	if r.secant != nil {
		w = r.secant.Pattern()
		w.Rows, w.Cols, w.Row, w.Col = len(r.x), len(r.x), slices.Clip(w.Row), slices.Clip(w.Col)
	}
	for k := range r.bounds {
		j := int(r.bounds[k].variable)
		w.Append(j, j)
	}
	return &subproblem{run: r, structure: linalg.Structure{W: w, A: r.form.jacobian}}
}

func (p *subproblem) Structure() linalg.Structure { return p.structure }

func (p *subproblem) Values(c, x []float64) (float64, error) {
	barrier := p.bounds.barrier(x)
	if !linalg.Finite(barrier) {
		return barrier, nil // without a look at the user's functions
	}
	f, err := p.form.Values(c, x)
	return f + p.mu*barrier, err
}

func (p *subproblem) Derivatives(g, jac, x []float64) error {
	if err := p.form.Derivatives(g, jac, x); err != nil {
		return err
	}
	for k := range p.bounds {
		b := &p.bounds[k]
		s := b.distance(x)
		g[b.variable] += b.pull(s, p.mu/s, p.mu)
	}
	return nil
}

func (p *subproblem) Hessian(h, x, y []float64) error {
	if err := p.catchUp(x, y); err != nil {
		return err
	}
	own := len(h) - len(p.bounds)
	for k := range p.bounds {
		h[own+k] = p.bounds[k].z / p.bounds[k].s
	}
	if p.secant != nil {
		return p.secant.hessian(h[:own], x, y)
	}
	return p.form.Hessian(h[:own], x, 1, y)
}

// tau is the share of the way to a bound that a step may go.
func (r *run) tau() float64 { return clamp(1-r.mu, leastTau, 1-1e-12) }

func (p *subproblem) MaxStep(x, d []float64) (alpha float64) {
	alpha, p.blocking = p.bounds.maxStep(x, d, p.tau())
	return alpha
}

func (p *subproblem) Adjust(x []float64) error {
	if p.mission != nil {
		return p.mission.adjust(x)
	}
	if p.uses(SlackReset) {
		return resetSlacks(p.form, x)
	}
	return nil
}

func (p *subproblem) Observe(step *eqsolver.Step) error {
	if !p.bounds.contain(step.X) {
		return errLeftBounds
	}
	return p.review(step)
}

// catchUp hears of the step that led to (x, y), if the inner solver made it
// without a word. Limits, logs and the multipliers z then work all the same.
func (p *subproblem) catchUp(x, y []float64) error {
	if slices.Equal(x, p.x) && slices.Equal(y, p.y) {
		return nil
	}
	step := &p.unheard
	if step.Direction == nil {
		step.Direction = &eqsolver.Direction{X: make([]float64, len(x))}
	}
	floats.SubTo(step.Direction.X, x, p.x)
	step.X, step.Y = x, y
	step.Log.StepNorm = linalg.MaxNorm(step.Direction.X) // Its length stays 0, for unknown.
	if err := p.Observe(step); err != nil || !p.optimal() {
		return err
	}
	return verdict{status: nlp.Optimal} // which such a solver may never ask about
}

func (p *subproblem) Measure(x, y []float64) (float64, error) {
	if err := p.catchUp(x, y); err != nil || p.optimal() {
		return 0, err
	}
	if p.mu <= p.leastMu() { // The last subproblem ends only with the problem itself.
		return max(p.scaledError(p.mu), 2*p.tolerance), nil
	}
	return p.scaledError(p.mu), nil
}

func (p *subproblem) Advise(ctx context.Context, kkt *eqsolver.KKT, d *eqsolver.Direction) (bool, error) {
	if !p.schedule.free {
		return false, nil
	}
	mu, err := p.predictor.advise(ctx, p.run, kkt, d)
	if err != nil {
		return false, err
	}
	p.mu = mu
	return true, nil
}
