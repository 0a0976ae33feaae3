package cutest

import (
	"strings"

	"github.com/interior/interior/cutest/internal/hs"
	"github.com/interior/interior/nlp"
)

// Builtin returns the problems that are written in Go: those of [Paper], then
// Hock-Schittkowski problems with bounds and inequalities. Each has a known
// optimum.
func Builtin() []Problem { return append(Paper(), builtin(hs.Inequalities())...) }

// Paper returns the 22 equality-constrained Hock-Schittkowski problems on which
// Algorithm A was published. As there, HS61 starts at (0, 0, 1).
func Paper() []Problem { return builtin(hs.Equalities()) }

// Lookup finds a built-in problem by its name, in any letter case.
func Lookup(name string) (Problem, bool) {
	for _, p := range Builtin() {
		if strings.EqualFold(p.Name, name) {
			return p, true
		}
	}
	return Problem{}, false
}

func builtin(set []hs.Problem) []Problem {
	problems := make([]Problem, len(set))
	for i, p := range set {
		problems[i] = Problem{
			Name: p.Name, Class: p.Class, Optimum: p.Optimum, HasOptimum: true,
			Build: func() (nlp.Problem, error) { return p.Model(), nil },
		}
	}
	return problems
}
