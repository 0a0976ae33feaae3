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
	"fmt"
	"html/template"
	"io"
	"math"
	"strings"
	"time"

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
	Warnings []string
	Several  bool                 // solves were read
	Partial  bool                 // only the worst of them have a section
	Together []template.HTML      // the first few runs in one chart
	Crowd    *crowd               // if there are many
	Pair     *solvelog.Comparison // if there are two
}

type section struct {
	solvelog.Summary
	Name, Title, Label string
	Began              time.Time
	Fields             map[string]string
	Settings           *solvelog.Settings
	Findings           []solvelog.Finding
	Charts             []template.HTML
	Restored, Retried  bool
}

// Write writes the report on one or more runs, each of which gets a section.
// Several get a table and plots of them all at the top, and two are also
// compared. For very many, use a [Builder].
func Write(w io.Writer, runs ...Run) error {
	b := Builder{MaxRuns: len(runs)}
	for _, run := range runs {
		b.Add(run)
	}
	return b.Write(w)
}

// newView shows some runs in full, among all that were read.
func newView(runs []Run, all solvelog.Listing) *view {
	v, names := &view{Partial: len(runs) < len(all)}, labels(runs)
	for i, run := range runs {
		v.Sections = append(v.Sections, newSection(run, names[i]))
	}
	if len(all) == 1 {
		v.Sections[0].Title = cmp.Or(all[0].Problem, runs[0].Name, all[0].Solve)
	}
	v.Title = v.Sections[0].Title
	if len(all) > 1 {
		v.Title, v.Several, v.Together = fmt.Sprintf("%d solves", len(all)), true, togetherCharts(runs, names)
	}
	if len(all) > distinctLines || v.Partial {
		v.Crowd = newCrowd(all)
	} else if len(runs) == 2 {
		v.Pair = new(solvelog.Compare(runs[0].Solve, runs[1].Solve))
	}
	return v
}

func (v *view) write(w io.Writer) error {
	page, err := template.New("report").Funcs(template.FuncMap{
		"figure": figure, "words": words, "next": func(i int) int { return i + 1 },
	}).Parse(pageTemplate)
	if err != nil {
		return err
	}
	return page.Execute(w, v)
}

func newSection(run Run, label string) section {
	s := section{
		Summary: solvelog.Summarize(run.Solve),
		Name:    run.Name, Label: label, Began: run.Solve.Time, Fields: run.Solve.Fields,
		Findings: solvelog.Diagnose(run.Solve).Findings,
	}
	s.Charts = solveCharts(run.Solve, s.Extra)
	s.Restored, s.Retried = s.Phases[solvelog.Restoration] > 0, len(run.Solve.Retries()) > 0
	s.Title = cmp.Or(s.Problem, label)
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
