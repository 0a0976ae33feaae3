package engine

import (
	"context"
	"errors"
	"slices"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/internal/expr"
	"github.com/interior/interior/nlp/internal/smooth"
)

// farBound is where solvers begin to take a bound for absent.
const farBound = 1e19

// smoothed is the smooth form of a problem, compiled.
type smoothed struct {
	plan      *smooth.Plan
	lifts     []smooth.Lift
	problem   Problem
	structure *structure
}

// Smooth returns the problem in the form of package smooth that suits the bounds
// and the sense of d, or no lifts if there is none. Of the description, only the
// patterns and Quadratic are filled in. The evaluator serves the same goroutine as
// this one, and stays the same while the form does.
func (s *structure) Smooth(ctx context.Context, d *nlp.Description) (nlp.Description, nlp.Evaluator, []smooth.Lift, error) {
	plan := s.planSmooth(d)
	if plan == nil || plan.Empty() {
		return nlp.Description{}, nil, nil, nil
	}
	if s.smoothed == nil || !s.smoothed.plan.Equal(plan) {
		s.smoothed = newSmoothed(s.own.problem, plan, d.Maximize)
	}
	form := s.smoothed
	form.follow(&s.own.problem.Data)
	patterns, err := form.problem.Describe(ctx)
	if errors.Is(err, linalg.ErrTooLarge) { // The problem as written is not.
		return nlp.Description{}, nil, nil, nil
	}
	if err != nil {
		return nlp.Description{}, nil, nil, err
	}
	if form.structure == nil {
		form.structure = form.problem.newStructure(s.own.threads)
	}
	if s.added != nil {
		return patterns, form.structure.WithObjective(s.added), form.lifts, nil
	}
	return patterns, form.structure.offer(), form.lifts, nil
}

func newSmoothed(from *Problem, plan *smooth.Plan, maximize bool) *smoothed {
	form := plan.Form()
	return &smoothed{plan: plan, lifts: form.Lifts, problem: Problem{
		Graph: form.Graph, Objective: form.Objective, Rows: form.Rows, Params: from.Params, Owns: from.Owns,
		Data:    nlp.Description{Maximize: maximize, Start: make([]float64, form.Variables)},
		Entries: from.Entries, FirstOrder: from.FirstOrder,
	}}
}

// follow copies the start and the bounds, which the differences of Go functions
// keep to. No added variable is an argument of one.
func (s *smoothed) follow(from *nlp.Description) {
	if d := &s.problem.Data; s.problem.Graph.HasCalls() {
		copy(d.Start, from.Start)
		d.Lower, d.Upper = from.Lower, from.Upper
	}
}

// planSmooth returns nil if it is plain that there is no smooth form.
func (s *structure) planSmooth(d *nlp.Description) *smooth.Plan {
	p, g := s.own.program, &s.own.problem.Graph
	cones := findCones(g, p.rows, d)
	if s.survey.traits == nil && cones == nil {
		return nil
	}
	sides, sense := make([]smooth.Side, p.m+1), smooth.Above
	if d.Maximize {
		sense = smooth.Below
	}
	for i := range p.m {
		sides[i], _ = sideOf(d, i)
	}
	sides[p.m] = sense
	for _, row := range s.added {
		sides[row.Row] = sense.Times(row.Weight)
	}
	return smooth.NewPlan(smooth.Source{
		Graph: g, Traits: s.survey.traits, Functions: append(slices.Clip(p.rows), p.objective), Sides: sides,
		Params: s.own.problem.Params, Variables: p.variables, Cones: cones,
	})
}

// sideOf returns the side of row i, and its bound, if it has just one.
func sideOf(d *nlp.Description, i int) (smooth.Side, float64) {
	switch lower, upper := d.RowLower[i], d.RowUpper[i]; {
	case lower <= -farBound && upper < farBound:
		return smooth.Above, upper
	case lower > -farBound && upper >= farBound:
		return smooth.Below, lower
	}
	return 0, 0
}

// findCones returns the cones whose apex the bounds allow.
func findCones(g *expr.Graph, rows []expr.Ref, d *nlp.Description) (cones []smooth.Cone) {
	for i, r := range rows {
		if side, bound := sideOf(d, i); side != 0 && bound == 0 {
			if t, ok := smooth.Apex(g, r, side); ok && d.Lower[t] == 0 && d.Upper[t] > 0 {
				cones = append(cones, smooth.Cone{Row: int32(i), Apex: int32(t)})
			}
		}
	}
	return cones
}
