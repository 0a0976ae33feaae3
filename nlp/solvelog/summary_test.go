package solvelog

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"

	"github.com/interior/interior/nlp"
)

func TestSummaryCountsStepsAndTime(t *testing.T) {
	events := halving(7)
	events[len(events)-2].(*Step).Phase = Restoration
	got, err := json.Marshal(Summarize(solveOf(events...)))
	require.NoError(t, err)
	assert.JSONEq(t, `{
		"solve": "a", "problem": "halving", "status": "optimal", "message": "", "iterations": 7, "objective": 93,
		"violation": 0, "kkt_error": 0, "objective_error": null, "units": "", "calls": 0, "extra": [],
		"sizes": {"variables": 2, "rows": 1, "equalities": 0, "jacobian_nonzeros": 0, "hessian_nonzeros": 0},
		"phases": {"main": 6, "restoration": 1},
		"subproblems": [
			{"index": 1, "through": 1, "phase": "main", "mu": 1, "iterations": 5, "error": 0.03125, "seconds": 0.005},
			{"index": 2, "through": 2, "phase": "main", "mu": 0.5, "iterations": 2, "error": 0.0078125, "seconds": 0.002}],
		"convergence": {"rate": "linear", "ratio": 0.5},
		"seconds": {"total": 0.007, "setup": 0, "evaluation": 0, "factor": 0.00175, "solve": 0, "other": 0.00525},
		"notes": [], "missing_steps": 0, "warnings": []}`, string(got))
}

func TestInterleavedSolvesComeApartAsTheyEnd(t *testing.T) {
	var log strings.Builder
	events := map[string][]Event{"open": halving(9)[:5], "long": halving(8), "short": halving(3), "later": halving(9)[:4]}
	for k := range 20 {
		for _, id := range []string{"open", "long", "short", "later"} {
			if k < len(events[id]) {
				log.WriteString(logText(id, events[id][k]))
			}
		}
	}
	var ids []string
	for _, s := range readSolves(t, log.String()) {
		ids = append(ids, s.ID)
		assert.Equal(t, solveOf(events[s.ID]...).Steps(), s.Steps())
	}
	assert.Equal(t, []string{"short", "long", "open", "later"}, ids)
}

func TestUnfinishedSolveIsSummarizedFromItsLastStep(t *testing.T) {
	s := Summarize(solveOf(halving(9)[:6]...))
	assert.Equal(t, nlp.Status(0), s.Status)
	assert.Equal(t, 3, s.Iterations)
	assert.Equal(t, Number(97), s.Objective)
	assert.True(t, math.IsNaN(float64(s.Violation)))
	require.Len(t, s.Warnings, 1)
	assert.Contains(t, s.Warnings[0], "The end of the solve is not in the log")
}

func TestStepsThatZapsSamplerDropsAreCounted(t *testing.T) {
	var log strings.Builder
	// The production settings, with a tick that the test cannot outlast.
	logTo(zap.New(zapcore.NewSamplerWithOptions(NewJSONCore(&log), time.Hour, 100, 100)), "a", halving(250)...)
	s := Summarize(readSolves(t, log.String())[0])
	assert.Equal(t, 250, s.Iterations)
	assert.Equal(t, 150, s.MissingSteps) // steps 1 to 99 and 199 are kept
	assert.Contains(t, s.String(), "The log lacks 150 of 250 steps")
}

func TestLongSolveKeepsABoundedEvenSample(t *testing.T) {
	for _, n := range []int{sampleSize - 1, sampleSize, 5*sampleSize + 3} {
		s := solveOf(halving(n)...)
		var kept, want []int
		for _, e := range s.Steps() {
			kept = append(kept, e.Iteration)
		}
		for k := range n + 1 {
			if k%kept[1] == 0 || k > n-recentSize {
				want = append(want, k)
			}
		}
		assert.Equal(t, want, kept)
		assert.LessOrEqual(t, len(kept), sampleSize+recentSize)
		assert.GreaterOrEqual(t, len(kept), sampleSize/2)

		sum := Summarize(s)
		assert.Zero(t, sum.MissingSteps)
		assert.LessOrEqual(t, len(sum.Subproblems), maxSubproblems)
		total := 0
		for _, sub := range sum.Subproblems {
			total += sub.Iterations
		}
		assert.Equal(t, n, total)
	}
}

func TestFinalRateOfConvergence(t *testing.T) {
	for _, test := range []struct {
		errors []float64
		rate   Rate
		ratio  float64
	}{
		{[]float64{1, 1e-1, 1e-2, 1e-4, 1e-8}, Superlinear, 1e-4},
		{[]float64{1, 0.5, 1e-2, 5e-3}, Superlinear, 0.02}, // the last step met the floor under mu
		{[]float64{1, 0}, Superlinear, 0},
		{[]float64{1, 0.05, 0.0025, 0.000125}, Linear, 0.05},
		{[]float64{1e9, 32, 16, 8, 4, 2, 1}, Linear, 0.5},
		{[]float64{1, 1, 1, 1}, NoProgress, 1},
	} {
		var steps []*Step
		for k, e := range test.errors {
			steps = append(steps, &Step{Iteration: k, Error: e})
		}
		got := finalConvergence(steps)
		assert.Equal(t, test.rate, got.Rate, test.errors)
		assert.InDelta(t, test.ratio, float64(got.Ratio), 1e-12, test.errors)
	}
}

func TestRateIsNotTakenAcrossMissingSteps(t *testing.T) {
	steps := solveOf(halving(30)...).Steps()
	assert.Equal(t, UnknownRate, finalConvergence(slices.Delete(steps, 10, 30)).Rate)
}

func TestRateIsNotTakenFromStepsShortOfTheEnd(t *testing.T) {
	events := halving(30)
	s := Summarize(solveOf(slices.Delete(events, 20, len(events)-1)...))
	assert.Equal(t, UnknownRate, s.Convergence.Rate)
}

func TestSubproblemHasTheMuOfItsLastStep(t *testing.T) {
	s := Summarize(solveOf(&Subproblem{Index: 1, Mu: 0.1}, &Step{Iteration: 1, Subproblem: 1, Mu: 1e-3}))
	assert.Equal(t, Number(1e-3), s.Subproblems[0].Mu)
}

func TestEndlessTimeLimitCanBeReadBack(t *testing.T) {
	s := readSolves(t, logText("a", &Start{Settings: Settings{TimeLimit: math.MaxInt64}}))[0]
	assert.Equal(t, mostSeconds*time.Second, s.Start.Settings.TimeLimit)
}

func TestSummaryGivesUnitsExtrasAndTheObjectivesError(t *testing.T) {
	log := logText("a",
		&Scaling{ObjectiveScale: 0.01, SmallestVariableUnit: Named{"flow", 1e-3}, LargestVariableUnit: Named{"p", 1e5}},
		&Step{Iteration: 1, Extra: [4]Named{1: {"radius", 8}}},
		&Step{Iteration: 2, Extra: [4]Named{1: {"radius", 0.5}}},
		&Step{Iteration: 3, Extra: [4]Named{1: {"radius", 2}}},
		&End{Iterations: 3, Objective: 17, ObjectiveError: 3e-9})
	text := Summarize(readSolves(t, log)[0]).String()
	assert.Contains(t, text, "variables from 0.001 (flow) to 1e+05 (p); objective 1e+02\n")
	assert.Contains(t, text, "radius: from 0.5 to 8, last 2\n")
	assert.Contains(t, text, "17 (estimated error 3e-09)\n")
	assert.Subset(t, exported(t, log)[1], map[string]string{"extra_1_name": "radius", "extra_1_value": "0.5"})
}
