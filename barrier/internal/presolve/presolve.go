// Package presolve turns a problem into an equivalent one that is easier to solve,
// and turns what is found of that back.
//
// It works in two stages. The reduction makes bounds of rows on one variable,
// merges duplicate rows, and substitutes variables that only stand for the
// objective. The smoothing then replaces abs, max, min and norms by their exact
// smooth forms. The user's variables and rows keep their indices and names.
package presolve

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/interior/interior/barrier/internal/report"
	"github.com/interior/interior/barrier/internal/termination"
	"github.com/interior/interior/nlp"
)

// conflictFactor times the solve's tolerance is the relative gap between two bounds that
// is called a conflict. Across a smaller one, a solve could still converge.
const conflictFactor = 10

// Problem is a description with its functions.
type Problem struct {
	Description nlp.Description
	Evaluator   nlp.Evaluator
}

// Presolver presolves one problem for one solve after another, and keeps its
// memory between them. Its zero value is ready for use. All other methods speak of
// the latest [Presolver.Run], which must have changed the problem.
type Presolver struct {
	reduction reduction
	smoothing smoothing
	// Problem is what is to be solved in place of the user's.
	Problem

	// last is the latest solution of a smooth form, which has lastLifts. Where it lies
	// on a kink, the user's multipliers do not tell those of the added rows.
	last      nlp.Point
	lastLifts []lift

	shown nlp.Result // the latest iterate, in the user's terms
}

// Run presolves the problem d, which must stay as it is until the next run, and
// reports whether that changed it. tolerance is that of the solve. The only error is ctx's.
func (p *Presolver) Run(ctx context.Context, d *nlp.Description, graph Graph, tolerance float64) (changed bool, err error) {
	r, s := &p.reduction, &p.smoothing
	r.probe.counts, s.probe.counts, s.lifts = nlp.Counts{}, nlp.Counts{}, nil
	begin(ctx, graph)
	if r.run(d, graph, conflictFactor*max(tolerance, termination.DefaultTolerance)); p.Infeasible() {
		return true, nil
	}
	p.Problem = r.reduced()
	if err := s.run(ctx, &p.Problem, d); err != nil || !p.Smoothed() {
		return r.changed(), err
	}
	p.Problem = s.Problem
	return true, nil
}

// Infeasible reports whether rows and bounds were found to conflict. There is then
// nothing to solve.
func (p *Presolver) Infeasible() bool { return p.reduction.conflict.side != 0 }

// Smoothed reports whether the problem to solve is a smooth form.
func (p *Presolver) Smoothed() bool { return len(p.smoothing.lifts) > 0 }

// Conic reports whether the smooth form has norms.
func (p *Presolver) Conic() bool { return slices.ContainsFunc(p.smoothing.lifts, conic) }

// Certify fills in a zeroed result with a point that shows the conflict, and
// multipliers that prove it. It returns a clause that names its parts.
func (p *Presolver) Certify(result *nlp.Result) (cause string) {
	p.reduction.certify(result)
	return p.reduction.explain(result.Point)
}

// AddCounts adds the evaluations that presolve has made itself.
func (p *Presolver) AddCounts(to *nlp.Counts) {
	for _, own := range [...]*nlp.Counts{&p.reduction.probe.counts, &p.smoothing.probe.counts} {
		to.Values, to.Derivatives, to.Calls = to.Values+own.Values, to.Derivatives+own.Derivatives, to.Calls+own.Calls
	}
}

// Calls returns those of the user's functions that presolve has made itself.
func (p *Presolver) Calls() int {
	return p.reduction.probe.counts.Calls + p.smoothing.probe.counts.Calls
}

// WarmStart turns a point of the user's into one of the presolved problem. Any slice
// of from but X may be nil. A point without multipliers gets none, unless it is where
// the last solve ended.
func (p *Presolver) WarmStart(from *nlp.Point, multipliers bool) *nlp.Point {
	point, _ := report.NewPoint(p.Description.Size())
	dst := &point
	copyPoint(dst, from)
	p.reduction.reduce(dst)
	if !p.Smoothed() {
		return dst
	}
	s := &p.smoothing
	s.settle(dst.X)
	for _, l := range s.lifts {
		if l.Operator == squaredNorm {
			if slack := -dst.Y[l.Row] * s.probe.at.C[l.Row]; slack > 0 {
				dst.ZLower[l.Variable] += slack
			}
			dst.Y[l.Row] *= dst.X[l.Variable]
		}
	}
	if slices.Equal(p.lastLifts, s.lifts) && p.isLast(dst.X[:len(from.X)]) {
		s.resume(dst, &p.last)
	} else if multipliers {
		s.guessMultipliers(dst)
	}
	return dst
}

// isLast reports whether x is where the last solve ended, but for fixed variables.
func (p *Presolver) isLast(x []float64) bool {
	for j, v := range x {
		if v != p.last.X[j] && !p.reduction.variables.fixed(int32(j)) {
			return false
		}
	}
	return true
}

// Show returns an iterate of the presolved problem in the user's terms. It holds until
// the next call.
func (p *Presolver) Show(iterate *nlp.Result) *nlp.Result {
	if n, m := p.reduction.user.Size(); len(p.shown.X) != n || len(p.shown.Y) != m {
		p.shown.Point, p.shown.C = report.NewPoint(n, m)
	}
	p.restore(&p.shown, iterate)
	return &p.shown
}

// restore sets the point, the values and the residuals of dst to what those of from,
// a result of the presolved problem, are for the user's. Unless the problem is
// smoothed, the two may be one.
func (p *Presolver) restore(dst, from *nlp.Result) {
	copyPoint(&dst.Point, &from.Point)
	copy(dst.C, from.C)
	dst.Objective, dst.Residuals = from.Objective, from.Residuals
	for _, l := range p.smoothing.lifts {
		if t := from.X[l.Variable]; l.Operator == squaredNorm && t > 0 {
			dst.Y[l.Row] /= t // The user's row is t times this one.
			dst.ZLower[l.Variable] = max(0, dst.ZLower[l.Variable]+dst.Y[l.Row]*from.C[l.Row])
		}
	}
	p.reduction.restore(dst)
}

// kink names the operation, such as "abs in the objective", on whose kink a solution of
// the smooth form lies most of all, or returns "" if there is none.
func (p *Presolver) kink(point *nlp.Point) string {
	l, found := p.smoothing.sharpest(point)
	if !found {
		return ""
	}
	return l.Operator + " in " + functionName(p.reduction.user, l.Owner)
}

// Summary says what was done, for the log.
func (p *Presolver) Summary() string {
	r := &p.reduction
	var bounds, fixed, merged, substituted, smoothed []int
	for _, s := range r.singletons {
		bounds = append(bounds, int(s.row))
	}
	for j := range r.user.Start {
		if r.variables.fixed(int32(j)) && r.user.Lower[j] < r.user.Upper[j] {
			fixed = append(fixed, j)
		}
	}
	for _, s := range r.merges {
		merged = append(merged, int(s.row))
	}
	for _, s := range r.substitutions {
		substituted = append(substituted, int(s.variable))
	}
	for _, l := range p.smoothing.lifts {
		smoothed = append(smoothed, int(l.Owner))
	}
	slices.Sort(smoothed)
	ordered := slices.Sorted(slices.Values(substituted))
	fixed = slices.DeleteFunc(fixed, func(j int) bool { _, is := slices.BinarySearch(ordered, j); return is })

	var parts []string
	add := func(what string, indices []int, name func(int) string) {
		if len(indices) > 0 {
			parts = append(parts, what+": "+list(indices, name))
		}
	}
	add("rows made bounds", bounds, r.user.RowName)
	add("variables fixed", fixed, r.user.VariableName)
	add("constant rows dropped", r.constants, r.user.RowName)
	add("duplicate rows merged", merged, r.user.RowName)
	add("substituted into the objective", substituted, r.user.VariableName)
	add(fmt.Sprintf("%d of abs, max, min and norms in smooth form, in", len(p.smoothing.lifts)), slices.Compact(smoothed),
		func(i int) string { return functionName(r.user, int32(i)) })
	if p.Infeasible() {
		parts = append(parts, "a conflict found at row "+r.user.RowName(int(r.conflict.row)))
	}
	return strings.Join(parts, "; ")
}

// copyPoint copies as much as both points have.
func copyPoint(dst, src *nlp.Point) {
	copy(dst.X, src.X)
	copy(dst.Y, src.Y)
	copy(dst.ZLower, src.ZLower)
	copy(dst.ZUpper, src.ZUpper)
}
