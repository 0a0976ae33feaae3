package diagnosis

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/cutest"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

// noisy returns a built-in problem as a black box whose values are off by up to level
// times their size, by amounts that depend on x and the seed alone.
func noisy(t *testing.T, name string, level float64, seed uint64) *nlp.Funcs {
	t.Helper()
	p, err := cutest.Load(name, nil)
	require.NoError(t, err)
	d, err := p.Describe()
	require.NoError(t, err)
	exact, err := p.NewEvaluator(1)
	require.NoError(t, err)
	box := &nlp.Funcs{Name: name, Start: d.Start, Lower: d.Lower, Upper: d.Upper}
	for i := range d.RowLower {
		box.Rows = append(box.Rows, nlp.Row{Lower: d.RowLower[i], Upper: d.RowUpper[i]})
	}
	box.Values = func(c, x []float64) (float64, error) {
		var hash uint64
		for _, v := range x {
			hash = (hash ^ math.Float64bits(v)) * 0x9e3779b97f4a7c15
			hash ^= hash >> 29
		}
		random := rand.New(rand.NewPCG(seed, hash))
		f, err := exact.Values(c, x)
		for i := range c {
			c[i] *= 1 + level*(2*random.Float64()-1)
		}
		return f * (1 + level*(2*random.Float64()-1)), err
	}
	return box
}

// Some of the problems have other local optima, and at a high level of noise a saddle
// cannot be told from one. So the tests ask for most, not all.

func TestDeclaredNoiseEndsAcceptableAtTheOptimum(t *testing.T) {
	var solves, right, stalledThere, steps int
	for seed, level := range []float64{1e-10, 1e-8, 1e-6} {
		for _, p := range cutest.Builtin() {
			box := noisy(t, p.Name, level, uint64(seed))
			box.Noise = level
			result, err := barrier.Solve(t.Context(), box, nil)
			require.NoError(t, err)
			solves, steps = solves+1, steps+result.Iterations
			near := max(1e-5, 100*level)
			there := math.Abs(result.Objective-p.Optimum) <= near*max(1, math.Abs(p.Optimum)) && result.Residuals.Violation <= 10*near
			switch {
			case there && result.Status.Solved():
				right++
			case there:
				stalledThere++
			case result.Status.Solved():
				assert.Less(t, result.Residuals.Violation, 1e-2, "%s at %g", p.Name, level)
				assert.Less(t, result.Residuals.KKTError, 0.1, "%s at %g", p.Name, level)
			}
		}
	}
	t.Logf("%d solves: %d right, %d stalled at the optimum, %d steps", solves, right, stalledThere, steps)
	assert.GreaterOrEqual(t, right, solves*9/10)
	assert.LessOrEqual(t, stalledThere, solves/50)
	assert.LessOrEqual(t, steps, 100*solves)
}

func TestUndeclaredNoiseEndsSoonAndIsNamed(t *testing.T) {
	var failures, named int
	for seed, level := range []float64{1e-8, 1e-6} {
		for _, p := range cutest.Builtin() {
			d := diagnose(t, noisy(t, p.Name, level, uint64(seed)), barrier.Settings{})
			assert.Less(t, d.Iterations, 2000, "%s at %g", p.Name, level)
			if d.Status.Solved() {
				continue
			}
			if failures++; len(d.Findings) > 0 && d.Findings[0].Code == solvelog.NoisyFunctions {
				named++
				assert.Contains(t, d.Findings[0].Advice, "set Noise")
			}
		}
	}
	t.Logf("%d of %d failures name the noise", named, failures)
	assert.Greater(t, named, failures*9/10)
}
