package solvelog

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/interior/interior/nlp"
)

// Summary says what a solve did. For a solve whose end is not in the log, the
// status is "unknown" and the figures are those of its last step.
type Summary struct {
	Solve      string     `json:"solve"`
	Problem    string     `json:"problem"`
	Status     nlp.Status `json:"status"`
	Message    string     `json:"message"`
	Iterations int        `json:"iterations"`
	Calls      int        `json:"calls"` // as in [nlp.Counts]; 0 if the log does not say
	Objective  Number     `json:"objective"`
	Violation  Number     `json:"violation"` // as in [nlp.Residuals]
	KKTError   Number     `json:"kkt_error"`
	// ObjectiveError is as in [End], but NaN if the solver made no estimate.
	ObjectiveError Number `json:"objective_error"`

	Sizes       *Sizes              `json:"sizes"`  // nil if the start is not in the log
	Phases      map[Phase]int       `json:"phases"` // the steps of each that are in the log
	Subproblems []SubproblemSummary `json:"subproblems"`
	Convergence Convergence         `json:"convergence"`
	Seconds     Seconds             `json:"seconds"`
	// Units says what units the solver last chose; it is empty if it chose none.
	Units string  `json:"units"`
	Extra []Extra `json:"extra"`

	// Notes has the first 100 notices, each after its iteration.
	Notes []string `json:"notes"`
	// MissingSteps counts the steps that were taken and are not in the log.
	MissingSteps int `json:"missing_steps"`
	// Warnings says what the log lacks of this solve.
	Warnings []string `json:"warnings"`
}

// Sizes are those of a problem, as in [Start].
type Sizes struct {
	Variables        int `json:"variables"`
	Rows             int `json:"rows"`
	Equalities       int `json:"equalities"`
	JacobianNonzeros int `json:"jacobian_nonzeros"`
	HessianNonzeros  int `json:"hessian_nonzeros"`
}

// Seconds is [nlp.Times] in seconds, with the rest of the total as Other.
type Seconds struct {
	Total      Number `json:"total"`
	Setup      Number `json:"setup"`
	Evaluation Number `json:"evaluation"`
	Factor     Number `json:"factor"`
	Solve      Number `json:"solve"`
	Other      Number `json:"other"`
}

func splitTimes(t nlp.Times) Seconds {
	other := max(0, t.Total-t.Setup-t.Evaluation-t.Factor-t.Solve)
	return Seconds{
		Total: Number(t.Total) / 1e9, Setup: Number(t.Setup) / 1e9, Evaluation: Number(t.Evaluation) / 1e9,
		Factor: Number(t.Factor) / 1e9, Solve: Number(t.Solve) / 1e9, Other: Number(other) / 1e9,
	}
}

// String gives the total, and each part's share of it.
func (s Seconds) String() string {
	if s.Total <= 0 {
		return briefSeconds(s.Total)
	}
	percent := 100 / s.Total
	return fmt.Sprintf("%s (setup %.0f%%, evaluation %.0f%%, factoring %.0f%%, solving %.0f%%, other %.0f%%)",
		briefSeconds(s.Total), s.Setup*percent, s.Evaluation*percent, s.Factor*percent, s.Solve*percent, s.Other*percent)
}

// Summarize says what a solve did.
func Summarize(s *Solve) Summary {
	end := s.outcome()
	sum := Summary{
		Solve: s.ID, Status: end.Status, Message: end.Message,
		Iterations: end.Iterations, Calls: end.Counts.Calls, Objective: Number(end.Objective),
		Violation: Number(end.Residuals.Violation), KKTError: Number(end.Residuals.KKTError),
		Phases:         map[Phase]int{Main: s.tally.main, Restoration: s.tally.restoration},
		Subproblems:    append([]SubproblemSummary{}, s.tally.subproblems...),
		Convergence:    s.convergence(),
		Seconds:        splitTimes(end.Times),
		ObjectiveError: cmp.Or(Number(end.ObjectiveError), unknown()),
		Units:          s.units(),
		Extra:          append([]Extra{}, s.tally.extras...),
		Notes:          []string{},
		MissingSteps:   s.missingSteps(),
		Warnings:       s.warnings(),
	}
	if e := s.Start; e != nil {
		sum.Problem = e.Problem
		sum.Sizes = &Sizes{e.Variables, e.Rows, e.Equalities, e.JacobianNonzeros, e.HessianNonzeros}
	}
	for _, n := range s.notices {
		sum.Notes = append(sum.Notes, fmt.Sprintf("iteration %d: %s", n.Iteration, n.Message))
	}
	return sum
}

// outcome returns the solve's end, or what its last step says in place of one.
func (s *Solve) outcome() End {
	if s.End != nil {
		return *s.End
	}
	nan := float64(unknown())
	end := End{Objective: nan, Residuals: nlp.Residuals{Violation: nan, KKTError: nan}}
	for _, e := range last(s.history.recent, 1) {
		end.Iterations, end.Objective, end.Times = e.Iteration, e.Objective, e.Times
	}
	return end
}

// convergence is unknown if the log lacks the last step, as a sampled one may.
func (s *Solve) convergence() Convergence {
	all := steps(s.Steps())
	if len(all) > 0 && all.final().Iteration < s.outcome().Iterations {
		all = nil
	}
	return finalConvergence(all.where(inMain))
}

func (s *Solve) units() string {
	var parts []string
	span := func(what string, least, most Named) {
		if least.Name != "" {
			parts = append(parts, fmt.Sprintf("%s from %.2g (%s) to %.2g (%s)", what, least.Value, least.Name, most.Value, most.Name))
		}
	}
	for _, e := range last(s.scalings, 1) {
		span("variables", e.SmallestVariableUnit, e.LargestVariableUnit)
		span("rows", e.SmallestRowUnit, e.LargestRowUnit)
		if scale := math.Abs(e.ObjectiveScale); scale != 0 && scale != 1 {
			parts = append(parts, fmt.Sprintf("objective %.2g", 1/scale))
		}
	}
	return strings.Join(parts, "; ")
}

func (s *Solve) missingSteps() int {
	return max(0, s.outcome().Iterations-s.tally.main-s.tally.restoration)
}

func (s *Solve) warnings() []string {
	warnings := []string{}
	if s.Start == nil {
		warnings = append(warnings, "The start of the solve is not in the log.")
	}
	if n := s.missingSteps(); n > 0 && s.events > 1 { // a lone last line is meant to be so
		warnings = append(warnings, fmt.Sprintf("The log lacks %d of %s. zap's production logger samples "+
			"repeated messages: set Sampling to nil in its Config to keep them all.", n, plural(s.outcome().Iterations, "step")))
	}
	if !s.over() {
		warnings = append(warnings, "The end of the solve is not in the log: it is still running, "+
			"its program died, or the line was dropped.")
	}
	return warnings
}

// String lays the summary out for a terminal.
func (s Summary) String() string {
	var p page
	p.item("Solve", "%s %s", s.Solve, s.Problem)
	p.item("Status", "%s", s.Status)
	if s.Message != "" {
		p.item("Message", "%s", s.Message)
	}
	if z := s.Sizes; z != nil {
		p.item("Size", "%s, %s (%d equality); nonzeros: %d in the Jacobian, %d in the Hessian",
			plural(z.Variables, "variable"), plural(z.Rows, "row"), z.Equalities, z.JacobianNonzeros, z.HessianNonzeros)
	}
	p.item("Objective", "%s", withError(s.Objective, s.ObjectiveError))
	p.item("Residuals", "violation %s, KKT error %s", s.Violation.format("%.2g"), s.KKTError.format("%.2g"))
	if s.MissingSteps < s.Iterations {
		p.item("Iterations", "%d (%d main, %d restoration)", s.Iterations, s.Phases[Main], s.Phases[Restoration])
	} else {
		p.item("Iterations", "%d", s.Iterations)
	}
	if s.Calls > 0 {
		p.item("Calls", "%d of the functions", s.Calls)
	}
	p.item("Convergence", "%s", s.Convergence)
	p.item("Time", "%s", s.Seconds)
	if s.Units != "" {
		p.item("Units", "%s", s.Units)
	}
	for _, e := range s.Extra {
		p.item("Extra", "%s: from %.3g to %.3g, last %.3g", e.Name, e.Least, e.Most, e.Last)
	}
	for _, note := range s.Notes {
		p.item("Note", "%s", note)
	}
	for _, warning := range s.Warnings {
		p.item("Warning", "%s", warning)
	}
	if len(s.Subproblems) > 0 {
		p.table(subproblemRows(s.Subproblems))
	}
	return p.String()
}

// withError gives an objective, and the estimate of its error if there is one.
func withError(objective, estimate Number) string {
	if estimate > 0 && !math.IsInf(float64(estimate), 0) {
		return fmt.Sprintf("%s (estimated error %.1g)", objective.format("%.12g"), estimate)
	}
	return objective.format("%.12g")
}

// subproblemRows leaves out the middle of a long list.
func subproblemRows(list []SubproblemSummary) [][]string {
	rows := [][]string{{"subproblem", "phase", "mu", "iterations", "error", "time"}}
	for _, e := range list {
		index := strconv.Itoa(e.Index)
		if e.Through != e.Index {
			index += "-" + strconv.Itoa(e.Through)
		}
		rows = append(rows, []string{
			index, string(e.Phase), e.Mu.format("%.2e"), strconv.Itoa(e.Iterations), e.Error.format("%.2e"), briefSeconds(e.Seconds),
		})
	}
	const ends = 15
	if len(list) > 2*ends+1 {
		rows = slices.Replace(rows, 1+ends, len(rows)-ends, slices.Repeat([]string{"..."}, len(rows[0])))
	}
	return rows
}
