package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// threeSolves holds an optimal, an infeasible and a stalled solve.
const (
	threeSolves  = "../../../nlp/solvelog/testdata/version1.jsonl"
	optimalID    = "407452089612"
	infeasibleID = "5b4f77fd35c6"
)

// solveAndLog solves HS71, and returns the path of its log and the result.
func solveAndLog(t *testing.T, flags ...string) (path string, result map[string]any) {
	path = filepath.Join(t.TempDir(), "my run é.jsonl")
	out := interior(t, append([]string{"solve", "HS71", "--json", "--log", path}, flags...)...)
	return path, decode[map[string]any](t, out.stdout)
}

func TestLogSummaryEqualsTheSolvesOwnResult(t *testing.T) {
	for _, limit := range []string{"0", "3", "100"} {
		path, result := solveAndLog(t, "--max-iter", limit)
		summary := decode[map[string]any](t, interior(t, "log", "summary", path, "--json").stdout)
		assert.Subset(t, summary, map[string]any{
			"status": result["status"], "iterations": result["iterations"], "objective": result["objective"], "missing_steps": 0.0,
		})
		rows := strings.Count(interior(t, "log", "export", path).stdout, "\n")
		assert.Equal(t, result["iterations"], float64(rows-2), "a heading, the start and each step")
	}
}

func TestLogDiagnosePrintsAnObjectForEachSolve(t *testing.T) {
	out := interior(t, "log", "diagnose", "--json", threeSolves)
	assert.Equal(t, exitSuccess, out.code)
	lines := strings.Split(strings.TrimSpace(out.stdout), "\n")
	require.Len(t, lines, 3)
	assert.Contains(t, lines[0], `"findings":[]`)
	assert.Contains(t, lines[1], `"findings":[{"code":"local_infeasibility","message":`)

	text := interior(t, "log", "diagnose", threeSolves, "--solve", infeasibleID).stdout
	assert.Contains(t, text, "rows demand, capacity")
	assert.NotContains(t, text, "HS71")
}

func TestLogReadsStandardInputAndWarnsOfACut(t *testing.T) {
	var stdout, stderr strings.Builder
	stdin := strings.NewReader(contents(t, threeSolves)[:4000])
	code := run(t.Context(), process{[]string{"interior", "log", "summary", "-"}, stdin, &stdout, &stderr, os.Getenv}, Extras{})
	assert.Equal(t, exitSuccess, code)
	assert.Contains(t, stdout.String(), "Status      unknown")
	assert.Contains(t, stderr.String(), "standard input: The log is cut off at line ")
}

func TestLogCompareFindsTheSettingAndTheParting(t *testing.T) {
	a, _ := solveAndLog(t)
	b, _ := solveAndLog(t, "--max-iter", "3")
	c := decode[struct {
		Settings []struct{ Key, B string }
		Parting  struct{ Iteration int }
	}](t, interior(t, "log", "compare", a, b, "--json").stdout)
	assert.Equal(t, []struct{ Key, B string }{{"max_iterations", "3"}}, c.Settings)
	assert.Equal(t, 4, c.Parting.Iteration)

	out := interior(t, "log", "compare", threeSolves, threeSolves, "--solve-a", optimalID, "--solve-b", infeasibleID)
	assert.Contains(t, out.stdout, "The runs differ from the start.")
}

func TestLogCompareShowsEverySettingThatSteersASolve(t *testing.T) {
	plain, _ := solveAndLog(t)
	check := func(flag, key, value string) {
		other, _ := solveAndLog(t, flag, value)
		c := decode[struct{ Settings []struct{ Key, B string } }](t, interior(t, "log", "compare", plain, other, "--json").stdout)
		assert.Equal(t, []struct{ Key, B string }{{key, value}}, c.Settings)
	}
	check("--mu-init", "initial_mu", "0.5")
	check("--acceptable-tol", "acceptable_tolerance", "0.01")
	for _, s := range safeguards() {
		check("--without", "without", s.name)
	}
}

func TestLogExportAsJSON(t *testing.T) {
	out := interior(t, "log", "export", threeSolves, "--json", "--solve", optimalID)
	lines := strings.Split(strings.TrimSpace(out.stdout), "\n")
	require.Len(t, lines, 9)
	assert.Equal(t, 8.0, decode[map[string]any](t, lines[8])["iteration"])
}

func TestLogReportWritesAPageOrLeavesTheOldOne(t *testing.T) {
	page := fileWith(t, "report.html", "old")
	interior(t, "log", "report", threeSolves, "absent.jsonl", "-o", page).refused(t, "absent.jsonl")
	interior(t, "log", "report", threeSolves, "-o", page, "--max-solves", "0").refused(t, "must be positive")
	assert.Equal(t, "old", contents(t, page))

	path, _ := solveAndLog(t)
	out := interior(t, "log", "report", threeSolves, path, "-o", page, "--json")
	assert.Len(t, decode[struct{ Solves []any }](t, out.stdout).Solves, 4)
	assert.Contains(t, contents(t, page), "<h2>4 solves</h2>")

	interior(t, "log", "report", path, "-o", path).refused(t, "would overwrite the input")
}

func TestLogRefusesBadInput(t *testing.T) {
	newer := fileWith(t, "new.jsonl", `{"interior":{"version":2,"solve":"a"}}`)
	for words, args := range map[string][]string{
		"needs a command":                  {},
		`unknown command "summarise"`:      {"summarise", threeSolves},
		"usage: interior log compare":      {"compare", threeSolves},
		"absent.jsonl":                     {"summary", "absent.jsonl"},
		"standard input: the log holds no": {"summary", "-"},
		"new.jsonl: line 1: the log was written by a newer release": {"export", newer},
		"raise it with --max-line":                                  {"diagnose", threeSolves, "--max-line", "100"},
		"must be positive":                                          {"diagnose", threeSolves, "--max-line", "0"},
		`no solve with the id "x"`:                                  {"summary", threeSolves, "--solve", "x"},
		"choose one with --solve-a":                                 {"compare", threeSolves, threeSolves},
		`unknown status "fine"`:                                     {"list", threeSolves, "--status", "fine"},
		"must be key=value":                                         {"overview", threeSolves, "--field", "request"},
		"must be a time such as":                                    {"list", threeSolves, "--since", "noon"},
		"must be began, steps or seconds":                           {"list", threeSolves, "--sort", "size"},
		"-o REPORT.html":                                            {"report", threeSolves},
	} {
		out := interior(t, append([]string{"log"}, args...)...)
		out.refused(t, words)
		assert.Empty(t, out.stdout, words)
	}
}
