package bench_test

import (
	"encoding/xml"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/cutest/bench"
)

func TestTheTableComparesCostsOnProblemsThatAllSolved(t *testing.T) {
	_, records := fixture(t)
	var text strings.Builder
	require.NoError(t, bench.WriteTable(&text, records))
	assert.Equal(t, `solver  runs  solved  unconfirmed  unsolved  failed  iterations  evaluations  seconds
fast    6     2       1            0         3       4.0         6.0          0.5
sure    4     3       0            1         0       8.0         -            2

Costs are geometric means over the problems that every solver solved: 2.
C, fast: crashed: panic: oops
D, fast: unconfirmed: the violation is 1.0e+00 and the KKT error 0.0e+00
E, fast: hung: no answer 5s after the time limit
F, fast: failed: F.SIF: line 9: the file ends before ENDATA
`, text.String())
}

func TestALongListOfFaultsIsCutShort(t *testing.T) {
	_, records := fixture(t)
	var text strings.Builder
	require.NoError(t, bench.WriteTable(&text, slices.Repeat(records[4:5], 23)))
	assert.Equal(t, 20, strings.Count(text.String(), "panic: oops"))
	assert.Contains(t, text.String(), "and 3 more")
}

func TestCSVKeepsNamesAsTextAndNumbersAsNumbers(t *testing.T) {
	_, records := fixture(t)
	records[4].Problem, records[4].Message = "=SUM(A1,A2)", "\x1b[2J"
	var text strings.Builder
	require.NoError(t, bench.WriteCSV(&text, []bench.Record{records[0], records[4]}))
	assert.Equal(t, `problem,solver,class,variables,rows,outcome,status,objective,violation,kkt_error,iterations,evaluations,seconds,message
A,fast,OOR2-AY-4-2,4,2,solved,optimal,-17.5,1e-09,2e-09,2,3,0.25,
"'=SUM(A1,A2)",fast,,9,9,crashed,,,,,,,0,\x1b[2J
`, text.String())
}

func TestProfileShares(t *testing.T) {
	_, records := fixture(t)
	profile, err := bench.NewProfile(records, bench.Iterations)
	require.NoError(t, err)
	// Both solvers ran A to D. On A, sure took 4 times as long; B is a tie; only sure solved C.
	for factor, want := range map[float64][2]float64{1: {0.5, 0.5}, 3.9: {0.5, 0.5}, 4: {0.5, 0.75}, math.Inf(1): {0.5, 0.75}} {
		assert.Equal(t, want, [2]float64{profile.Share("fast", factor), profile.Share("sure", factor)}, factor)
	}

	_, err = bench.NewProfile(records, bench.Evaluations)
	require.ErrorContains(t, err, `"sure" does not report evaluations`)
	_, err = bench.NewProfile(records[1:3], bench.Seconds)
	require.ErrorContains(t, err, "a problem that every solver has run")
}

func TestAProfileIsDrawnAsSVGWithNamesAsText(t *testing.T) {
	profile, err := bench.NewProfile([]bench.Record{
		{Problem: "A", Solver: "<b>&", Outcome: bench.Solved}, {Problem: "A", Solver: "never", Outcome: bench.Unsolved},
	}, bench.Seconds)
	require.NoError(t, err)
	var text strings.Builder
	require.NoError(t, profile.WriteSVG(&text))
	var root struct{ XMLName xml.Name }
	require.NoError(t, xml.Unmarshal([]byte(text.String()), &root))
	assert.Equal(t, xml.Name{Space: "http://www.w3.org/2000/svg", Local: "svg"}, root.XMLName)
	assert.Contains(t, text.String(), "&lt;b&gt;&amp;")
	assert.Contains(t, text.String(), "never")
}
