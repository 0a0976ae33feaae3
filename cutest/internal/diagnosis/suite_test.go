package diagnosis

import (
	"encoding/csv"
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/cutest/sif"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

const collection = "../../../../shared/cutest"

var wholeSuite = flag.Bool("small", false, "diagnose the whole small suite, which takes minutes")

// smallSuite returns the names of the CUTEst problems with n + m <= 1000.
func smallSuite(t *testing.T) []string {
	file, err := os.Open(filepath.Join(collection, "reference.tsv"))
	if err != nil {
		t.Skip("needs the CUTEst collection in ../shared")
	}
	defer file.Close()
	table := csv.NewReader(file)
	table.Comma = '\t'
	rows, err := table.ReadAll()
	require.NoError(t, err)
	var names []string
	for _, row := range rows {
		if row[1] == "small" {
			names = append(names, row[0])
		}
	}
	return names
}

// diagnoseSuite diagnoses the problems that match a pattern, on all cores, and
// returns the diagnoses of the solves that count.
func diagnoseSuite(t *testing.T, pattern string, counts func(solvelog.Diagnosis) bool) []solvelog.Diagnosis {
	matches := regexp.MustCompile(pattern).MatchString
	names := slices.DeleteFunc(smallSuite(t), func(name string) bool { return !matches(name) })
	all := make([]solvelog.Diagnosis, len(names))
	t.Run("solve", func(t *testing.T) {
		for k, name := range names {
			t.Run(name, func(t *testing.T) {
				t.Parallel()
				p, err := sif.ReadFile(filepath.Join(collection, "sif", name+".SIF"), nil)
				require.NoError(t, err)
				all[k] = diagnose(t, p, barrier.Settings{TimeLimit: 10 * time.Second, Threads: 1})
			})
		}
	})
	all = slices.DeleteFunc(all, func(d solvelog.Diagnosis) bool { return !counts(d) })
	require.NotEmpty(t, all)
	return all
}

// share returns the share of the diagnoses that have a finding which passes.
func share(t *testing.T, all []solvelog.Diagnosis, what string, passes func(nlp.Status, solvelog.Finding) bool) float64 {
	var with, without []string
	for _, d := range all {
		if slices.ContainsFunc(d.Findings, func(f solvelog.Finding) bool { return passes(d.Status, f) }) {
			with = append(with, d.Problem)
		} else {
			without = append(without, d.Problem)
		}
	}
	t.Logf("%d of %d get %s", len(with), len(all), what)
	t.Logf("with: %v; without: %v", with, without)
	return float64(len(with)) / float64(len(all))
}

// otherCause reports whether f names a cause that the status does not.
func otherCause(status nlp.Status, f solvelog.Finding) bool {
	return f.Code != map[nlp.Status]solvelog.Code{
		nlp.Infeasible: solvelog.LocalInfeasibility, nlp.Unbounded: solvelog.Divergence,
		nlp.EvaluationError: solvelog.EvaluationErrors, nlp.TimeLimit: solvelog.CostlySteps,
	}[status]
}

// beyondStatus also passes a finding that says where in the model the status arises.
func beyondStatus(status nlp.Status, f solvelog.Finding) bool {
	return otherCause(status, f) || len(f.Evidence.Variables)+len(f.Evidence.Rows) > 0
}

func TestQuickSolvesRarelyGetAFinding(t *testing.T) {
	quick := diagnoseSuite(t, `^HS\d+$`, func(d solvelog.Diagnosis) bool { return d.Status.Solved() && d.Iterations < 30 })
	assert.LessOrEqual(t, share(t, quick, "a finding", func(nlp.Status, solvelog.Finding) bool { return true }), 0.1)
}

func TestFailedSolvesMostlyGetAFinding(t *testing.T) {
	if !*wholeSuite {
		t.Skip("needs -small")
	}
	failed := diagnoseSuite(t, ".", func(d solvelog.Diagnosis) bool { return !d.Status.Solved() })
	assert.GreaterOrEqual(t, share(t, failed, "a finding beyond the status", beyondStatus), 0.8)
	share(t, failed, "a cause other than the status's own", otherCause)
}
