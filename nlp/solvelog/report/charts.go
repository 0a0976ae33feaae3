package report

import (
	"html/template"
	"math"
	"slices"
	"time"

	"github.com/interior/interior/nlp/solvelog"
	"github.com/interior/interior/nlp/solvelog/plot"
)

type step = solvelog.Step

// series is one figure of each step.
type series struct {
	name   string
	figure func(*step) float64
}

func (s series) over(steps []*step) plot.Line {
	l := plot.Line{Name: s.name}
	for _, e := range steps {
		l.X, l.Y = append(l.X, float64(e.Iteration)), append(l.Y, s.figure(e))
	}
	return l
}

func objective(e *step) float64 { return e.Objective }

// solveCharts draws the course of one solve.
func solveCharts(solve *solvelog.Solve, extras []solvelog.Extra) []template.HTML {
	steps := solve.Steps()
	if len(steps) < 2 {
		return nil
	}
	shaded, marks := restorations(steps), retries(solve)
	chart := func(title string, log bool, all ...series) template.HTML {
		var lines []plot.Line
		for _, s := range all {
			lines = append(lines, s.over(steps))
		}
		if !slices.ContainsFunc(lines, hasNonzero) {
			return template.HTML(`<p class="flat"><b>` + title + `</b> Zero at every step.</p>`) // titles are constants
		}
		return draw(plot.Chart{
			Title: title, Lines: lines, Shaded: shaded, Marks: marks, X: iterations(steps[len(steps)-1].Iteration), Y: plot.Axis{Log: log},
		})
	}
	charts := []template.HTML{
		chart("Residuals (scaled)", true,
			series{"violation", func(e *step) float64 { return e.Violation }},
			series{"stationarity", func(e *step) float64 { return e.Stationarity }},
			series{"complementarity", func(e *step) float64 { return e.Complementarity }}),
		chart("Objective", spansDecades(steps), series{figure: objective}),
		chart("Barrier parameter mu", true, series{figure: func(e *step) float64 { return e.Mu }}),
		chart("Shift", true,
			series{"Hessian", func(e *step) float64 { return e.Shift }},
			series{"for curvature", func(e *step) float64 { return e.CurvatureShift }},
			series{"for dependent rows", func(e *step) float64 { return e.DualShift }}),
		chart("Penalty and sizes", true,
			series{"penalty", func(e *step) float64 { return e.Penalty }},
			series{"largest multiplier", func(e *step) float64 { return e.YNorm }},
			series{"largest variable", func(e *step) float64 { return e.XNorm }}),
		chart("Step length", true,
			series{"taken", func(e *step) float64 { return e.StepLength }},
			series{"allowed by the bounds", func(e *step) float64 { return e.MaxStepLength }}),
		chart("Step size", true, series{"largest entry of the direction", func(e *step) float64 { return e.StepNorm }}),
		chart("Time (ms)", false,
			series{"total", func(e *step) float64 { return milliseconds(e.Times.Total) }},
			series{"evaluation", func(e *step) float64 { return milliseconds(e.Times.Evaluation) }},
			series{"factor and solve", func(e *step) float64 { return milliseconds(e.Times.Factor + e.Times.Solve) }}),
	}
	for _, e := range extras {
		charts = append(charts, chart("Inner solver", e.Least > 0, series{e.Name, extra(e.Name)}))
	}
	return charts
}

// extra returns one of an inner solver's own figures.
func extra(name string) func(*step) float64 {
	return func(e *step) float64 {
		for _, figure := range e.Extra {
			if figure.Name == name {
				return figure.Value
			}
		}
		return math.NaN()
	}
}

func hasNonzero(l plot.Line) bool {
	return slices.ContainsFunc(l.Y, func(y float64) bool { return y != 0 })
}

// restorations returns the ranges of iterations that worked on the violation alone.
func restorations(steps []*step) (ranges [][2]float64) {
	for k := 1; k < len(steps); k++ {
		if steps[k].Phase != solvelog.Restoration {
			continue
		}
		if steps[k-1].Phase != solvelog.Restoration || ranges == nil {
			ranges = append(ranges, [2]float64{float64(steps[k-1].Iteration)})
		}
		ranges[len(ranges)-1][1] = float64(steps[k].Iteration)
	}
	return ranges
}

func retries(s *solvelog.Solve) (iterations []float64) {
	for _, k := range s.Retries() {
		iterations = append(iterations, float64(k))
	}
	return iterations
}

// distinctLines is how many lines of a chart can be told apart.
const distinctLines = 7

// togetherCharts draws the first few runs whose steps are in the log.
func togetherCharts(runs []Run, labels []string) []template.HTML {
	var solves []*solvelog.Solve
	var names []string
	var lengths []int
	logarithmic := true
	for i, run := range runs {
		if steps := run.Solve.Steps(); len(steps) > 0 && len(solves) < distinctLines {
			solves, names = append(solves, run.Solve), append(names, legendName(i+1, labels[i]))
			logarithmic, lengths = logarithmic && spansDecades(steps), append(lengths, steps[len(steps)-1].Iteration)
		}
	}
	if len(solves) == 0 {
		return nil
	}
	chart := func(title string, log bool, figure func(*step) float64) template.HTML {
		var lines []plot.Line
		restored, retried := plot.Line{Name: "restoration begins", Dots: true}, plot.Line{Name: "retry", Dots: true}
		for i, s := range solves {
			line := series{names[i], figure}.over(s.Steps())
			lines = append(lines, line)
			for _, span := range restorations(s.Steps()) {
				addDot(&restored, line, span[0])
			}
			for _, k := range retries(s) {
				addDot(&retried, line, k)
			}
		}
		return draw(plot.Chart{Title: title, Lines: append(lines, restored, retried), X: sharedIterations(lengths), Y: plot.Axis{Log: log}})
	}
	return []template.HTML{
		chart("Error (scaled)", true, func(e *step) float64 { return e.Error }), chart("Objective", logarithmic, objective),
	}
}

// addDot adds to dots the first point of a line from an iteration on.
func addDot(dots *plot.Line, on plot.Line, iteration float64) {
	if k, _ := slices.BinarySearch(on.X, iteration); k < len(on.X) {
		dots.X, dots.Y = append(dots.X, on.X[k]), append(dots.Y, on.Y[k])
	}
}

// spansDecades reports whether the objective is best seen on a logarithmic axis.
func spansDecades(steps []*step) bool {
	values := series{figure: objective}.over(steps).Y
	return slices.Min(values) >= 0 && slices.Max(values) > 1e3*slices.Min(values)
}

func milliseconds(d time.Duration) float64 { return d.Seconds() * 1e3 }

// iterations gives every chart of a solve the same axis, so that they can be read
// together. Fewer than three would get ticks at fractions.
func iterations(last int) plot.Axis { return plot.Axis{Label: "iteration", Max: float64(max(last, 3))} }

// sharedIterations is the axis of several solves. It is logarithmic where the
// longest would squeeze the shortest into a few pixels.
func sharedIterations(lengths []int) plot.Axis {
	axis := iterations(slices.Max(lengths))
	if axis.Max > 30*iterations(slices.Min(lengths)).Max {
		axis.Log, axis.Min = true, 1
	}
	return axis
}

func draw(chart plot.Chart) template.HTML {
	chart.Width, chart.Height = 380, 240
	return template.HTML(chart.SVG()) // plot escapes all text
}
