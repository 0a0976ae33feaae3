package solvelog

import (
	"strings"
	"testing"
	"unicode"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.uber.org/zap"

	"github.com/interior/interior/nlp"
)

func tableText(steps bool, events ...Event) string {
	var out strings.Builder
	logger := zap.New(NewTableCore(&out, steps))
	logger.Info("not ours", zap.Int("n", 1))
	logTo(logger, "a", events...)
	return out.String()
}

func TestTableHasIpoptsColumnsAndNoOtherLineBeginsWithADigit(t *testing.T) {
	text := tableText(true,
		&Start{Problem: "3PK\n1"},
		&Step{Objective: 16, Violation: 12, Stationarity: 0.5, Mu: 0.1},
		&Notice{Message: "restoration\n2"},
		&Step{
			Iteration: 1, Phase: Restoration, Objective: -17, Violation: 0.75, Stationarity: 2, Mu: 1e-3,
			StepNorm: 3, Shift: 100, DualStepLength: 1, StepLength: 0.25, Backtracks: 2,
		},
		&End{Message: strings.Repeat("12345 ", 50)})
	var rows [][]string
	for line := range strings.Lines(text) {
		if fields := strings.Fields(line); len(fields) > 0 && unicode.IsDigit(rune(fields[0][0])) {
			rows = append(rows, fields)
		}
	}
	assert.Equal(t, [][]string{
		{"0", "1.6000000e+01", "1.20e+01", "5.00e-01", "-1.0", "0.00e+00", "-", "0.00e+00", "0.00e+00", "0"},
		{"1r", "-1.7000000e+01", "7.50e-01", "2.00e+00", "-3.0", "3.00e+00", "2.0", "1.00e+00", "2.50e-01", "3"},
	}, rows)
}

func TestTableWithoutStepsKeepsTheSummary(t *testing.T) {
	text := tableText(false, halving(8)...)
	assert.NotContains(t, text, "iter ")
	assert.Contains(t, text, "Status      optimal\n")
	assert.Contains(t, text, "Objective   92\n")
	assert.Contains(t, text, "Time        8ms (setup 0%, evaluation 0%, factoring 25%, solving 0%, other 75%)\n")
}

func TestNamesCannotSteerATerminal(t *testing.T) {
	const name = "é\x1b[2J\u009b\u202e\r"
	events := []Event{
		&Start{Problem: name, Settings: Settings{Inner: name}},
		&Step{Iteration: 1, Phase: name, Violation: 1},
		&Notice{Message: name},
		&End{Status: nlp.Infeasible, Message: name, Iterations: 1, ViolatedRows: []Named{{name, 1}}},
	}
	s := solveOf(events...)
	for _, text := range []string{
		tableText(true, events...), Summarize(s).String(), Diagnose(s).String(), Compare(s, solveOf(halving(2)...)).String(),
	} {
		require.Contains(t, text, `é\x1b[2J\u009b\u202e\r`)
		assert.False(t, strings.ContainsAny(text, "\x1b\u009b\u202e\r"), text)
	}
}

func TestRowsCorePrintsHeadingsAndRowsAlone(t *testing.T) {
	var out strings.Builder
	events := append([]Event{&Notice{Message: "restoration"}, &Mismatch{}}, halving(30)...)
	logTo(zap.New(NewRowsCore(&out)), "a", events...)
	assert.Equal(t, 31+2, strings.Count(out.String(), "\n"))
	for line := range strings.Lines(out.String()) {
		assert.Regexp(t, `^(iter| +\d+)( +\S+){9}\n$`, line)
	}
}

func TestTableEndsAFailureWithItsFirstFinding(t *testing.T) {
	assert.Contains(t, tableText(false, jammed()...), "\nFinding     The iterates jam against bounds")
	assert.NotContains(t, tableText(false, halving(40)...), "Finding")
}
