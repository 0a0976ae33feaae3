package cli

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// buildBinary builds the command, once, for the tests that need a real process.
var buildBinary func() (string, error)

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "interior")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(dir) //nolint:errcheck // only a temporary folder
	source, err := os.Getwd()
	if err != nil {
		panic(err)
	}
	buildBinary = sync.OnceValues(func() (string, error) {
		build := exec.Command("go", "build", "-o", dir, "..")
		build.Dir = source
		if out, err := build.CombinedOutput(); err != nil {
			return "", fmt.Errorf("%w: %s", err, out)
		}
		return exec.LookPath(filepath.Join(dir, "interior"))
	})
	m.Run()
}

func binary(t *testing.T) string {
	path, err := buildBinary()
	require.NoError(t, err)
	return path
}

// outcome is what a run of the command left behind.
type outcome struct {
	code           int
	stdout, stderr string
}

// interior runs the command in this process, with an empty environment.
func interior(t *testing.T, args ...string) outcome {
	return runAs(t, "interior", nil, args...)
}

func runAs(t *testing.T, program string, env map[string]string, args ...string) outcome {
	return runWith(t, Extras{}, program, env, args...)
}

func runWith(t *testing.T, extras Extras, program string, env map[string]string, args ...string) outcome {
	var stdout, stderr strings.Builder
	getenv := func(name string) string { return env[name] }
	code := run(t.Context(), process{append([]string{program}, args...), strings.NewReader(""), &stdout, &stderr, getenv}, extras)
	return outcome{code, stdout.String(), stderr.String()}
}

// refused asserts that the run was refused as bad input, with these words.
func (o outcome) refused(t *testing.T, words string) {
	t.Helper()
	assert.Equal(t, exitBadInput, o.code)
	assert.Contains(t, o.stderr, words)
}

func decode[T any](t *testing.T, text string) (value T) {
	t.Helper()
	require.NoError(t, json.Unmarshal([]byte(text), &value), text)
	return value
}

func contents(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(data)
}

// fileWith writes text to a file in a new folder.
func fileWith(t *testing.T, name, text string) string {
	path := filepath.Join(t.TempDir(), name)
	require.NoError(t, os.WriteFile(path, []byte(text), 0o644))
	return path
}

func TestHelpInEveryForm(t *testing.T) {
	for _, args := range [][]string{{}, {"--help"}, {"-h"}, {"-?"}, {"help"}} {
		o := interior(t, args...)
		assert.Equal(t, exitSuccess, o.code)
		assert.Contains(t, o.stdout, "interior STUB[.nl] -AMPL")
		assert.Contains(t, o.stdout, "Solve a model")
	}
}

func TestVersionSuitsTheNameOfTheProgram(t *testing.T) {
	for _, flag := range []string{"-v", "--version"} {
		assert.Regexp(t, `^interior v\d+\.\d+\.\d+\S* \(.*\)\n$`, interior(t, flag).stdout)
		assert.Regexp(t, `^Ipopt 3\.14\.0 .* interior v\d`, runAs(t, "bin/IPOPT.exe", nil, flag).stdout)
	}
}

func TestBadInputIsNamed(t *testing.T) {
	for line, words := range map[string]string{
		"slove HS71":                          "Did you mean this?\n  solve",
		"solve":                               "solve takes one model",
		"solve HS71 --tolerance 1":            "unknown flag: --tolerance",
		"solve HS71 --tol 0,001":              "decimal comma",
		"solve HS71 --tol 0":                  "0 is not above 0",
		"solve HS71 --max-iter -1":            "not a whole number of 0 or more",
		"solve HS71 --time-limit soon":        "a time is written 90, 1.5s or 2m",
		"solve HS71 --time-limit -1s":         "cannot be negative",
		"solve HS71 --max-factor-memory lots": "a size is written 500M or 4G",
		"solve HS71 --inner newton":           `"newton" is not one of algorithm-a, algorithm-a-paper`,
		"solve HS71 --kkt lu":                 `"lu" is not one of auto, dense`,
		"solve HS71 --without luck":           `"luck" is not one of damping-weight`,
		"solve HS71 --scaling user":           "only .nl files have",
		"solve HS71 --param N":                "write NAME=VALUE",
		"solve HS0":                           "neither a file nor the name of a built-in problem",
		"eval absent.nl":                      "absent.nl",
		"eval HS71 --at absent.json":          "absent.json",
		"check \x1b[2J.nl":                    `\x1b[2J.nl`,

		"solve HS71 --inner filter --without damping-weight": "a safeguard of algorithm-a, but the inner solver is filter",
	} {
		o := interior(t, strings.Fields(line)...)
		o.refused(t, words)
		assert.Empty(t, o.stdout, line)
	}
}
