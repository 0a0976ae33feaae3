package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/eqsolver/filter"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/auto"
	"github.com/interior/interior/linalg/cholesky"
	"github.com/interior/interior/linalg/dense"
	"github.com/interior/interior/linalg/sparse"
)

// Extras are what a program adds to the command. Each is chosen by its Name, in
// solve, in bench and with -AMPL; so the name must be new, and one word.
type Extras struct {
	Inner []eqsolver.Method // more choices of --inner
	KKT   []linalg.Backend  // more choices of --kkt
}

// innerSolvers lists the choices of --inner, the default first.
func (e Extras) innerSolvers() []eqsolver.Method {
	return append([]eqsolver.Method{
		eqsolver.AlgorithmA{}, eqsolver.AlgorithmAPaper{}, eqsolver.ModifiedNewton{}, filter.Method{},
		wholeLoop{eqsolver.AlgorithmAPaper{}}, wholeLoop{eqsolver.ModifiedNewton{}},
	}, e.Inner...)
}

// wholeLoop hides that a method is [eqsolver.Literal], so that it gets all that
// the outer loop does for the others, and can be compared with them.
type wholeLoop struct{ eqsolver.Method }

func (m wholeLoop) Name() string { return m.Method.Name() + "+loop" }

// backends lists the choices of --kkt, the default first. limit turns the default
// limit on a backend's memory into the one to use.
func (e Extras) backends(limit func(int64) int64) []linalg.Backend {
	return append([]linalg.Backend{
		auto.Backend{MaxBytes: limit(sparse.DefaultMaxBytes)},
		dense.Backend{MaxBytes: limit(dense.DefaultMaxBytes)},
		cholesky.Backend{MaxBytes: limit(cholesky.DefaultMaxBytes)},
		sparse.Backend{MaxBytes: limit(sparse.DefaultMaxBytes)},
	}, e.KKT...)
}

// check refuses an extra that could not be chosen.
func (e Extras) check() error {
	if slices.Contains(e.Inner, nil) || slices.Contains(e.KKT, nil) {
		return errors.New("an added inner solver or backend is nil")
	}
	return errors.Join(
		checkNames("inner solver", namesOf(e.innerSolvers(), eqsolver.Method.Name)),
		checkNames("backend", namesOf(e.backends(func(usual int64) int64 { return usual }), linalg.Backend.Name)),
	)
}

func checkNames(kind string, names []string) error {
	for i, name := range names {
		if name == "" || strings.ContainsFunc(name, func(r rune) bool { return r == ',' || unicode.IsSpace(r) }) {
			return fmt.Errorf("the name %q of an added %s is not one word without commas", name, kind)
		}
		if indexFold(names, name) < i {
			return fmt.Errorf("the name %q of an added %s is taken", name, kind)
		}
	}
	return nil
}
