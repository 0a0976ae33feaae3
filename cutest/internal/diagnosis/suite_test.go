package diagnosis

import (
	"encoding/csv"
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
	"github.com/interior/interior/nlp/solvelog"
)

const collection = "../../../../shared/cutest"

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

func TestQuickSolvesRarelyGetAFinding(t *testing.T) {
	quick := diagnoseSuite(t, `^HS\d+$`, func(d solvelog.Diagnosis) bool { return d.Status.Solved() && d.Iterations < 30 })
	var with []string
	for _, d := range quick {
		if len(d.Findings) > 0 {
			with = append(with, d.Problem+" "+string(d.Findings[0].Code))
		}
	}
	t.Logf("%d of %d get a finding: %v", len(with), len(quick), with)
	assert.LessOrEqual(t, 10*len(with), len(quick))
}
