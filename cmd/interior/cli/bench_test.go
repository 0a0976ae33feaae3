package cli

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/cutest/bench"
)

const benchFolder = "../../../cutest/sif/testdata"

func benchRecords(t *testing.T, args ...string) (stdout string, records []bench.Record) {
	t.Helper()
	results := filepath.Join(t.TempDir(), "results.jsonl")
	out := interior(t, append([]string{"bench"}, append(args, "--results", results)...)...)
	require.Equal(t, exitSuccess, out.code, out.stderr)
	records, err := bench.ReadFile(results)
	require.NoError(t, err)
	records, err = bench.Merge(records)
	require.NoError(t, err)
	return out.stdout, records
}

func TestBenchComparesConfigurations(t *testing.T) {
	dir := t.TempDir()
	csv, svg := filepath.Join(dir, "runs.csv"), filepath.Join(dir, "profile.svg")
	table, records := benchRecords(t, "paper", "--name", "^HS[67]$", "--inner", "algorithm-a",
		"--config", "name=hasty max-iter=1", "--config", "kkt=dense", "--csv", csv, "--profile", svg)
	require.Len(t, records, 6)
	assert.Regexp(t, `(?m)^algorithm-a +2 +2 .*\nhasty +2 +0 .*\nkkt=dense +2 +2 `, table)
	assert.Equal(t, "iteration_limit", records[1].Status)

	assert.Equal(t, 7, strings.Count(contents(t, csv), "\n"))
	assert.Contains(t, contents(t, svg), "by iterations, on 2 problems")
}

func TestBenchRunsAPeer(t *testing.T) {
	_, records := benchRecords(t, "../../../cutest/testdata/line.nl", "--peer", binary(t), "--peer-option", "tol=1e-9")
	require.Len(t, records, 2)
	assert.Equal(t, "interior (peer)", records[1].Solver)
	assert.Equal(t, bench.Solved, records[1].Outcome)
	assert.Positive(t, records[1].Iterations)
}

func TestBenchPicksFilesByClassAndSetsTheirParameters(t *testing.T) {
	_, records := benchRecords(t, benchFolder, "--class", "^L", "--param", "N=6")
	require.Len(t, records, 1)
	assert.Equal(t, bench.Solved, records[0].Outcome)
	assert.Equal(t, 14, records[0].Variables)
	assert.Equal(t, "param=N=6 time-limit=1m0s", records[0].Setup)
}

func TestBenchShardsMergeIntoTheWhole(t *testing.T) {
	dir := t.TempDir()
	parts := []string{filepath.Join(dir, "1.jsonl"), filepath.Join(dir, "2.jsonl")}
	for i, shard := range []string{"1/2", "2/2"} {
		out := interior(t, "bench", "HS6", "HS7", "HS8", "--shard", shard, "--results", parts[i])
		require.Equal(t, exitSuccess, out.code, out.stderr)
	}
	table, records := benchRecords(t, "merge", parts[0], parts[1])
	assert.Len(t, records, 3)
	assert.Regexp(t, `interior +3 +3 `, table)

	interior(t, "bench", "merge", fileWith(t, "empty.jsonl", "")).refused(t, "hold no results")
	out := interior(t, "bench", "merge", parts[0], parts[1], "--results", parts[0])
	assert.Equal(t, exitBadInput, out.code, "an output never overwrites an input")
}

func TestBenchRefusesBadInputBeforeAnyRun(t *testing.T) {
	for want, args := range map[string][]string{
		"neither a file nor":           {"HS0"},
		"no problem fits":              {"--name", "^X"},
		"I from 1 to N":                {"--shard", "0/2"},
		`"newton" is not one of`:       {"--inner", "newton"},
		`"dense" is not FLAG=VALUE`:    {"--config", "dense"},
		"a peer solves only .nl files": {"--peer", "ipopt"},
		"--peer: ":                     {"../../../cutest/testdata", "--peer", filepath.Join(t.TempDir(), "absent")},
		"needs a --peer":               {"--peer-option", "tol=1"},
		"have no parameters":           {"--param", "N=1"},
		`two problems are named "HS6"`: {"paper", "HS6"},
	} {
		interior(t, append([]string{"bench"}, args...)...).refused(t, want)
	}
}

func TestProgressIsRedrawnOnATerminalAndSparseInALog(t *testing.T) {
	var screen, log strings.Builder
	onScreen, inLog := newProgressBar(&screen), newProgressBar(&log)
	onScreen.terminal = true
	for done := range 101 {
		onScreen.show(done, 100)
		inLog.show(done, 100)
	}
	assert.Contains(t, screen.String(), "\r[###############               ] 50/100 runs")
	assert.NotContains(t, screen.String(), "\n")
	assert.Equal(t, 10, strings.Count(log.String(), "\n"))
}
