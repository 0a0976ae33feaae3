package solvelog

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/interior/interior/nlp"
)

// Entry is a solve in one line, small enough to keep for each of very many.
type Entry struct {
	Solve      string            `json:"solve"`
	Time       time.Time         `json:"time,omitzero"` // as in [Solve]
	Fields     map[string]string `json:"fields"`        // likewise
	Problem    string            `json:"problem"`
	Status     nlp.Status        `json:"status"`
	Iterations int               `json:"iterations"`
	Seconds    Number            `json:"seconds"`
	Objective  Number            `json:"objective"`
	Findings   []Code            `json:"findings"`
}

// NewEntry returns the entry of a solve.
func NewEntry(s *Solve) Entry {
	d, end := Diagnose(s), s.outcome()
	e := Entry{
		Solve: s.ID, Time: s.Time, Fields: s.Fields, Problem: d.Problem, Status: d.Status, Iterations: d.Iterations,
		Seconds: Number(end.Times.Total.Seconds()), Objective: Number(end.Objective), Findings: []Code{},
	}
	for _, f := range d.Findings {
		e.Findings = append(e.Findings, f.Code)
	}
	return e
}

// Failed reports whether the solve ended unsolved, or in an error. One whose end
// is not in the log has not failed.
func (e Entry) Failed() bool { return e.Status != 0 && !e.Status.Solved() || e.cause() == SolverError }

// cause returns the first finding, if there is one.
func (e Entry) cause() Code {
	if len(e.Findings) == 0 {
		return ""
	}
	return e.Findings[0]
}

// Listing is a list of solves. Package slices filters and sorts it.
type Listing []Entry

// String gives a heading and a line for each solve. Times are in UTC.
func (l Listing) String() string {
	var p page
	p.columns(l.rows(), "llllrrll")
	return p.String()
}

func (l Listing) rows() [][]string {
	rows := [][]string{{"began", "solve", "problem", "status", "steps", "time", "finding", "fields"}}
	for _, e := range l {
		began := "-"
		if !e.Time.IsZero() {
			began = e.Time.UTC().Format("2006-01-02T15:04:05.000Z")
		}
		rows = append(rows, []string{
			began, e.Solve, cmp.Or(e.Problem, "-"), e.Status.String(), strconv.Itoa(e.Iterations), briefSeconds(e.Seconds),
			string(cmp.Or(e.cause(), "-")), joinFields(e.Fields),
		})
	}
	return rows
}

func joinFields(fields map[string]string) string {
	var pairs []string
	for _, key := range slices.Sorted(maps.Keys(fields)) {
		value := fields[key]
		if value == "" || strings.Contains(value, " ") {
			value = strconv.Quote(value)
		}
		pairs = append(pairs, fmt.Sprintf("%s=%s", key, value))
	}
	return strings.Join(pairs, " ")
}
