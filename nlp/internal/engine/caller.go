package engine

import (
	"context"
	"math"
	"slices"

	"github.com/interior/interior/nlp/internal/callee"
	"github.com/interior/interior/nlp/internal/difference"
	"github.com/interior/interior/nlp/internal/flat"
	"github.com/interior/interior/nlp/internal/shape"
)

// caller is the workspace in which an evaluator calls Go functions, one at a time.
type caller struct {
	meter      callee.Meter
	workspaces []*callee.Callee // parallel to the program's callees
	// units holds the typical size of each element of z, or 0 until one is needed.
	units []float64

	// The site at hand.
	x, resultWeights []float64
	box              difference.Box
}

func newCaller(p *program) *caller {
	if len(p.sites) == 0 {
		return nil
	}
	c := &caller{units: make([]float64, p.first()+p.inner)}
	for _, s := range p.callees {
		c.workspaces = append(c.workspaces, callee.New(s.f, s.args, s.sites, &c.meter))
	}
	return c
}

// arguments returns the values of a site's arguments.
func (e *evaluator) arguments(s *site) []float64 {
	c := e.caller
	c.x = c.x[:0]
	for _, a := range s.args {
		if a.at >= 0 {
			a.value = e.z[a.at]
		}
		c.x = append(c.x, a.value)
	}
	return c.x
}

// room returns where differences may move the arguments x of a site: a variable
// within its bounds, any other input freely, and the rest not at all.
func (e *evaluator) room(s *site, x []float64) difference.Box {
	box, units, data := &e.caller.box, e.caller.units, &e.problem.Data
	box.Lower, box.Upper = append(box.Lower[:0], x...), append(box.Upper[:0], x...)
	box.Units = flat.Zeroed(box.Units, len(x))
	for k, a := range s.args {
		if a.input < 0 {
			continue
		}
		start := x[k]
		box.Lower[k], box.Upper[k] = math.Inf(-1), math.Inf(1)
		if int(a.at) < e.variables {
			start, box.Lower[k], box.Upper[k] = data.Start[a.at], data.Lower[a.at], data.Upper[a.at]
		}
		if !isSize(units[a.at]) {
			units[a.at] = box.Unit(k, start)
		}
		box.Units[k] = units[a.at]
	}
	return *box
}

func isSize(v float64) bool { return v > 0 && v <= math.MaxFloat64 }

// callValues sets the results of some sites.
func (e *evaluator) callValues(sites []site) error {
	for i := range sites {
		s := &sites[i]
		y, err := e.caller.workspaces[s.callee].Values(e.arguments(s))
		if err != nil {
			return err
		}
		for _, r := range s.results {
			e.z[e.first()+int(r.function)] = y[r.number]
		}
	}
	return nil
}

// callGradients adds the partials of all results.
func (e *evaluator) callGradients() error {
	for i := range e.sites {
		s := &e.sites[i]
		if len(s.is) == 0 {
			continue
		}
		x := e.arguments(s)
		jac, err := e.caller.workspaces[s.callee].Jacobian(x, e.room(s, x))
		if err != nil {
			return err
		}
		for _, r := range s.results {
			partials := e.partialsOf(int(r.function))
			for k, slope := range jac.RawRowView(int(r.number)) {
				if input := s.args[k].input; input >= 0 {
					partials[input] += slope
				}
			}
		}
	}
	return nil
}

// callSeconds adds the weighted second derivatives of all results to dst.
func (e *evaluator) callSeconds(dst []float64) error {
	for i := range e.sites {
		s := &e.sites[i]
		weights := e.resultWeights(s)
		if len(s.is) == 0 || !slices.ContainsFunc(weights, func(w float64) bool { return w != 0 }) {
			continue
		}
		x := e.arguments(s)
		h, err := e.caller.workspaces[s.callee].Hessian(x, weights, e.room(s, x))
		if err != nil {
			return err
		}
		for k, a := range s.args {
			for j, b := range s.args {
				if 0 <= b.input && b.input <= a.input {
					dst[s.seconds[a.input*(a.input+1)/2+b.input]] += h.At(k, j)
				}
			}
		}
	}
	return nil
}

func (e *evaluator) resultWeights(s *site) []float64 {
	c := e.caller
	c.resultWeights = flat.Zeroed(c.resultWeights, e.callees[s.callee].f.Traits().Results)
	for _, r := range s.results {
		c.resultWeights[r.number] = e.weights[e.first()+int(r.function)]
	}
	return c.resultWeights
}

// blackBox is the evaluator of a model that calls the user's functions.
type blackBox struct{ *evaluator }

// Begin implements [nlp.BlackBoxEvaluator]. What the functions gave in earlier
// solves is forgotten, since the data that they read may have changed.
func (e blackBox) Begin(ctx context.Context, limit int) {
	e.caller.meter = callee.Meter{Context: ctx, Limit: limit}
	e.SetUnits(nil)
	for _, w := range e.caller.workspaces {
		w.Forget()
	}
	if e.done = shape.Value; e.byParams != nil {
		e.byParams.done = shape.Value
	}
}

// SetUnits implements [nlp.BlackBoxEvaluator].
func (e blackBox) SetUnits(units []float64) {
	clear(e.caller.units)
	copy(e.caller.units[:e.variables], units)
	e.done = min(e.done, shape.Gradient)
}

// Calls implements [nlp.BlackBoxEvaluator].
func (e blackBox) Calls() int { return e.caller.meter.Calls }
