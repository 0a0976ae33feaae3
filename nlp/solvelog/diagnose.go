package solvelog

import (
	"slices"

	"github.com/interior/interior/nlp"
)

// A rule returns a finding, or nil if its cause is absent.
type rule func(*course) *Finding

// Diagnose says why a solve failed or was slow. If the log lacks some of the
// solve's events, the findings are those that its writer drew from all of them.
func Diagnose(s *Solve) Diagnosis {
	c := newCourse(s)
	findings := slices.Clone(s.logged)
	if findings == nil {
		findings = c.findings()
	}
	return Diagnosis{
		Solve: s.ID, Problem: c.start.Problem, Status: c.end.Status, Iterations: c.end.Iterations,
		Findings: findings, Warnings: s.warnings(),
	}
}

func (c *course) findings() []Finding {
	// A cause comes before those that it can bring about.
	causes := []rule{divergence, kinks, localInfeasibility} // either of the first can stop restoration short
	if len(c.end.Conflict) > 0 {
		slices.Reverse(causes)
	}
	findings := c.apply(slices.Concat(
		[]rule{solverError, noisyFunctions, suspectDerivatives, evaluationErrors}, causes, []rule{dependentRows, badScaling})...)
	// Where there is nothing to converge to, poor steps are no news.
	if !slices.ContainsFunc(findings, c.rulesOutSuccess) {
		findings = append(findings, c.apply(jamming, growingMultipliers, runawayPenalty, roughFunctions, precisionLimit,
			negativeCurvature, rejectedSteps, slowConvergence, slowProgress)...)
	}
	return append(findings, c.apply(heavyFill, costlySteps)...)
}

func (c *course) apply(rules ...rule) []Finding {
	findings := []Finding{}
	for _, rule := range rules {
		if f := rule(c); f != nil {
			findings = append(findings, *f)
		}
	}
	return findings
}

func (c *course) rulesOutSuccess(f Finding) bool {
	return f.Code == SuspectDerivatives || f.Code == NoisyFunctions || f.Code == RoughFunctions ||
		f.Code == Divergence && c.end.Status == nlp.Unbounded ||
		f.Code == LocalInfeasibility && (c.end.Status == nlp.Infeasible || len(c.end.Conflict) > 0)
}

func solverError(c *course) *Finding {
	if c.aborted == nil {
		return nil
	}
	return &Finding{
		Code: SolverError, Message: "An error left the solve with no result: " + c.aborted.Message,
		Evidence: Evidence{Iterations: [2]int{c.aborted.Iteration, c.aborted.Iteration}, Figures: figures{}},
		Advice:   "If the error is the KKT backend's or the inner solver's, try the default one.",
	}
}
