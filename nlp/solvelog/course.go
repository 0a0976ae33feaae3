package solvelog

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/interior/interior/nlp"
)

const (
	slowAfter = 30  // steps, after which even a success may want explaining
	longAfter = 100 // steps, after which it surely does
	endLength = 20  // steps, which show how an attempt ended
	maxNames  = 5   // of variables or rows in a finding
)

// lostInRounding is the size of a step, relative to the variables, that leaves
// only their last digits changed.
const lostInRounding = 1e-13

// course is a solve as the rules see it. What the log lacks is zero.
type course struct {
	*Solve
	start  Start
	end    End
	origin Step  // the first point in the log
	all    steps // without the start point
	main   steps // those on the user's problem
}

func newCourse(s *Solve) *course {
	points := steps(s.Steps())
	c := &course{Solve: s, start: *cmp.Or(s.Start, &Start{}), end: s.outcome()}
	c.all = points.where(func(e *Step) bool { return e.Iteration > 0 })
	c.main = c.all.where(inMain)
	if len(points) > 0 {
		c.origin = *points[0]
	}
	return c
}

// gaveUp reports whether the solver saw no way on. A solve that met a limit or
// was interrupted may have been going well.
func (c *course) gaveUp() bool {
	return slices.Contains([]nlp.Status{nlp.Acceptable, nlp.Infeasible, nlp.Unbounded, nlp.EvaluationError, nlp.Stalled}, c.end.Status)
}

// troubled reports whether there is anything to explain.
func (c *course) troubled() bool { return c.gaveUp() || c.end.Iterations >= slowAfter }

// lasting returns the main steps that show a symptom, if it marks the solve:
// they are a third of all and at least 20, or half of how an attempt failed.
func (c *course) lasting(symptom func(*Step) bool) steps {
	showing := c.main.where(symptom)
	if c.troubled() && len(showing) >= endLength && 3*len(showing) >= len(c.main) || c.failsWith(symptom) {
		return showing
	}
	return nil
}

// failsWith reports whether half of the last main steps of a failed attempt show
// a symptom.
func (c *course) failsWith(symptom func(*Step) bool) bool {
	var ends []int
	for _, retry := range c.retries {
		ends = append(ends, retry.Iteration)
	}
	if c.troubled() && c.end.Status != nlp.Optimal {
		ends = append(ends, c.end.Iterations)
	}
	begin := 0
	for _, end := range ends {
		ending := last(c.main.where(func(e *Step) bool { return begin < e.Iteration && e.Iteration <= end }), endLength)
		if n := len(ending.where(symptom)); n >= 3 && 2*n >= len(ending) {
			return true
		}
		begin = end
	}
	return false
}

// share says how many of some steps a part is: "3 of 12 steps", or a percentage
// where they are only a sample.
func (c *course) share(part, whole steps) string {
	if len(c.all) < c.end.Iterations {
		return fmt.Sprintf("%d%% of the steps", 100*len(part)/len(whole))
	}
	return fmt.Sprintf("%d of %s", len(part), plural(len(whole), "step"))
}

type steps []*Step

func (s steps) where(holds func(*Step) bool) steps {
	var found steps
	for _, e := range s {
		if holds(e) {
			found = append(found, e)
		}
	}
	return found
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

func inMain(e *Step) bool          { return e.Phase != Restoration }
func worstRow(e *Step) string      { return e.WorstRow }
func worstVariable(e *Step) string { return e.WorstVariable }

// commonest returns the names that a field of some events holds most often.
func commonest[E any](events []E, name func(E) string) []string {
	seen := map[string]int{}
	for _, e := range events {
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
