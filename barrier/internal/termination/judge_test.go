package termination_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/barrier/internal/iterate"
	"github.com/interior/interior/barrier/internal/sample"
	"github.com/interior/interior/barrier/internal/termination"
	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/nlp"
)

func judgeAt(t *testing.T, point *nlp.Point) *termination.Judge {
	it := iterate.New(sample.Wedge())
	require.NoError(t, it.MoveTo(point.X))
	require.NoError(t, it.AdoptMultipliers(point, 1e-12))
	j := termination.NewJudge(it, termination.Rules{
		Criteria: termination.Criteria{Tolerance: 1e-8, AcceptableTolerance: 1e-6}, MaxIterations: 10, Main: true, Restoration: true,
	})
	j.BeginAttempt(false, false, 0)
	j.Restart()
	return j
}

func TestASolutionIsOptimalHoweverTheInnerSolverEnded(t *testing.T) {
	for _, ended := range []error{nil, eqsolver.ErrStalled, termination.ErrInterrupted} {
		_, err := judgeAt(t, sample.Solution()).AfterSubproblem(ended, true)
		assert.Equal(t, termination.Verdict{Status: nlp.Optimal}, err)
	}
}

func TestAStuckSolveRestoresOrLowersMuBeforeItStalls(t *testing.T) {
	decision, err := judgeAt(t, &nlp.Point{X: []float64{3, 3}}).AfterSubproblem(eqsolver.ErrStalled, false)
	require.NoError(t, err)
	assert.Equal(t, termination.Restore, decision)

	feasible := judgeAt(t, &nlp.Point{X: []float64{0.5, 0.5}})
	decision, err = feasible.AfterSubproblem(eqsolver.ErrStalled, false)
	require.NoError(t, err)
	assert.Equal(t, termination.LowerMu, decision)
	_, err = feasible.AfterSubproblem(eqsolver.ErrStalled, true)
	v, _ := termination.Of(err)
	assert.Equal(t, nlp.Stalled, v.Status)
}
