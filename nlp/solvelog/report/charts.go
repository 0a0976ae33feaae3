package report

import (
	"fmt"
	"html/template"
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
func solveCharts(steps []*step) []template.HTML {
	if len(steps) < 2 {
		return nil
	}
	shaded := restorations(steps)
	chart := func(title string, log bool, all ...series) template.HTML {
		var lines []plot.Line
		for _, s := range all {
			lines = append(lines, s.over(steps))
		}
		if !slices.ContainsFunc(lines, hasNonzero) {
			return template.HTML(`<p class="flat"><b>` + title + `</b> Zero at every step.</p>`) // titles are constants
		}
		return draw(title, log, steps[len(steps)-1].Iteration, lines, shaded...)
	}
	return []template.HTML{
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

// overviewCharts draws the first few runs together.
func overviewCharts(runs []Run) []template.HTML {
	const distinct = 7 // lines that can be told apart
	var errs, objectives []plot.Line
	logarithmic, end := true, 0
	for i, run := range runs[:min(len(runs), distinct)] {
		steps, name := run.Solve.Steps(), fmt.Sprintf("%d. %s", i+1, run.Name)
		errs = append(errs, series{name, func(e *step) float64 { return e.Error }}.over(steps))
		objectives = append(objectives, series{name, objective}.over(steps))
		if len(steps) > 0 {
			logarithmic, end = logarithmic && spansDecades(steps), max(end, steps[len(steps)-1].Iteration)
		}
	}
	return []template.HTML{draw("Error (scaled)", true, end, errs), draw("Objective", logarithmic, end, objectives)}
}

// spansDecades reports whether the objective is best seen on a logarithmic axis.
func spansDecades(steps []*step) bool {
	values := series{figure: objective}.over(steps).Y
	return slices.Min(values) >= 0 && slices.Max(values) > 1e3*slices.Min(values)
}

func milliseconds(d time.Duration) float64 { return d.Seconds() * 1e3 }

// draw gives every chart the same iterations, so that they can be read together.
// Fewer than three would get ticks at fractions.
func draw(title string, log bool, iterations int, lines []plot.Line, shaded ...[2]float64) template.HTML {
	chart := plot.Chart{
		Title: title, Lines: lines, Shaded: shaded, Width: 380, Height: 240,
		X: plot.Axis{Label: "iteration", Max: float64(max(iterations, 3))}, Y: plot.Axis{Log: log},
	}
	return template.HTML(chart.SVG()) // plot escapes all text
}
