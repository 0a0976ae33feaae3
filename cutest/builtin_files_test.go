package cutest_test

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/cutest"
	"github.com/interior/interior/cutest/sif"
	"github.com/interior/interior/nlp"
)

// fingerprint lists a problem's bounds, its objective at x, and each row's
// distance from its bounds there, which is the same wherever its constant is put.
func fingerprint(t *testing.T, p nlp.Problem, x []float64) (start, numbers []float64) {
	t.Helper()
	d, err := p.Describe()
	require.NoError(t, err)
	evaluator, err := p.NewEvaluator(1)
	require.NoError(t, err)
	c := make([]float64, len(d.RowLower))
	f, err := evaluator.Values(c, x)
	require.NoError(t, err)
	numbers = append(append([]float64{f}, d.Lower...), d.Upper...)
	for i, v := range c {
		numbers = append(numbers, v-d.RowLower[i], v-d.RowUpper[i])
	}
	return d.Start, numbers
}

func TestBuiltinProblemsAgreeWithTheirSIFFiles(t *testing.T) {
	const folder = "../../shared/cutest/sif"
	if _, err := os.Stat(folder); err != nil {
		t.Skip("no SIF files:", err)
	}
	for _, p := range cutest.Builtin() {
		file, err := sif.ReadFile(filepath.Join(folder, p.Name+".SIF"), nil)
		require.NoError(t, err)
		assert.Equal(t, file.Class, p.Class, p.Name)

		d, err := file.Describe()
		require.NoError(t, err)
		x := make([]float64, len(d.Start))
		for j := range x {
			x[j] = 1.5 + math.Sin(float64(j+1))
		}
		wantStart, want := fingerprint(t, file, x)
		start, got := fingerprint(t, mustBuild(t, p), x)
		assert.True(t, floats.EqualApprox(want, got, 1e-9), "%s: %v\nis not %v", p.Name, got, want)
		if p.Name != "HS61" { // which starts where the paper does
			assert.InDeltaSlice(t, wantStart, start, 1e-12, p.Name)
		}
	}
}
