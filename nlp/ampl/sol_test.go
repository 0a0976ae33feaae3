package ampl_test

import (
	"fmt"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/ampl"
)

// linearFile has the objective x0, the row x0 + x1 >= 1, x0 >= 0 and x1 <= 0.5.
func linearFile(t *testing.T, firstLine string, sense int, segments string) *ampl.File {
	f, err := ampl.Parse(fmt.Appendf(nil, "%s\n 2 1 1 0 0\n 0 0\n 0 0\n 0 0 0\n 0 0 0 1\n 0 0 0 0 0\n 2 1\n 0 0\n 0 0 0 0 0\n"+
		"%sC0\nn0\nO0 %d\nn0\nx1\n0 7\nr\n2 1\nb\n2 0\n1 0.5\nk1\n1\nJ0 2\n0 1\n1 1\nG0 1\n0 1\n", firstLine, segments, sense), nil)
	require.NoError(t, err)
	return f
}

func somePoint() nlp.Point {
	return nlp.Point{X: []float64{0.1, -1e-300}, Y: []float64{-2}, ZLower: []float64{3, 0}, ZUpper: []float64{0, 4}}
}

func solText(t *testing.T, f *ampl.File, status nlp.Status) string {
	var text strings.Builder
	require.NoError(t, f.WriteSolution(&text, &nlp.Result{Status: status, Message: "Two\n\nlines.", Point: somePoint()}))
	return text.String()
}

func TestSolutionHasAMPLsSigns(t *testing.T) {
	const layout = "interior: Two lines.\nOptimal Solution Found\n\nOptions\n3\n1\n1\n0\n1\n1\n2\n2\n%d\n0.1\n-1e-300\nobjno 0 0\n" +
		"suffix 4 1 13 0 0\nipopt_zU_out\n1 %d\nsuffix 4 1 13 0 0\nipopt_zL_out\n0 %d\n"
	assert.Equal(t, fmt.Sprintf(layout, 2, -4, 3), solText(t, linearFile(t, "g3 1 1 0", 0, ""), nlp.Optimal))
	assert.Equal(t, fmt.Sprintf(layout, -2, 4, -3), solText(t, linearFile(t, "g3 1 1 0", 1, ""), nlp.Optimal))
}

func TestSolutionEchoesTheFirstLine(t *testing.T) {
	for firstLine, want := range map[string]string{
		"g4 0 1 0 2":   "4 0 1 0 2 1 1 2 2",
		"g3 1 3 0 0.5": "5 1 3 0 1 1 2 2 0.5",
		"g0":           "3 1 1 0 1 1 2 2",
	} {
		text := solText(t, linearFile(t, firstLine, 0, ""), nlp.Optimal)
		assert.Contains(t, strings.ReplaceAll(text, "\n", " "), "Options "+want+" 2 0.1 ")
	}
}

func TestEachStatusHasItsResultCode(t *testing.T) {
	f := linearFile(t, "g3 1 1 0", 0, "")
	for status, code := range map[nlp.Status]int{
		nlp.Optimal: 0, nlp.Acceptable: 1, nlp.Infeasible: 200, nlp.Unbounded: 300, nlp.IterationLimit: 400,
		nlp.TimeLimit: 401, nlp.Canceled: 403, nlp.Stalled: 500, nlp.EvaluationError: 550, 0: 500,
	} {
		assert.Contains(t, solText(t, f, status), fmt.Sprintf("\nobjno 0 %d\n", code))
	}
}

func TestResultOfAnotherProblemIsRefused(t *testing.T) {
	err := linearFile(t, "g3 1 1 0", 0, "").WriteSolution(io.Discard, &nlp.Result{})
	require.EqualError(t, err, "the result does not fit a problem of 2 variables and 1 rows")
}

func TestWarmStartUndoesAMPLsSigns(t *testing.T) {
	want := somePoint()
	want.X = []float64{7, 0}
	for sense, s := range []int{1, -1} {
		segments := fmt.Sprintf("S4 1 ipopt_zL_in\n0 %d\nS4 1 ipopt_zU_in\n1 %d\nd1\n0 %d\n", 3*s, -4*s, 2*s)
		got, err := linearFile(t, "g3 1 1 0", sense, segments).WarmStart()
		require.NoError(t, err)
		assert.Equal(t, want, *got)

		got, err = linearFile(t, "g3 1 1 0", sense, "").WarmStart()
		require.NoError(t, err)
		assert.Equal(t, nlp.Point{X: want.X, Y: []float64{0}, ZLower: []float64{1, 0}, ZUpper: []float64{0, 1}}, *got)

		got, err = linearFile(t, "g3 1 1 0", sense, fmt.Sprintf("d1\n0 %d\n", 2*s)).SentPoint()
		require.NoError(t, err)
		assert.Equal(t, nlp.Point{X: want.X, Y: want.Y}, *got)
	}
}

func TestScalingFactorsDefaultTo1(t *testing.T) {
	objective, variables, rows := linearFile(t, "g3 1 1 0", 0, "S4 1 scaling_factor\n1 0.5\nS2 1 scaling_factor\n0 8\n").Scaling()
	assert.Equal(t, 8.0, objective)
	assert.Equal(t, []float64{1, 0.5}, variables)
	assert.Nil(t, rows)
}

func BenchmarkWriteSolution(b *testing.B) {
	const n = 100_000
	values := make([]float64, n)
	for i := range values {
		values[i] = math.Sin(float64(i))
	}
	var text strings.Builder
	fmt.Fprintf(&text, "g\n%d %[1]d 0\n0 0\n0 0\n0 0\n0 0\n0 0\n0 0\n0 0\n0 0 0\n", n)
	for i := range n {
		fmt.Fprintf(&text, "C%d\nv%[1]d\n", i)
	}
	fmt.Fprintf(&text, "r\n%sb\n%[1]s", strings.Repeat("3\n", n))
	f, err := ampl.Parse([]byte(text.String()), nil)
	require.NoError(b, err)
	result := nlp.Result{Point: nlp.Point{X: values, Y: values, ZLower: values, ZUpper: make([]float64, n)}}
	for b.Loop() {
		require.NoError(b, f.WriteSolution(io.Discard, &result))
	}
}
