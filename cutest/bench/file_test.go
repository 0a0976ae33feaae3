package bench_test

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/cutest/bench"
)

func write(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "results.jsonl")
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

// fixture is a file of version 1, which every release must open whole.
func fixture(tb testing.TB) (text string, records []bench.Record) {
	tb.Helper()
	const path = "testdata/results-v1.jsonl"
	data, err := os.ReadFile(path)
	require.NoError(tb, err)
	records, err = bench.ReadFile(path)
	require.NoError(tb, err)
	return strings.ReplaceAll(string(data), "\r\n", "\n"), records
}

func TestVersion1OpensWhole(t *testing.T) {
	want, records := fixture(t)
	path := write(t, "")
	require.NoError(t, bench.WriteFile(path, records))
	got, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, want, string(got))
}

func TestResultsReadAlikeAfterAnEditor(t *testing.T) {
	text, want := fixture(t)
	got, err := bench.ReadFile(write(t, "\ufeff"+strings.TrimSpace(strings.ReplaceAll(text, "\n", " \r\n\r\n"))))
	require.NoError(t, err)
	assert.Equal(t, want, got)
}

func TestACutOffFileGivesItsWholeRecordsAndAnError(t *testing.T) {
	text, want := fixture(t)
	got, err := bench.ReadFile(write(t, text[:len(text)-5]))
	require.ErrorIs(t, err, bench.ErrCutOff)
	assert.Equal(t, want[:9], got)
}

func TestBadResultsAreExplained(t *testing.T) {
	const start = `{"version":1,"problem":"A","solver":"a",`
	for text, want := range map[string]string{
		`{"version":2,"problem":{"name":"A"}}`:       "line 1: these results have format version 2, and this release reads up to 1",
		"\n" + `{"msg":"step"}`:                      "line 2: not a benchmark result",
		start + "\n":                                 "line 1: not a benchmark result",
		start + `"outcome":"solved","seconds":null}`: `line 1: "seconds" is missing`,
		start + `"outcome":"won"}`:                   `line 1: unknown outcome "won"`,
		start + `"outcome":"solved","seconds":-1.5}`: "line 1: a count or a time is negative",
	} {
		_, err := bench.ReadFile(write(t, text))
		assert.ErrorContains(t, err, want)
	}
}

func TestShardsMerge(t *testing.T) {
	_, records := fixture(t)
	stale := records[7]
	stale.Iterations = 99
	merged, err := bench.Merge([]bench.Record{stale}, records[5:], records[:5])
	require.NoError(t, err)
	assert.Equal(t, records, merged)

	stale.Setup = "time-limit=1s"
	_, err = bench.Merge(records, []bench.Record{stale})
	require.ErrorContains(t, err, `the solver "sure" has two setups`)
}

// FuzzResults holds that whatever is read can be presented.
func FuzzResults(f *testing.F) {
	text, _ := fixture(f)
	for line := range strings.Lines(text) {
		f.Add([]byte(text[:strings.IndexByte(text, '\n')+1] + line))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		records, err := bench.Parse(text)
		if err != nil {
			return
		}
		require.NoError(t, bench.WriteTable(io.Discard, records))
		require.NoError(t, bench.WriteCSV(io.Discard, records))
		for _, metric := range []bench.Metric{bench.Iterations, bench.Seconds} {
			if profile, err := bench.NewProfile(records, metric); err == nil {
				require.NoError(t, profile.WriteSVG(io.Discard))
			}
		}
	})
}
