package cutest_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/cutest"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/cholesky"
	"github.com/interior/interior/linalg/dense"
	"github.com/interior/interior/linalg/sparse"
	"github.com/interior/interior/nlp"
)

func mustBuild(tb testing.TB, p cutest.Problem) nlp.Problem {
	tb.Helper()
	built, err := p.Build()
	require.NoError(tb, err, p.Name)
	return built
}

// distanceFromOptimum is relative, except near 0.
func distanceFromOptimum(p cutest.Problem, result *nlp.Result) float64 {
	return math.Abs(result.Objective-p.Optimum) / max(1, math.Abs(p.Optimum))
}

func TestLookupTakesAnyLetterCase(t *testing.T) {
	p, found := cutest.Lookup("hs71")
	require.True(t, found)
	assert.Equal(t, "HS71", p.Name)
	_, found = cutest.Lookup("HS710")
	assert.False(t, found)
}

func TestBuiltinProblemsReachTheirOptimaOnEveryBackend(t *testing.T) {
	for _, backend := range []linalg.Backend{dense.Backend{}, cholesky.Backend{}, sparse.Backend{}} {
		var elsewhere []string // Rounding may decide which local optimum is found.
		for _, p := range cutest.Builtin() {
			result, err := barrier.Solve(t.Context(), mustBuild(t, p), &barrier.Settings{KKT: backend})
			require.NoError(t, err, "%s on %s", p.Name, backend.Name())
			assert.Equal(t, nlp.Optimal, result.Status, "%s on %s", p.Name, backend.Name())
			if distance := distanceFromOptimum(p, result); distance > 1e-2 {
				elsewhere = append(elsewhere, p.Name)
			} else {
				assert.Less(t, distance, 1e-6, "%s on %s", p.Name, backend.Name())
			}
		}
		assert.LessOrEqual(t, len(elsewhere), 2, "%v on %s", elsewhere, backend.Name())
	}
}

func TestBuiltinProblemsRaiseNoFalseAlarmOverTheirDerivatives(t *testing.T) {
	for _, p := range cutest.Builtin() {
		report, err := nlp.CheckDerivatives(t.Context(), mustBuild(t, p), nil)
		require.NoError(t, err, p.Name)
		assert.Empty(t, report.Mismatches, p.Name)
	}
}

// valuesAlone hides p's derivatives and their patterns, and fails the test if p
// is evaluated outside its bounds.
func valuesAlone(t *testing.T, p nlp.Problem) *nlp.Funcs {
	t.Helper()
	d, err := p.Describe()
	require.NoError(t, err)
	evaluator, err := p.NewEvaluator(1)
	require.NoError(t, err)
	plain := &nlp.Funcs{Start: d.Start, Lower: d.Lower, Upper: d.Upper, Values: func(c, x []float64) (float64, error) {
		for j, v := range x {
			if v < d.Lower[j] || v > d.Upper[j] {
				t.Errorf("%s is evaluated at %s = %v", d.Name, d.VariableName(j), v)
			}
		}
		return evaluator.Values(c, x)
	}}
	for i, lower := range d.RowLower {
		plain.Rows = append(plain.Rows, nlp.Row{Lower: lower, Upper: d.RowUpper[i]})
	}
	return plain
}

func TestMostBuiltinProblemsAreSolvedFromValuesAlone(t *testing.T) {
	for _, hessian := range []barrier.Hessian{barrier.BFGS, barrier.LBFGS} {
		var missed []string
		for _, p := range cutest.Builtin() {
			result, err := barrier.Solve(t.Context(), valuesAlone(t, mustBuild(t, p)), &barrier.Settings{Hessian: hessian})
			require.NoError(t, err, p.Name)
			if !result.Status.Solved() || distanceFromOptimum(p, result) > 1e-5 {
				missed = append(missed, p.Name)
			}
		}
		t.Logf("%v misses %v", hessian, missed)
		assert.LessOrEqual(t, len(missed), len(cutest.Builtin())/10)
	}
}

// BenchmarkSmallSolve times a whole solve of HS71, with and without building
// and compiling its model.
func BenchmarkSmallSolve(b *testing.B) {
	p, _ := cutest.Lookup("HS71")
	built := mustBuild(b, p)
	for _, c := range []struct {
		name    string
		problem func() nlp.Problem
	}{
		{"build and solve", func() nlp.Problem { return mustBuild(b, p) }},
		{"solve", func() nlp.Problem { return built }},
	} {
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if result, err := barrier.Solve(b.Context(), c.problem(), nil); err != nil || result.Status != nlp.Optimal {
					b.Fatal(result, err)
				}
			}
		})
	}
}
