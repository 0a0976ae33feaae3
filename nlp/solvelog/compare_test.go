package solvelog

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestCompareFindsSettingsTotalsAndTheParting(t *testing.T) {
	b := solveOf(halving(12)...)
	b.Start.Settings.Inner = "filter"
	b.Steps()[2].Objective *= 1 + 1e-12 // rounding
	b.Steps()[4].StepLength = 0.5
	c := Compare(solveOf(halving(9)...), b)

	assert.Equal(t, []Difference{{"inner", "algorithm-a", "filter"}}, c.Settings)
	assert.Subset(t, c.Totals, []Difference{{"status", "optimal", "optimal"}, {"iterations", "9", "12"}, {"time", "9ms", "12ms"}})
	assert.Equal(t, &Parting{Iteration: 4, Agreed: 3, Fields: []Difference{{"step_length", "1", "0.5"}}}, c.Parting)
	assert.Contains(t, c.String(), "The runs part at iteration 4.\n\niteration 4  A    B\nstep_length  1  0.5\n")
}

func TestPartingSaysWhatTheLogsCanShow(t *testing.T) {
	a := solveOf(halving(9)...)
	sampled := solveOf(slices.Delete(halving(9), 4, 7)...) // without steps 2 to 4
	sampled.Steps()[2].Mu = 2
	moved := solveOf(halving(9)...)
	moved.Steps()[0].Objective = 1
	for want, b := range map[string]*Solve{
		"The runs agree in every step that both logs hold.": solveOf(halving(9)...),
		"The runs agree until one ends, after iteration 6.": solveOf(halving(6)...),
		"The runs part in iterations 2 to 5.":               sampled,
		"The runs differ from the start.":                   moved,
	} {
		assert.Equal(t, want, Compare(a, b).Parting.String())
	}
}
