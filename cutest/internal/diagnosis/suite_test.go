package diagnosis

import (
	"encoding/csv"
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/cutest/sif"
	"github.com/interior/interior/nlp"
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

// shareWithFindings diagnoses the problems that match a pattern, and returns how
// many of the solves that count get a finding.
func shareWithFindings(t *testing.T, pattern string, counts func(nlp.Status, int) bool) float64 {
	matches := regexp.MustCompile(pattern).MatchString
	var counted, explained int
	for _, name := range smallSuite(t) {
		if !matches(name) {
			continue
		}
		p, err := sif.ReadFile(filepath.Join(collection, "sif", name+".SIF"), nil)
		if err != nil {
			t.Log(err) // a few call Fortran
			continue
		}
		d := diagnose(t, p, barrier.Settings{TimeLimit: 10 * time.Second, Threads: 1})
		if !counts(d.Status, d.Iterations) {
			continue
		}
		if counted++; len(d.Findings) > 0 {
			explained++
			t.Log(name, d.Status, d.Findings[0].Code)
		}
	}
	t.Logf("%d of %d get a finding", explained, counted)
	require.Positive(t, counted)
	return float64(explained) / float64(counted)
}

func TestQuickSolvesRarelyGetAFinding(t *testing.T) {
	quick := func(status nlp.Status, iterations int) bool { return status == nlp.Optimal && iterations < 30 }
	assert.LessOrEqual(t, shareWithFindings(t, `^HS\d+$`, quick), 0.1)
}

func TestFailedSolvesMostlyGetAFinding(t *testing.T) {
	if !*wholeSuite {
		t.Skip("needs -small")
	}
	failed := func(status nlp.Status, _ int) bool { return !status.Solved() }
	assert.GreaterOrEqual(t, shareWithFindings(t, ".", failed), 0.8)
}
