package bench_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/cutest"
	"github.com/interior/interior/cutest/bench"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

// parabolas returns copies of: minimize x^2 subject to x >= 1. At the solution
// x = 1 and y = -2.
func parabolas(n int) (problems []cutest.Problem) {
	for i := range n {
		problems = append(problems, cutest.Problem{Name: fmt.Sprint("P", i), Class: "QLR2", Build: func() (nlp.Problem, error) {
			m := model.New()
			x := m.Var("x")
			m.Minimize(x.Square())
			m.AtLeast("floor", x, 1)
			return m, nil
		}})
	}
	return problems
}

func answer(status nlp.Status, x, y float64) *nlp.Result {
	return &nlp.Result{Status: status, Point: nlp.Point{X: []float64{x}, Y: []float64{y}}, Iterations: 7, Counts: nlp.Counts{Values: 9}}
}

func solver(name string, solve func(context.Context) (*nlp.Result, error)) bench.Solver {
	return bench.Solver{Name: name, Solve: func(ctx context.Context, _ cutest.Problem) (*nlp.Result, error) { return solve(ctx) }}
}

func answering(name string, result *nlp.Result) bench.Solver {
	return solver(name, func(context.Context) (*nlp.Result, error) { return result, nil })
}

func outcomes(records []bench.Record) map[string]bench.Outcome {
	got := map[string]bench.Outcome{}
	for _, r := range records {
		got[r.Solver] = r.Outcome
	}
	return got
}

func TestSuccessIsCheckedFromXAndY(t *testing.T) {
	records, err := bench.Benchmark{Problems: parabolas(1), Solvers: []bench.Solver{
		answering("right", answer(nlp.Optimal, 1, -2)),
		answering("right but modest", answer(nlp.Acceptable, 1, -2)),
		answering("roughly right", answer(nlp.Acceptable, 1, -2.001)),
		answering("wrong x", answer(nlp.Optimal, 0, 0)),
		answering("wrong y", answer(nlp.Optimal, 1, 2)),
		answering("wrong with NaN", answer(nlp.Optimal, math.NaN(), -2)),
		answering("wrong with no point", &nlp.Result{Status: nlp.Optimal}),
		answering("stalled", answer(nlp.Stalled, 3, 0)),
	}, File: filepath.Join(t.TempDir(), "results.jsonl")}.Run(t.Context())
	require.NoError(t, err)
	assert.Equal(t, map[string]bench.Outcome{
		"right": bench.Solved, "right but modest": bench.Solved, "roughly right": bench.Unsolved, "stalled": bench.Unsolved,
		"wrong x": bench.Unconfirmed, "wrong y": bench.Unconfirmed,
		"wrong with NaN": bench.Unconfirmed, "wrong with no point": bench.Unconfirmed,
	}, outcomes(records))

	records[0].Seconds = 0
	assert.Equal(t, bench.Record{
		Problem: "P0", Solver: "right", Setup: "time-limit=1m0s", Class: "QLR2", Variables: 1, Rows: 1,
		Outcome: bench.Solved, Status: "optimal", Check: &bench.Check{Objective: 1}, Iterations: 7, Evaluations: 9,
	}, records[0])
}

func TestAPanicOrHangCostsOneRun(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		release := make(chan struct{})
		defer close(release)
		records, err := bench.Benchmark{Problems: parabolas(1), Jobs: 1, TimeLimit: time.Hour, Solvers: []bench.Solver{
			solver("panics", func(context.Context) (*nlp.Result, error) { panic("oops") }),
			solver("exits", func(context.Context) (*nlp.Result, error) { runtime.Goexit(); return nil, nil }),
			solver("hangs", func(context.Context) (*nlp.Result, error) { <-release; return nil, nil }),
			solver("fails", func(context.Context) (*nlp.Result, error) { return nil, errors.New("no license") }),
			solver("is slow", func(ctx context.Context) (*nlp.Result, error) { <-ctx.Done(); return answer(nlp.TimeLimit, 3, 0), nil }),
			solver("was late", func(context.Context) (*nlp.Result, error) {
				time.Sleep(time.Hour + time.Second)
				return answer(nlp.Optimal, 1, -2), nil
			}),
			answering("says nothing", nil),
			answering("works", answer(nlp.Optimal, 1, -2)),
		}}.Run(t.Context())
		require.NoError(t, err)
		assert.Equal(t, map[string]bench.Outcome{
			"panics": bench.Crashed, "exits": bench.Crashed, "hangs": bench.Hung, "fails": bench.Failed,
			"is slow": bench.Unsolved, "says nothing": bench.Failed, "was late": bench.Unsolved, "works": bench.Solved,
		}, outcomes(records))
		assert.Equal(t, 3600.0, records[3].Seconds)
		assert.Equal(t, "panic: oops", records[4].Message)
	})
}

func TestAProblemThatCannotBeBuiltCostsItsOwnRuns(t *testing.T) {
	problems := parabolas(3)
	problems[0].Build = func() (nlp.Problem, error) { return nil, errors.New("cut off") }
	problems[1].Build = func() (nlp.Problem, error) { panic("oops") }
	records, err := bench.Benchmark{Problems: problems, Solvers: []bench.Solver{answering("a", answer(nlp.Optimal, 1, -2))}}.Run(t.Context())
	require.NoError(t, err)
	assert.Equal(t, []bench.Outcome{bench.Failed, bench.Crashed, bench.Solved},
		[]bench.Outcome{records[0].Outcome, records[1].Outcome, records[2].Outcome})
}

func TestJobsRunInParallel(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		slow := solver("slow", func(context.Context) (*nlp.Result, error) { time.Sleep(time.Second); return nil, nil })
		start := time.Now()
		_, err := bench.Benchmark{Problems: parabolas(6), Solvers: []bench.Solver{slow}, Jobs: 3}.Run(t.Context())
		require.NoError(t, err)
		assert.Equal(t, 2*time.Second, time.Since(start))
	})
}

func TestAnInterruptedBenchmarkResumes(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	var calls atomic.Int32
	counted := solver("a", func(context.Context) (*nlp.Result, error) {
		if calls.Add(1) == 3 {
			interrupt()
		}
		return answer(nlp.Optimal, 1, -2), nil
	})
	b := bench.Benchmark{Problems: parabolas(5), Solvers: []bench.Solver{counted}, Jobs: 1, File: filepath.Join(t.TempDir(), "r.jsonl")}
	var progress, stored []int
	b.Progress = func(done, _ int) {
		records, err := bench.ReadFile(b.File)
		require.NoError(t, err)
		progress, stored = append(progress, done), append(stored, len(records))
	}
	records, err := b.Run(ctx)
	require.ErrorIs(t, err, context.Canceled)
	assert.Len(t, records, 2, "the run under way is dropped")

	text, err := os.ReadFile(b.File)
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(b.File, append(text, `{"version":1,"prob`...), 0o600))
	records, err = b.Run(t.Context())
	require.NoError(t, err)
	assert.Len(t, records, 5)
	assert.EqualValues(t, 6, calls.Load())
	assert.Equal(t, []int{0, 1, 2, 2, 3, 4, 5}, progress)
	assert.Equal(t, progress, stored, "each record is in the file as soon as it is made")

	b.TimeLimit = time.Second
	_, err = b.Run(t.Context())
	require.ErrorContains(t, err, `has two setups, "time-limit=1m0s" and "time-limit=1s"`)
}

func TestAFileOfSomethingElseIsLeftAlone(t *testing.T) {
	path := write(t, "my only copy")
	_, err := bench.Benchmark{File: path}.Run(t.Context())
	require.ErrorContains(t, err, "line 1: not a benchmark result")
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, "my only copy", string(text))
}

func TestABadBenchmarkIsRefusedBeforeAnyRun(t *testing.T) {
	a := answering("a", nil)
	for want, b := range map[string]bench.Benchmark{
		`two solvers are named "a"`:   {Solvers: []bench.Solver{a, a}},
		`two problems are named "P0"`: {Problems: append(parabolas(1), parabolas(1)...)},
		"a solver needs":              {Solvers: []bench.Solver{{Name: "a"}}},
		"a problem needs":             {Problems: []cutest.Problem{{Name: "a"}}},
		"cannot be negative":          {Jobs: -1},
		"absent":                      {File: filepath.Join(t.TempDir(), "absent", "r.jsonl")},
	} {
		_, err := b.Run(t.Context())
		assert.ErrorContains(t, err, want)
	}
}

func TestResumingWithOtherSettingsIsRefused(t *testing.T) {
	b := bench.Benchmark{Problems: cutest.Paper()[:1], File: filepath.Join(t.TempDir(), "results.jsonl")}
	run := func(settings barrier.Settings) error {
		b.Solvers = []bench.Solver{bench.Interior("mine", settings)}
		_, err := b.Run(t.Context())
		return err
	}
	require.NoError(t, run(barrier.Settings{Tolerance: 1e-9}))
	require.NoError(t, run(barrier.Settings{Tolerance: 1e-9}))
	require.ErrorContains(t, run(barrier.Settings{Hessian: barrier.LBFGS}), `"tol=1e-09 time-limit=1m0s" and "hessian=lbfgs time-limit=1m0s"`)
}
