package cli

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/cmd/interior/internal/record"
	"github.com/interior/interior/nlp"
)

const hs71Optimum = 17.0140173

func solved(t *testing.T, args ...string) record.Result {
	t.Helper()
	o := interior(t, append([]string{"solve", "--json"}, args...)...)
	require.Equal(t, exitSuccess, o.code, o.stderr)
	return decode[record.Result](t, o.stdout)
}

func TestSolvePrintsOneObject(t *testing.T) {
	for _, source := range []string{"hs71", "testdata/hs71.nl"} {
		r := solved(t, source)
		assert.Equal(t, nlp.Optimal, r.Status)
		assert.InDelta(t, hs71Optimum, float64(r.Objective), 1e-6)
		assert.InDeltaSlice(t, []float64{1, 4.7429996, 3.8211500, 1.3794083}, r.X, 1e-6)
		assert.InDeltaSlice(t, []float64{-0.5522937, 0.1614686}, r.Y, 1e-6)
		assert.InDeltaSlice(t, []float64{1.0878712, 0, 0, 0}, r.ZLower, 1e-6)
		assert.InDeltaSlice(t, []float64{0, 0, 0, 0}, r.ZUpper, 1e-6)
		assert.GreaterOrEqual(t, r.Seconds, r.Times.Setup+r.Times.Evaluation+r.Times.Factor+r.Times.Solve)
	}
}

func TestSolvePrintsTheTableAndTheVariablesByName(t *testing.T) {
	const firstRow = `(?m)^ +0 +1\.\d+e\+01`
	o := interior(t, "solve", "testdata/hs71.nl")
	assert.Regexp(t, firstRow, o.stdout)
	assert.Regexp(t, `(?m)^x\[1\] +4\.74299`, o.stdout)
	quiet := interior(t, "solve", "HS71", "--quiet")
	assert.NotRegexp(t, firstRow, quiet.stdout)
	assert.Contains(t, quiet.stdout, "optimal")
}

func TestAnotherStatusExitsWith1AndStillPrints(t *testing.T) {
	for _, c := range []struct {
		flag       string
		status     nlp.Status
		iterations int
	}{{"--max-iter=0", nlp.IterationLimit, 0}, {"--max-iter=2", nlp.IterationLimit, 2}, {"--time-limit=1ns", nlp.TimeLimit, 0}} {
		o := interior(t, "solve", "HS71", "--json", c.flag)
		assert.Equal(t, exitNegative, o.code)
		r := decode[record.Result](t, o.stdout)
		assert.Equal(t, c.status, r.Status)
		assert.Equal(t, c.iterations, r.Iterations)
		assert.Len(t, r.X, 4)
	}
}

func TestFlagsReachTheSolver(t *testing.T) {
	log := filepath.Join(t.TempDir(), "run.jsonl")
	solved(t, "HS71", "--log", log, "--inner", "filter", "--kkt", "Sparse", "--hessian", "lbfgs", "--mu-strategy", "monotone",
		"--scaling", "none", "--tol", "1d-7", "--max-iter", "77", "--time-limit", "90", "--threads", "3", "--mu-init", "0.375")
	events := contents(t, log)
	start, _, _ := strings.Cut(events, "\n")
	for _, setting := range []string{`"filter"`, `"sparse"`, `"lbfgs"`, `"monotone"`, `"none"`, ":77", ":90", `"threads":3`} {
		assert.Contains(t, start, setting)
	}
	assert.Contains(t, events, `"mu":0.375`)
}

func TestWithoutTurnsSafeguardsOff(t *testing.T) {
	usual := solved(t, "HS71")
	for _, name := range []string{"damping-weight", "multiplier-estimate"} {
		assert.NotEqual(t, usual.X, solved(t, "HS71", "--without", name).X, name)
	}
}

func TestAStoredResultIsAWarmStart(t *testing.T) {
	path := filepath.Join(t.TempDir(), "résultat 1.json")
	cold := solved(t, "HS71", "--output", path)
	assert.Equal(t, cold, decode[record.Result](t, contents(t, path)))
	warm := solved(t, "HS71", "--warm-start", path)
	assert.Equal(t, 0, warm.Iterations)
	assert.Equal(t, cold.X, warm.X)
	interior(t, "solve", "HS6", "--warm-start", path).refused(t, `"x" has 4 values for 2 variables`)
}

func TestAnOutputNeverOverwritesAnInput(t *testing.T) {
	text := contents(t, "testdata/hs71.nl")
	model, point := fileWith(t, "m.nl", text), fileWith(t, "p.json", `{"x": [1, 5, 5, 1]}`)
	names := strings.TrimSuffix(model, "nl") + "col"
	require.NoError(t, os.WriteFile(names, []byte("a\nb\nc\nd\n"), 0o644))
	rowNames := strings.TrimSuffix(model, "nl") + "ROW"
	require.NoError(t, os.WriteFile(rowNames, []byte("e\nf\n"), 0o644))
	for _, flag := range []string{"--output", "--log", "--cpuprofile"} {
		for _, input := range []string{model, point, names, rowNames} {
			interior(t, "solve", model, "--warm-start", point, flag, input).refused(t, "would overwrite the input")
		}
	}
	assert.Equal(t, text, contents(t, model))
	out := filepath.Join(t.TempDir(), "out")
	interior(t, "solve", model, "--log", out, "--output", out).refused(t, "two outputs")
}

func TestABadOutputIsFoundBeforeTheSolve(t *testing.T) {
	paths := map[string]string{filepath.Join(t.TempDir(), "absent", "out"): "cannot write"}
	if runtime.GOOS == "linux" {
		paths["/dev/full"] = "no space left on device"
	}
	for path, words := range paths {
		for _, flag := range []string{"--output", "--log"} {
			o := interior(t, "solve", "HS71", flag, path)
			o.refused(t, words)
			assert.Empty(t, o.stdout)
		}
	}
}

func TestBadInputLeavesOldOutputsAlone(t *testing.T) {
	result, log := fileWith(t, "result.json", "old"), fileWith(t, "run.jsonl", "old")
	interior(t, "solve", fileWith(t, "cut.nl", "g3 1 1 0\n"), "--output", result, "--log", log).refused(t, "cut.nl")
	assert.Equal(t, "old", contents(t, result))
	assert.Equal(t, "old", contents(t, log))
}

func TestAStreamKeepsItsFirstError(t *testing.T) {
	var all streams
	w, err := all.create(filepath.Join(t.TempDir(), "log"))
	require.NoError(t, err)
	require.NoError(t, all[0].file.Close())
	_, err = w.Write([]byte("lost"))
	require.NoError(t, err)
	require.ErrorContains(t, all.close(), "write ")
}

func TestSizesAndTimesTakeUnits(t *testing.T) {
	for text, want := range map[string]int64{"100": 100, "2k": 2048, "1.5 MiB": 3 << 19, "4GB": 4 << 30, "1e30T": 1 << 62} {
		var size int64
		require.NoError(t, setSize(&size)(text))
		assert.Equal(t, want, size, text)
	}
	for text, want := range map[string]time.Duration{"0": 0, "1.5": 1500 * time.Millisecond, "2m": 2 * time.Minute, "1e-20": 1, "1e20": 876000 * time.Hour} {
		var d time.Duration
		require.NoError(t, setDuration(&d)(text))
		assert.Equal(t, want, d, text)
	}
}
