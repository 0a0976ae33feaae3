package nlp

import "fmt"

// DerivativeReport is what [CheckDerivatives] found.
type DerivativeReport struct {
	// X is the point at which the derivatives were checked.
	X []float64
	// Hessian reports whether the problem had second derivatives to check.
	Hessian bool
	// Mismatches lists the wrong entries, those of first derivatives first.
	Mismatches []Mismatch
	// Truncated reports that the check gave up after many mismatches.
	Truncated bool
}

// Mismatch is a derivative that disagrees with finite differences.
type Mismatch struct {
	// Row is the row that was differentiated, or -1 for the objective.
	Row int
	// Variables holds the variable of a first derivative, or the two of a
	// second derivative, the later one first.
	Variables []int
	// Name is the derivative in words, such as "d volume / d radius".
	Name string
	// Given is the problem's value, and Estimate that of the differences.
	Given, Estimate float64
	// Missing reports that the sparsity pattern has no such entry.
	Missing bool
}

// String names the derivative and gives both values.
func (m Mismatch) String() string {
	if m.Missing {
		return fmt.Sprintf("%s is missing from the pattern, but differences give %.6g", m.Name, m.Estimate)
	}
	return fmt.Sprintf("%s is given as %.6g, but differences give %.6g", m.Name, m.Given, m.Estimate)
}

// derivativeName names the derivative of a row, or of the objective, by one or
// two variables.
func (d Description) derivativeName(row int, variables []int) string {
	name := "objective"
	if row >= 0 {
		name = d.RowName(row)
	}
	if len(variables) == 1 {
		return "d " + name + " / d " + d.VariableName(variables[0])
	}
	return "d2 " + name + " / d " + d.VariableName(variables[0]) + " d " + d.VariableName(variables[1])
}
