package bench

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"sort"

	"github.com/interior/interior/nlp/solvelog/plot"
)

// Profile is a performance profile, after Dolan and Moré, "Benchmarking
// optimization software with performance profiles", Math. Program. 91, 2002.
// For each solver it gives the share of problems that were solved at no more
// than a factor times the least cost at which any solver solved them.
type Profile struct {
	metric   Metric
	problems int
	solvers  []string
	ratios   map[string][]float64 // of each solver's solved problems, sorted
}

// NewProfile returns the profile over the problems that every solver has run.
func NewProfile(records []Record, metric Metric) (*Profile, error) {
	g := newGrid(records)
	problems := g.common(func(Record) bool { return true })
	if len(problems) == 0 {
		return nil, errors.New("a profile needs a problem that every solver has run")
	}
	p := &Profile{metric: metric, problems: len(problems), solvers: g.solvers, ratios: map[string][]float64{}}
	for _, problem := range problems {
		costs, best := map[string]float64{}, math.Inf(1)
		for _, solver := range g.solvers {
			if r := g.records[pair{problem, solver}]; r.Outcome == Solved {
				if costs[solver] = metric.cost(r); math.IsNaN(costs[solver]) {
					return nil, fmt.Errorf("the solver %q does not report %v; make the profile by seconds", solver, metric)
				}
				best = min(best, costs[solver])
			}
		}
		for solver, cost := range costs {
			p.ratios[solver] = append(p.ratios[solver], cost/best)
		}
	}
	for _, ratios := range p.ratios {
		slices.Sort(ratios)
	}
	return p, nil
}

// Share returns the share of problems that a solver solved within a factor of
// the least cost. At 1 it is how often the solver was best; at +Inf, how often
// it succeeded.
func (p *Profile) Share(solver string, factor float64) float64 {
	ratios := p.ratios[solver]
	within := sort.Search(len(ratios), func(i int) bool { return ratios[i] > factor })
	return float64(within) / float64(p.problems)
}

// WriteSVG draws the profile.
func (p *Profile) WriteSVG(w io.Writer) error {
	widest := 2.0
	for _, ratios := range p.ratios {
		widest = max(widest, ratios[len(ratios)-1])
	}
	widest *= 1.2 // so that the last rise does not lie on the frame
	chart := plot.Chart{
		Title: fmt.Sprintf("Performance profile by %v, on %d problems", p.metric, p.problems),
		X:     plot.Axis{Label: fmt.Sprintf("%v, as a multiple of the best solver's", p.metric), Log: true, Min: 1, Max: widest},
		Y:     plot.Axis{Label: "share of problems solved", Min: 0, Max: 1},
		Width: 640, Height: 380,
	}
	for _, solver := range p.solvers {
		line := plot.Line{Name: solver, Steps: true}
		line.X = slices.Compact(slices.Concat([]float64{1}, p.ratios[solver], []float64{widest}))
		for _, factor := range line.X {
			line.Y = append(line.Y, p.Share(solver, factor))
		}
		chart.Lines = append(chart.Lines, line)
	}
	_, err := io.WriteString(w, chart.SVG()+"\n")
	return err
}
