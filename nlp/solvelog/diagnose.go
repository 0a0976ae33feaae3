package solvelog

import (
	"slices"

	"github.com/interior/interior/nlp"
)

// A rule returns a finding, or nil if its cause is absent.
type rule func(*course) *Finding

// Diagnose says why a solve failed or was slow.
func Diagnose(s *Solve) Diagnosis {
	c := newCourse(s)
	// A cause comes before those that it can bring about.
	findings := c.apply(suspectDerivatives, evaluationErrors, divergence, localInfeasibility, badScaling, dependentRows)
	// Where there is nothing to converge to, poor steps are no news.
	if !slices.ContainsFunc(findings, c.rulesOutSuccess) {
		findings = append(findings, c.apply(jamming, growingMultipliers, runawayPenalty, roughFunctions, precisionLimit,
			negativeCurvature, rejectedSteps, slowConvergence, slowProgress)...)
	}
	return Diagnosis{
		Solve: s.ID, Problem: c.start.Problem, Status: c.end.Status, Iterations: c.end.Iterations,
		Findings: append(findings, c.apply(heavyFill, costlySteps)...), Warnings: s.warnings(),
	}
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
	return f.Code == SuspectDerivatives ||
		f.Code == Divergence && c.end.Status == nlp.Unbounded ||
		f.Code == LocalInfeasibility && c.end.Status == nlp.Infeasible
}
