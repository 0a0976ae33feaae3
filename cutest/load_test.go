package cutest_test

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/cutest"
	"github.com/interior/interior/cutest/sif"
	"github.com/interior/interior/nlp"
)

// folder returns a folder with problems of sizes 14, 6 and 2, and a broken one.
func folder(t *testing.T) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "mes problèmes")
	require.NoError(t, os.MkdirAll(filepath.Join(dir, "inner.nl"), 0o700))
	for to, from := range map[string]string{
		"CHAIN.SIF": "sif/testdata/CHAIN.SIF", "TOUR.sif.GZ": "sif/testdata/TOUR.SIF",
		"line.NL": "testdata/line.nl", "wrong.SIF": "testdata/line.nl", "notes.txt": "testdata/line.nl",
	} {
		data, err := os.ReadFile(from)
		require.NoError(t, err)
		require.NoError(t, os.WriteFile(filepath.Join(dir, to), data, 0o600))
	}
	return dir
}

func variables(t *testing.T, p nlp.Problem) int {
	t.Helper()
	d, err := p.Describe()
	require.NoError(t, err)
	return len(d.Start)
}

func TestLoadTakesNamesAndFiles(t *testing.T) {
	dir := folder(t)
	for source, n := range map[string]int{
		"hs71": 4, filepath.Join(dir, "CHAIN.SIF"): 10, filepath.Join(dir, "TOUR.sif.GZ"): 3, filepath.Join(dir, "line.NL"): 1,
	} {
		p, err := cutest.Load(source, nil)
		require.NoError(t, err)
		assert.Equal(t, n, variables(t, p), source)
	}
}

func TestOnlySIFFilesTakeParameters(t *testing.T) {
	settings := &cutest.LoadSettings{SIF: sif.Settings{Parameters: map[string]float64{"N": 9}}}
	p, err := cutest.Load("sif/testdata/CHAIN.SIF", settings)
	require.NoError(t, err)
	assert.Equal(t, 20, variables(t, p))
	for _, source := range []string{"HS71", "testdata/line.nl"} {
		_, err := cutest.Load(source, settings)
		assert.ErrorContains(t, err, "no parameters to set")
	}
}

func TestLoadSaysWhatIsWrongWithASource(t *testing.T) {
	dir := folder(t)
	for source, want := range map[string]string{
		"HS0":                           "neither a file nor the name of a built-in problem",
		filepath.Join(dir, "notes.txt"): "must end in .SIF or .nl",
		filepath.Join(dir, "wrong.SIF"): "wrong.SIF: line 1:",
	} {
		p, err := cutest.Load(source, nil)
		require.ErrorContains(t, err, want)
		assert.True(t, p == nil, "not a nil pointer in an interface") //nolint:testifylint // Nil passes for both
	}
	_, err := cutest.Load("absent.nl", nil)
	require.ErrorIs(t, err, os.ErrNotExist)
	_, err = cutest.List(t.TempDir(), nil)
	require.ErrorContains(t, err, "has no .SIF or .nl file")
}

func TestSelectionPicksByNameClassSizeAndShard(t *testing.T) {
	problems, err := cutest.List(folder(t), nil)
	require.NoError(t, err)
	for _, c := range []struct {
		selection cutest.Selection
		want      []string
	}{
		{cutest.Selection{}, []string{"CHAIN", "TOUR", "line", "wrong"}},
		{cutest.Selection{Name: regexp.MustCompile("^[a-z]")}, []string{"line", "wrong"}},
		{cutest.Selection{Class: regexp.MustCompile("^.Q")}, []string{"CHAIN"}},
		{cutest.Selection{MaxSize: 6}, []string{"TOUR", "line", "wrong"}},
		{cutest.Selection{MinSize: 6}, []string{"CHAIN", "TOUR", "wrong"}},
		{cutest.Selection{Shard: 1, Shards: 3}, []string{"CHAIN", "wrong"}},
		{cutest.Selection{Shard: 3, Shards: 3}, []string{"line"}},
	} {
		picked, err := c.selection.Select(t.Context(), problems)
		require.NoError(t, err)
		var names []string
		for _, p := range picked {
			names = append(names, p.Name)
		}
		assert.Equal(t, c.want, names)
	}

	_, err = cutest.Selection{Shard: 0, Shards: 3}.Select(t.Context(), problems)
	require.ErrorContains(t, err, "counted from 1")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = cutest.Selection{}.Select(ctx, problems)
	require.ErrorIs(t, err, context.Canceled)
}
