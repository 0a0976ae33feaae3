package solvelog

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/nlp"
)

// Faults of a model are tested on real solves in cutest/internal/diagnosis. These
// tests are of the symptoms that a solve's path shows, and so on fixed steps.

func TestEachSymptomGetsItsFindingAndItsPlace(t *testing.T) {
	for code, show := range map[Code]func(e *Step, k float64){
		Jamming:            func(e *Step, _ float64) { e.MaxStepLength, e.Blocking = 1e-3, "here" },
		GrowingMultipliers: func(e *Step, k float64) { e.YNorm = math.Pow(1.1, k) },
		RunawayPenalty:     func(e *Step, _ float64) { e.Penalty, e.Backtracks, e.WorstRow = 1e6, 3, "here" },
		RoughFunctions:     func(e *Step, _ float64) { e.Backtracks, e.StepLength = 40, 1e-12 },
		PrecisionLimit:     func(e *Step, _ float64) { e.StepNorm = 1e-16 },
		NegativeCurvature:  func(e *Step, _ float64) { e.CurvatureShift = 2 },
		RejectedSteps:      func(e *Step, _ float64) { e.Backtracks = 2 },
		SlowConvergence:    func(e *Step, k float64) { e.Error = math.Pow(0.9, k) },
		SlowProgress:       func(e *Step, _ float64) { e.StepNorm = 1e-3 },
	} {
		var events []Event
		for k := range 121 {
			e := &Step{Iteration: k, Phase: Main, StepLength: 1, MaxStepLength: 1, StepNorm: 1, XNorm: 1, Error: 1, WorstVariable: "here"}
			show(e, float64(k))
			events = append(events, e)
		}
		end := &End{Status: nlp.IterationLimit, Iterations: 120, LargestMultipliers: []Named{{"here", 1e5}, {"harmless", 1}}}
		findings := Diagnose(solveOf(append(events, end)...)).Findings
		require.NotEmpty(t, findings, code)
		assert.Equal(t, code, findings[0].Code)
		assert.Equal(t, []string{"here"}, slices.Concat(findings[0].Evidence.Variables, findings[0].Evidence.Rows), code)
	}
}

// codes diagnoses 90 steps, of which those from first to last were cut short.
func codes(status nlp.Status, first, last int, more ...Event) []Code {
	var events []Event
	for k := range 91 {
		e := &Step{Iteration: k, Phase: Main, StepLength: 1, MaxStepLength: 1, Error: 1}
		if first <= k && k <= last {
			e.Backtracks, e.StepLength = 2, 0.25
		}
		events = append(events, e)
	}
	events = append(append(events, more...), &End{Status: status, Iterations: 90, ViolatedRows: []Named{{"c", 1}}})
	var found []Code
	for _, f := range Diagnose(solveOf(events...)).Findings {
		found = append(found, f.Code)
	}
	return found
}

func TestSymptomCountsIfItLastsOrEndsAFailedAttempt(t *testing.T) {
	rejected := []Code{RejectedSteps}
	assert.Equal(t, rejected, codes(nlp.Optimal, 1, 30), "a third of the steps")
	assert.Empty(t, codes(nlp.Optimal, 1, 29))

	assert.Equal(t, rejected, codes(nlp.Stalled, 81, 90), "half of a failure's end")
	assert.Empty(t, codes(nlp.Stalled, 82, 90))
	assert.Empty(t, codes(nlp.Optimal, 81, 90))

	assert.Equal(t, rejected, codes(nlp.Optimal, 31, 40, &Notice{Iteration: 40, Kind: Retry}), "the end of an earlier attempt")
}

func TestSymptomsOfAHopelessProblemAreLeftOut(t *testing.T) {
	assert.Equal(t, []Code{LocalInfeasibility}, codes(nlp.Infeasible, 1, 90))
	assert.Equal(t, []Code{SuspectDerivatives}, codes(nlp.Stalled, 1, 90, &Mismatch{}))
}

func TestDerivativeThatVanishesAtOnePointIsNoBadScaling(t *testing.T) {
	wide := &Scaling{LargestRow: Named{"a", 1e3}, SmallestRow: Named{"b", 1e-9}}
	narrow := &Scaling{LargestRow: Named{"a", 1e3}, SmallestRow: Named{"b", 1}}
	assert.Empty(t, codes(nlp.Optimal, 0, 0, wide, narrow))
	assert.Empty(t, codes(nlp.Optimal, 0, 0, narrow, wide))
	assert.Equal(t, []Code{BadScaling}, codes(nlp.Optimal, 0, 0, wide, wide))
}

func TestFunctionsOfALinearProgramAreNeverBlamed(t *testing.T) {
	events := []Event{&Start{Quadratic: true}}
	for k := range 41 {
		events = append(events, &Step{Iteration: k, Phase: Main, Backtracks: 40, StepLength: 1e-12, StepNorm: 1, Error: 1})
	}
	text := Diagnose(solveOf(append(events, &End{Status: nlp.Stalled, Iterations: 40})...)).String()
	assert.Contains(t, text, "lost in rounding")
	assert.NotRegexp(t, "bend|kink|abs", text)
}

func TestSpreadThatTheUnitsTakeOutIsNoBadScaling(t *testing.T) {
	e := &Scaling{LargestVariable: Named{"moles", 1e6}, SmallestVariable: Named{"pascals", 1e-6}}
	assert.Equal(t, []Code{BadScaling}, codes(nlp.Stalled, 0, 0, e))
	e.SmallestVariableUnit, e.LargestVariableUnit = Named{"moles", 1e-6}, Named{"pascals", 1e6}
	assert.Empty(t, codes(nlp.Stalled, 0, 0, e))
}
