package cutest_test

import (
	"encoding/csv"
	"os"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/cutest"
	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/nlp"
)

func paperRun(t *testing.T, p cutest.Problem, method eqsolver.Method) *nlp.Result {
	t.Helper()
	result, err := barrier.Solve(t.Context(), mustBuild(t, p), &barrier.Settings{Inner: method, Tolerance: 1e-6, MaxIterations: 1000})
	require.NoError(t, err, p.Name)
	return result
}

func TestThePublishedAlgorithmSolvesAllOfThePapersProblems(t *testing.T) {
	require.Len(t, cutest.Paper(), 22)
	for _, p := range cutest.Paper() {
		result := paperRun(t, p, eqsolver.AlgorithmAPaper{})
		assert.Equal(t, nlp.Optimal, result.Status, p.Name)
		assert.InDelta(t, p.Optimum, result.Objective, 1e-5, p.Name)
	}
}

func TestThePapersRunAgreesWithAnIndependentOne(t *testing.T) {
	file, err := os.Open("../../shared/hs22.tsv")
	if err != nil {
		t.Skip("no reference table:", err)
	}
	defer func() { assert.NoError(t, file.Close()) }()
	reader := csv.NewReader(file)
	reader.Comma = '\t'
	table, err := reader.ReadAll()
	require.NoError(t, err)
	number := func(text string) float64 {
		v, err := strconv.ParseFloat(text, 64)
		require.NoError(t, err)
		return v
	}

	// Each method's iterations are in this column, and its objective in the next.
	for column, method := range map[int]eqsolver.Method{3: eqsolver.AlgorithmAPaper{}, 6: eqsolver.ModifiedNewton{}} {
		for _, row := range table[1:] {
			p, found := cutest.Lookup(row[0])
			require.True(t, found, row[0])
			result := paperRun(t, p, method)
			assert.InDelta(t, number(row[column+1]), result.Objective, 1e-5, "%s by %T", p.Name, method)
			assert.InDelta(t, number(row[column]), result.Iterations, 2, "%s by %T", p.Name, method)
		}
	}
}
