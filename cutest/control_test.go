package cutest_test

import (
	"runtime"
	"runtime/metrics"
	"strconv"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

// vanDerPol steers a Van der Pol oscillator towards rest over 10 seconds, with a
// bounded force and a floor under the velocity. It has about n variables, tied
// by the trapezoidal rule.
func vanDerPol(n int) *model.Model {
	points := n / 3
	h := 10 / float64(points-1)
	m := model.New()
	position := m.Vars("position", points)
	velocity := m.Vars("velocity", points, model.Lower(-0.25))
	force := m.Vars("force", points, model.Bounds(-1, 1))
	m.SetBounds(position[0], 1, 1)
	m.SetBounds(velocity[0], 0, 0)

	acceleration, cost := make([]model.Expr, points), make([]model.Expr, points)
	for k, x := range position {
		acceleration[k] = model.Const(1).Sub(x.Square()).Mul(velocity[k]).Sub(x).Add(force[k])
		cost[k] = model.SumSquares(x, velocity[k], force[k])
	}
	for k := 1; k < points; k++ {
		m.Equal("", position[k].Sub(position[k-1]).Sub(velocity[k].Add(velocity[k-1]).Scale(h/2)), 0)
		m.Equal("", velocity[k].Sub(velocity[k-1]).Sub(acceleration[k].Add(acceleration[k-1]).Scale(h/2)), 0)
	}
	m.Minimize(model.Sum(cost...).Scale(h))
	return m
}

func solveVanDerPol(tb testing.TB, n int) *nlp.Result {
	tb.Helper()
	result, err := barrier.Solve(tb.Context(), vanDerPol(n), nil)
	require.NoError(tb, err)
	require.Equal(tb, nlp.Optimal, result.Status)
	return result
}

func TestTheControlModelConvergesAsItsGridIsRefined(t *testing.T) {
	coarse, middle, fine := solveVanDerPol(t, 750), solveVanDerPol(t, 1500), solveVanDerPol(t, 3000)
	// The cost is summed by the rectangle rule, whose error halves with the step.
	assert.InDelta(t, 2, (coarse.Objective-middle.Objective)/(middle.Objective-fine.Objective), 0.25)
}

// BenchmarkControl shows how a solve grows with its model. The peak is that of
// the Go heap, garbage included, while the model is built and solved.
func BenchmarkControl(b *testing.B) {
	for _, n := range []int{10_000, 100_000, 1_000_000} {
		b.Run(strconv.Itoa(n), func(b *testing.B) {
			var iterating time.Duration
			var iterations int
			var peak uint64
			for b.Loop() {
				peak = max(peak, peakHeap(func() {
					result := solveVanDerPol(b, n)
					iterating += result.Times.Total - result.Times.Setup
					iterations += result.Iterations
				}))
			}
			b.ReportMetric(float64(iterations)/float64(b.N), "iterations")
			b.ReportMetric(float64(iterating.Nanoseconds())/float64(iterations*n), "ns/iteration/variable")
			b.ReportMetric(float64(peak)/float64(n), "peak-B/variable")
		})
	}
}

// peakHeap returns the most by which the heap grew during work.
func peakHeap(work func()) uint64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	heap := func() uint64 {
		metrics.Read(sample)
		return sample[0].Value.Uint64()
	}
	runtime.GC()
	base := heap()
	done, result := make(chan struct{}), make(chan uint64, 1)
	go func() {
		ticker := time.NewTicker(time.Millisecond)
		defer ticker.Stop()
		for peak := base; ; peak = max(peak, heap()) {
			select {
			case <-ticker.C:
			case <-done:
				result <- max(peak, heap()) - base
				return
			}
		}
	}()
	func() {
		defer close(done)
		work()
	}()
	return <-result
}
