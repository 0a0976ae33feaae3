package cutest

import "github.com/interior/interior/nlp"

// Problem is a test problem: what is known of it, and how to build it.
type Problem struct {
	// Name is the problem's name in its collection, such as "HS71".
	Name string
	// Path is the file that holds the problem, or empty if it is written in Go.
	Path string
	// Class is CUTEst's classification, such as "OOR2-AY-4-2", or empty.
	Class string
	// Optimum is the published objective at the solution, if HasOptimum is set.
	Optimum    float64
	HasOptimum bool
	// Build returns a new copy of the problem, reading its file if it has one.
	Build func() (nlp.Problem, error)
}
