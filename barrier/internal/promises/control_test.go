package promises

import (
	"context"
	"runtime"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/auto"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

func TestACallbackSeesTheUsersUnitsAndMayStop(t *testing.T) {
	m, x := hs71()
	m.Minimize(hs71Objective(x).Scale(1e7))
	seen := map[float64][]float64{}
	result := solve(t, m, &barrier.Settings{Callback: func(it *barrier.Iterate) bool {
		x := it.X
		assert.InEpsilon(t, 1e7*(x[0]*x[3]*(x[0]+x[1]+x[2])+x[2]), it.Objective, 1e-14)
		assert.InEpsilon(t, x[0]*x[1]*x[2]*x[3], it.C[0], 1e-14)
		seen[it.Objective] = slices.Clone(x)
		return it.Iteration < 3
	}}, nlp.Canceled)
	assert.Equal(t, 3, result.Iterations)
	assert.Equal(t, seen[result.Objective], result.X)
}

// endless is a backend whose factorizations, after the first few, last until
// their context ends.
type endless struct {
	linalg.Backend
	linalg.Factorizer
	quick int
}

func (e *endless) Analyze(ctx context.Context, s linalg.Structure, threads int) (f linalg.Factorizer, err error) {
	e.Factorizer, err = e.Backend.Analyze(ctx, s, threads)
	return e, err
}

func (e *endless) Factor(ctx context.Context, k linalg.Matrix) (linalg.Inertia, error) {
	if e.quick--; e.quick < 0 {
		<-ctx.Done()
		return linalg.Inertia{}, ctx.Err()
	}
	return e.Factorizer.Factor(ctx, k)
}

func TestATimeLimitReachesIntoAFactorizationAndLeavesAPoint(t *testing.T) {
	m, _ := hs71()
	settings := &barrier.Settings{TimeLimit: 50 * time.Millisecond, KKT: &endless{Backend: auto.Backend{}, quick: 3}}
	result := solve(t, m, settings, nlp.TimeLimit)
	x := result.X
	assert.InEpsilon(t, x[0]*x[3]*(x[0]+x[1]+x[2])+x[2], result.Objective, 1e-14)
}

func TestAWarmStartFromASolutionIsNotMoved(t *testing.T) {
	m, _ := hs71()
	cold := solve(t, m, nil, nlp.Optimal)
	warm := solve(t, m, &barrier.Settings{WarmStart: &cold.Point}, nlp.Optimal)
	assert.Zero(t, warm.Iterations)
	assert.Equal(t, cold.X, warm.X)
	assert.InDeltaSlice(t, cold.Y, warm.Y, 1e-9)
	assert.InDeltaSlice(t, cold.ZLower, warm.ZLower, 1e-9)
}

func TestAReusedSolverFollowsNewBoundsAndLeavesOldResultsAlone(t *testing.T) {
	p := &nlp.Funcs{Start: []float64{0}, Upper: []float64{2}}
	p.Objective = func(x []float64) float64 {
		require.LessOrEqual(t, x[0], p.Upper[0])
		return square(x[0] - 3)
	}
	solver, err := barrier.NewSolver(p, nil)
	require.NoError(t, err)
	first, err := solver.Solve(t.Context())
	require.NoError(t, err)
	p.Upper = []float64{1}
	second, err := solver.SolveFrom(t.Context(), first.Point)
	require.NoError(t, err)
	assert.InDelta(t, 2, first.X[0], 1e-7)
	assert.InDelta(t, 1, second.X[0], 1e-7)
	assert.InDelta(t, 4, second.ZUpper[0], 1e-6)
}

// hangingChain is large enough for the solver to use several goroutines.
func hangingChain(links int) *model.Model {
	m := model.New()
	x, y := m.Vars("x", links+1), m.Vars("y", links+1, model.Lower(-0.3*float64(links)))
	for k := range x {
		m.SetStart(x[k], 0.6*float64(k))
		m.SetStart(y[k], -0.5*float64(min(k, links-k)))
		if k > 0 {
			m.AtMost("", model.SumSquares(x[k].Sub(x[k-1]), y[k].Sub(y[k-1])), 1)
		}
	}
	for _, k := range []int{0, links} {
		m.SetBounds(x[k], 0.6*float64(k), 0.6*float64(k))
		m.SetBounds(y[k], 0, 0)
	}
	m.Minimize(model.Sum(y...))
	return m
}

func TestSolvesOfOneModelRunAtOnceAndAgreeToTheBit(t *testing.T) {
	m := hangingChain(2000)
	want := solve(t, m, &barrier.Settings{Threads: 1}, nlp.Optimal)
	before := runtime.NumGoroutine()
	var group sync.WaitGroup
	for threads := 1; threads <= 3; threads++ {
		group.Go(func() {
			got, err := barrier.Solve(t.Context(), m, &barrier.Settings{Threads: threads})
			if assert.NoError(t, err) {
				assert.Equal(t, want.Point, got.Point)
			}
		})
	}
	group.Wait()
	for range 1000 { // a goroutine that has finished may not have exited yet
		if runtime.NumGoroutine() > before {
			time.Sleep(time.Millisecond)
		}
	}
	assert.LessOrEqual(t, runtime.NumGoroutine(), before)
}
