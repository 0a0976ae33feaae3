package solvelog

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/interior/interior/nlp"
)

// Diagnose says why a solve failed or was slow.
func Diagnose(s *Solve) Diagnosis {
	c := newCourse(s)
	d := Diagnosis{
		Solve: s.ID, Problem: c.start.Problem, Status: c.end.Status, Iterations: c.end.Iterations,
		Findings: []Finding{}, Warnings: s.warnings(),
	}
	// A cause comes before those that it can bring about.
	for _, rule := range []func(*course) *Finding{
		evaluationErrors, divergence, localInfeasibility, badScaling, dependentRows,
		growingMultipliers, runawayPenalty, jamming, negativeCurvature, rejectedSteps, slowConvergence, heavyFill,
	} {
		if f := rule(c); f != nil {
			d.Findings = append(d.Findings, *f)
		}
	}
	return d
}

const (
	// slowAfter is the number of steps past which a solve wants explaining even
	// if it succeeded.
	slowAfter = 30
	// endLength is how many of the last steps show how a solve ended.
	endLength = 20
	// maxNames is how many variables or rows a finding names.
	maxNames = 5
)

// course is a solve as the rules see it. What the log lacks is zero.
type course struct {
	start   Start
	scaling Scaling
	end     End
	origin  Step  // the first point in the log
	all     steps // without the start point
	main    steps // those on the user's problem
}

func newCourse(s *Solve) *course {
	points := steps(s.Steps())
	c := &course{
		start: *cmp.Or(s.Start, &Start{}), scaling: *cmp.Or(s.Scaling, &Scaling{}), end: s.outcome(),
		all: points.where(func(e *Step) bool { return e.Iteration > 0 }),
	}
	c.main = c.all.where(func(e *Step) bool { return e.Phase != Restoration })
	if len(points) > 0 {
		c.origin = *points[0]
	}
	return c
}

// failed reports whether the solver gave up. A solve that was interrupted may
// have been going well.
func (c *course) failed() bool {
	return !slices.Contains([]nlp.Status{0, nlp.Optimal, nlp.Canceled, nlp.TimeLimit, nlp.IterationLimit}, c.end.Status)
}

// troubled reports whether there is anything to explain.
func (c *course) troubled() bool { return c.failed() || c.end.Iterations >= slowAfter }

// lasting returns the steps that show a symptom if it marks the solve: it is in
// half of a failure's last steps, or it cost a third of all and at least ten.
func (c *course) lasting(symptom func(*Step) bool) steps {
	showing := c.main.where(symptom)
	if c.troubled() && len(showing) >= 10 && 3*len(showing) >= len(c.main) {
		return showing
	}
	ending := last(c.main, endLength)
	if n := len(steps(ending).where(symptom)); c.troubled() && c.end.Status != nlp.Optimal && n >= 3 && 2*n >= len(ending) {
		return showing
	}
	return nil
}

type steps []*Step

func (s steps) where(keep func(*Step) bool) steps {
	return slices.DeleteFunc(slices.Clone(s), func(e *Step) bool { return !keep(e) })
}

func (s steps) final() *Step { return s[len(s)-1] }

func (s steps) span() [2]int { return [2]int{s[0].Iteration, s.final().Iteration} }

func (s steps) sorted(figure func(*Step) float64) []float64 {
	values := make([]float64, len(s))
	for i, e := range s {
		values[i] = figure(e)
	}
	slices.Sort(values)
	return values
}

func (s steps) median(figure func(*Step) float64) float64 { return s.sorted(figure)[len(s)/2] }

// commonest returns the names that a field holds most often.
func (s steps) commonest(name func(*Step) string) []string {
	seen := map[string]int{}
	for _, e := range s {
		seen[name(e)]++
	}
	delete(seen, "")
	names := slices.SortedFunc(maps.Keys(seen), func(a, b string) int {
		return cmp.Or(cmp.Compare(seen[b], seen[a]), cmp.Compare(a, b))
	})
	return names[:min(len(names), maxNames)]
}

// leaders returns the names of a list that is sorted by size, as far as they
// are within a factor of 100 of the first.
func leaders(list []Named) []string {
	var names []string
	for _, n := range list[:min(len(list), maxNames)] {
		if 100*math.Abs(n.Value) >= math.Abs(list[0].Value) {
			names = append(names, n.Name)
		}
	}
	return names
}
