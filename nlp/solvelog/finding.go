package solvelog

import (
	"fmt"
	"strings"

	"github.com/interior/interior/nlp"
)

// Code names a cause of trouble.
type Code string

// The causes that [Diagnose] knows, in the order in which it reports them.
const (
	SolverError        Code = "solver_error"
	NoisyFunctions     Code = "noisy_functions"
	SuspectDerivatives Code = "suspect_derivatives"
	EvaluationErrors   Code = "evaluation_errors"
	Divergence         Code = "divergence"
	LocalInfeasibility Code = "local_infeasibility"
	RoughFunctions     Code = "rough_functions"
	DependentRows      Code = "dependent_rows"
	BadScaling         Code = "bad_scaling"
	Jamming            Code = "jamming"
	GrowingMultipliers Code = "growing_multipliers"
	RunawayPenalty     Code = "runaway_penalty"
	PrecisionLimit     Code = "precision_limit"
	NegativeCurvature  Code = "negative_curvature"
	RejectedSteps      Code = "rejected_steps"
	SlowConvergence    Code = "slow_convergence"
	SlowProgress       Code = "slow_progress"
	HeavyFill          Code = "heavy_fill"
	CostlySteps        Code = "costly_steps"
)

// Finding is one reason why a solve failed or was slow.
type Finding struct {
	Code     Code     `json:"code"`
	Message  string   `json:"message"`
	Evidence Evidence `json:"evidence"`
	Advice   string   `json:"advice"` // what to try
}

// Evidence is what a finding rests on.
type Evidence struct {
	// Iterations are the first and last that show it.
	Iterations [2]int            `json:"iterations"`
	Figures    map[string]Number `json:"figures"`
	// Variables and Rows name those involved, the most involved first.
	Variables []string `json:"variables,omitempty"`
	Rows      []string `json:"rows,omitempty"`
}

type figures = map[string]Number

// Where lists the iterations, variables and rows in a phrase.
func (e Evidence) Where() string {
	where := fmt.Sprintf("iterations %d to %d", e.Iterations[0], e.Iterations[1])
	if e.Iterations[0] == e.Iterations[1] {
		where = fmt.Sprintf("iteration %d", e.Iterations[0])
	}
	if len(e.Variables) > 0 {
		where += "; variables " + strings.Join(e.Variables, ", ")
	}
	if len(e.Rows) > 0 {
		where += "; rows " + strings.Join(e.Rows, ", ")
	}
	return where
}

// Diagnosis says why a solve failed or was slow.
type Diagnosis struct {
	Solve      string     `json:"solve"`
	Problem    string     `json:"problem"`
	Status     nlp.Status `json:"status"`
	Iterations int        `json:"iterations"`
	// Findings has causes before their symptoms. It is empty for a healthy solve.
	Findings []Finding `json:"findings"`
	Warnings []string  `json:"warnings"` // as in [Summary]
}

// String lays the diagnosis out for a terminal.
func (d Diagnosis) String() string {
	var p page
	p.item("Solve", "%s %s", d.Solve, d.Problem)
	p.item("Status", "%s after %s", d.Status, plural(d.Iterations, "iteration"))
	for _, warning := range d.Warnings {
		p.item("Warning", "%s", warning)
	}
	if len(d.Findings) == 0 {
		p.item("Findings", "none")
	}
	for i, f := range d.Findings {
		fmt.Fprintf(&p, "\n%d. %s\n", i+1, f.Code)
		p.item("   What", "%s", f.Message)
		p.item("   Where", "%s", f.Evidence.Where())
		p.item("   Try", "%s", f.Advice)
	}
	return p.String()
}
