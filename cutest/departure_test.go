package cutest_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/cutest"
	"github.com/interior/interior/eqsolver"
)

// census is the default inner solver, with a count of how its steps are found.
type census struct {
	eqsolver.AlgorithmA
	steps, undamped, advised int
}

func (c *census) Bind(p eqsolver.Problem, kkt *eqsolver.KKT) eqsolver.Solver {
	return c.AlgorithmA.Bind(counted{p.(hooked), c}, kkt)
}

// hooked is what the barrier loop hands to an inner solver.
type hooked interface {
	eqsolver.Problem
	eqsolver.StepLimiter
	eqsolver.Adjuster
	eqsolver.Observer
	eqsolver.Measurer
	eqsolver.Adviser
}

type counted struct {
	hooked
	census *census
}

func (p counted) Observe(step *eqsolver.Step) error {
	p.census.steps++
	if step.Log.Shift == step.Log.CurvatureShift {
		p.census.undamped++
	}
	if step.Direction.Advised {
		p.census.advised++
	}
	return p.hooked.Observe(step)
}

// With -v this prints the figures of docs/paper.md.
func TestTheDefaultIsFarFromThePaper(t *testing.T) {
	var c census
	for _, p := range cutest.Builtin() {
		_, err := barrier.Solve(t.Context(), mustBuild(t, p), &barrier.Settings{Inner: &c})
		require.NoError(t, err, p.Name)
	}
	t.Logf("of %d steps, %d%% have no min(beta, R) term, and %d%% are the outer loop's predictor-corrector",
		c.steps, 100*c.undamped/c.steps, 100*c.advised/c.steps)
	assert.Greater(t, 4*c.undamped, c.steps)
	assert.Greater(t, 4*c.advised, c.steps)
}
