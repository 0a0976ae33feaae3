package record

import "github.com/interior/interior/nlp"

// Check is the outcome of a derivative check.
type Check struct {
	X          Vector     `json:"x"`
	Mismatches []mismatch `json:"mismatches"`
	Truncated  bool       `json:"truncated"`
}

type mismatch struct {
	Name      string `json:"name"`
	Row       int    `json:"row"`
	Variables []int  `json:"variables"`
	Given     Number `json:"given"`
	Estimate  Number `json:"estimate"`
}

// NewCheck records report.
func NewCheck(report nlp.DerivativeReport) Check {
	mismatches := make([]mismatch, len(report.Mismatches))
	for i, m := range report.Mismatches {
		mismatches[i] = mismatch{m.Name, m.Row, m.Variables, Number(m.Given), Number(m.Estimate)}
	}
	return Check{report.X, mismatches, report.Truncated}
}
