package barrier_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/eqsolver/filter"
	"github.com/interior/interior/nlp"
)

// deaf is a method that sees none of the subproblem's hooks.
type deaf struct{ eqsolver.Method }

func (d deaf) Bind(p eqsolver.Problem, kkt *eqsolver.KKT) eqsolver.Solver {
	return struct{ eqsolver.Solver }{d.Method.Bind(struct{ eqsolver.Problem }{p}, kkt)}
}

func TestSolverThatIgnoresEveryHookGetsAllTheLoopOffers(t *testing.T) {
	for _, method := range []eqsolver.Method{eqsolver.AlgorithmA{}, filter.Method{}} {
		seen := -1
		settings := &barrier.Settings{Inner: deaf{method}, Callback: func(*barrier.Iterate) bool { seen++; return true }}
		result := endsAs(t, nlp.Optimal, productOnSphere(), settings)
		assert.InDelta(t, productOnSphereOptimum, result.Objective, 1e-6)
		assert.Equal(t, result.Iterations, seen)

		settings.MaxIterations = 4
		assert.Equal(t, 4, endsAs(t, nlp.IterationLimit, productOnSphere(), settings).Iterations)
		endsAs(t, nlp.Infeasible, disjointDiscs(), &barrier.Settings{Inner: deaf{method}})
	}
}

// idler claims to have solved every subproblem, and never moves.
type idler struct{}

func (idler) Name() string                                               { return "idler" }
func (idler) Bind(eqsolver.Problem, *eqsolver.KKT) eqsolver.Solver       { return idler{} }
func (idler) Solve(context.Context, []float64, []float64, float64) error { return nil }

func TestInnerSolversWordIsNotTaken(t *testing.T) {
	endsAs(t, nlp.Stalled, productOnSphere(), &barrier.Settings{Inner: idler{}})
}
