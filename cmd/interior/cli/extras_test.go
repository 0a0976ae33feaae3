package cli

import (
	"context"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/dense"
)

// spy is an inner solver and a backend that counts its uses as each.
type spy struct {
	name            string
	bound, analyzed atomic.Int32
}

func (s *spy) Name() string { return s.name }

func (s *spy) Bind(p eqsolver.Problem, kkt *eqsolver.KKT) eqsolver.Solver {
	s.bound.Add(1)
	return eqsolver.AlgorithmA{}.Bind(p, kkt)
}

func (s *spy) Analyze(ctx context.Context, structure linalg.Structure, threads int) (linalg.Factorizer, error) {
	s.analyzed.Add(1)
	return dense.Backend{}.Analyze(ctx, structure, threads)
}

func TestExtrasAreChosenByName(t *testing.T) {
	inFolderWith(t, "m.nl")
	for _, args := range [][]string{
		strings.Fields("solve HS71 --inner mine --kkt Mine"),
		strings.Fields("m -AMPL inner=Mine linear_solver=mine"),
		{"bench", "HS71", "--config", "inner=Mine kkt=Mine"},
	} {
		s := &spy{name: "Mine"}
		o := runWith(t, Extras{Inner: []eqsolver.Method{s}, KKT: []linalg.Backend{s}}, "interior", nil, args...)
		assert.Equal(t, exitSuccess, o.code, o.stderr)
		assert.Positive(t, s.bound.Load(), args)
		assert.Positive(t, s.analyzed.Load(), args)
	}
}

func TestAnExtraThatCannotBeChosenIsRefused(t *testing.T) {
	for words, extras := range map[string]Extras{
		`"Filter" of an added inner solver is taken`: {Inner: []eqsolver.Method{&spy{name: "Filter"}}},
		`"dense" of an added backend is taken`:       {KKT: []linalg.Backend{dense.Backend{}}},
		`"my own" of an added backend is not one`:    {KKT: []linalg.Backend{&spy{name: "my own"}}},
		"is nil": {Inner: []eqsolver.Method{nil}},
	} {
		runWith(t, extras, "interior", nil, "solve", "HS71").refused(t, words)
	}
}

func TestThePublishedMethodsAreLiteralOnlyUnderTheirOwnNames(t *testing.T) {
	var literal []string
	for _, method := range (Extras{}).innerSolvers() {
		if _, is := method.(eqsolver.Literal); is {
			literal = append(literal, method.Name())
		}
	}
	assert.Equal(t, []string{"algorithm-a-paper", "modified-newton"}, literal)
	for _, name := range literal {
		assert.InDelta(t, hs71Optimum, float64(solved(t, "HS71", "--inner", name+"+loop").Objective), 1e-6)
	}
}
