package report

import (
	"cmp"
	"fmt"
	"html/template"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/interior/interior/nlp/solvelog"
	"github.com/interior/interior/nlp/solvelog/plot"
)

// crowd is what the page says of many solves together.
type crowd struct {
	solvelog.Overview
	ByStatus, ByFinding []count
	Charts              []template.HTML
}

type count struct {
	Name   string
	Solves int
}

func newCrowd(all solvelog.Listing) *crowd {
	o := all.Overview()
	return &crowd{
		Overview: o, ByStatus: counts(o.Statuses), ByFinding: counts(o.Findings),
		Charts: []template.HTML{
			scatter("Steps of each solve", all, o, func(e solvelog.Entry) float64 { return float64(max(e.Iterations, 1)) }),
			scatter("Time of each solve (ms)", all, o, func(e solvelog.Entry) float64 { return 1e3 * float64(e.Seconds) }),
		},
	}
}

func counts[K cmp.Ordered](solves map[K]int) []count {
	var list []count
	for _, key := range slices.Sorted(maps.Keys(solves)) {
		list = append(list, count{fmt.Sprint(key), solves[key]})
	}
	slices.SortStableFunc(list, func(a, b count) int { return b.Solves - a.Solves })
	return list
}

// scatter draws a figure of each solve against when it began, or against its
// place in the log if any has no time.
func scatter(title string, all solvelog.Listing, o solvelog.Overview, figure func(solvelog.Entry) float64) template.HTML {
	axis, place := "solve", func(i int) float64 { return float64(i + 1) }
	if span := o.To.Sub(o.From); span > 0 && !slices.ContainsFunc(all, func(e solvelog.Entry) bool { return e.Time.IsZero() }) {
		unit, name := timeUnit(span)
		axis = name + " after " + o.From.Format(time.DateTime) + " UTC"
		place = func(i int) float64 { return float64(all[i].Time.Sub(o.From)) / float64(unit) }
	}
	lines := []plot.Line{{Name: "solved", Dots: true}, {Name: "failed", Dots: true}, {Name: "no end in the log", Dots: true}}
	// Dots that would hide each other are drawn once, which bounds the page's size.
	const columns, perDecade = 100, 20
	drawn, width := map[[3]float64]bool{}, 0.0
	for i := range all {
		width = max(width, place(i))
	}
	for i, e := range all {
		kind, x, y := outcome(e), place(i), figure(e)
		if cell := [3]float64{float64(kind), math.Round(columns * x / width), math.Round(perDecade * math.Log10(y))}; y > 0 && !drawn[cell] {
			lines[kind].X, lines[kind].Y, drawn[cell] = append(lines[kind].X, x), append(lines[kind].Y, y), true
		}
	}
	return draw(plot.Chart{Title: title, Lines: lines, X: plot.Axis{Label: axis}, Y: plot.Axis{Log: true}})
}

// outcome is the index of an entry's line in a scatter.
func outcome(e solvelog.Entry) int {
	switch {
	case e.Status.Solved():
		return 0
	case e.Failed():
		return 1
	}
	return 2
}

func timeUnit(span time.Duration) (unit time.Duration, name string) {
	switch {
	case span > 5*time.Hour:
		return time.Hour, "hours"
	case span > 5*time.Minute:
		return time.Minute, "minutes"
	}
	return time.Second, "seconds"
}
