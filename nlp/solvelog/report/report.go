// Package report writes solve logs as one HTML page, with the findings and
// plots of each solve. The page has no script and loads nothing, so it can be
// mailed or attached to a bug report.
//
// It is apart from solvelog so that a program that only solves links no
// templates.
package report

import (
	"cmp"
	_ "embed"
	"errors"
	"fmt"
	"html/template"
	"io"
	"math"
	"strings"

	"github.com/interior/interior/nlp/solvelog"
)

// Run is a solve to report on.
type Run struct {
	Name  string // such as the name of its log file
	Solve *solvelog.Solve
	// Warnings are shown with those of the solve: see [solvelog.Reader.Warnings].
	Warnings []string
}

//go:embed page.html
var pageTemplate string

// view is what the template shows.
type view struct {
	Title    string
	Sections []section
	Overview []template.HTML      // of all the runs, if there are several
	Pair     *solvelog.Comparison // if there are two
}

type section struct {
	solvelog.Summary
	Name, Title string
	Settings    *solvelog.Settings
	Findings    []solvelog.Finding
	Charts      []template.HTML
	Restored    bool
}

// Write writes the report on one or more runs. Several get a table and plots of
// them all at the top, and two are also compared.
func Write(w io.Writer, runs ...Run) error {
	if len(runs) == 0 {
		return errors.New("report: there is no solve to report on")
	}
	page, err := template.New("report").Funcs(template.FuncMap{
		"figure": figure, "words": words, "next": func(i int) int { return i + 1 },
	}).Parse(pageTemplate)
	if err != nil {
		return err
	}
	var v view
	for _, run := range runs {
		v.Sections = append(v.Sections, newSection(run))
	}
	v.Title = v.Sections[0].Title
	if len(runs) > 1 {
		v.Title, v.Overview = fmt.Sprintf("%d solves", len(runs)), overviewCharts(runs)
	}
	if len(runs) == 2 {
		v.Pair = new(solvelog.Compare(runs[0].Solve, runs[1].Solve))
	}
	return page.Execute(w, v)
}

func newSection(run Run) section {
	s := section{
		Summary:  solvelog.Summarize(run.Solve),
		Name:     run.Name,
		Findings: solvelog.Diagnose(run.Solve).Findings,
		Charts:   solveCharts(run.Solve.Steps()),
	}
	s.Restored = s.Phases[solvelog.Restoration] > 0
	s.Title = cmp.Or(s.Problem, s.Name, s.Solve)
	s.Warnings = append(s.Warnings, run.Warnings...)
	if start := run.Solve.Start; start != nil {
		s.Settings = &start.Settings
	}
	return s
}

// figure prints n to so many digits, or a dash if the log does not give it.
func figure(digits int, n solvelog.Number) string {
	if math.IsNaN(float64(n)) {
		return "–"
	}
	return fmt.Sprintf("%.*g", digits, float64(n))
}

// words turns a code, status or key into prose.
func words(code any) string { return strings.ReplaceAll(fmt.Sprint(code), "_", " ") }
