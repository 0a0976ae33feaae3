package presolve

import (
	"context"

	"github.com/interior/interior/nlp"
)

// probe is room to evaluate a problem in. An evaluation that fails only keeps
// presolve from learning something; the solver meets the failure itself.
type probe struct {
	at      nlp.Evaluation
	x, push []float64
	room    []float64
	counts  nlp.Counts
}

// point makes room for the problem d, and returns a point to fill in.
func (p *probe) point(d *nlp.Description) []float64 {
	n, m := d.Size()
	if len(p.x) != n || len(p.at.C) != m || len(p.at.Jacobian) != d.Jacobian.Len() {
		p.room = zeroed(p.room, 3*n+m+d.Jacobian.Len())
		p.x, p.push, p.at.Gradient = p.room[:n], p.room[n:2*n], p.room[2*n:3*n]
		p.at.C, p.at.Jacobian = p.room[3*n:3*n+m], p.room[3*n+m:]
	}
	return p.x
}

func (p *probe) value(e nlp.Evaluator, x []float64) bool {
	var err error
	defer p.countCalls(e, calls(e))
	p.counts.Values++
	p.at.F, err = e.Values(p.at.C, x)
	return err == nil
}

func (p *probe) differentiate(e nlp.Evaluator, x []float64) bool {
	defer p.countCalls(e, calls(e))
	p.counts.Derivatives++
	return e.Derivatives(p.at.Gradient, p.at.Jacobian, x) == nil
}

func (p *probe) countCalls(e nlp.Evaluator, before int) { p.counts.Calls += calls(e) - before }

func calls(e nlp.Evaluator) int {
	if box, ok := e.(nlp.BlackBoxEvaluator); ok {
		return box.Calls()
	}
	return 0
}

// begin frees a black box of the last solve's context, limit and values.
func begin(ctx context.Context, e nlp.Evaluator) {
	if box, ok := e.(nlp.BlackBoxEvaluator); ok {
		box.Begin(ctx, 0)
	}
}
