package solvelog

import (
	"encoding/json"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/nlp"
)

// fixture is a log of three solves with every kind of event. It stands for the
// logs that users keep, so it is never written again.
const fixture = "testdata/version1.jsonl"

func fileText(tb testing.TB, path string) string {
	tb.Helper()
	data, err := os.ReadFile(path)
	require.NoError(tb, err)
	return string(data)
}

// leaves lists the values in a line's object by their paths.
func leaves(t *testing.T, line string) map[string]any {
	var root map[string]any
	require.NoError(t, json.Unmarshal([]byte(line), &root))
	found := map[string]any{}
	var walk func(path string, v any)
	walk = func(path string, v any) {
		switch v := v.(type) {
		case map[string]any:
			for key, member := range v {
				walk(path+"."+key, member)
			}
		case []any:
			for i, element := range v {
				walk(path+"."+strconv.Itoa(i), element)
			}
		default:
			found[path] = v
		}
	}
	walk("", root[rootKey])
	return found
}

func TestVersion1OpensWhole(t *testing.T) {
	log := fileText(t, fixture)
	r := NewReader(strings.NewReader(log))
	for line := range strings.Lines(log) {
		record, err := r.Read()
		require.NoError(t, err)
		want := leaves(t, line)
		delete(want, ".version")
		require.Subset(t, leaves(t, logText(record.Solve, record.Event)), want)
	}

	s := Summarize(readSolves(t, log)[0])
	assert.Equal(t, nlp.Optimal, s.Status)
	assert.Equal(t, 8, s.Iterations)
	assert.InDelta(t, 17.0140173, float64(s.Objective), 1e-7)
}

func TestManualListsEveryKeyAndFinding(t *testing.T) {
	manual := fileText(t, "../../docs/logs.md") + fileText(t, "../../docs/log-format.md")
	source := fileText(t, "schema.go") + fileText(t, "finding.go") + fileText(t, "events.go")
	names := regexp.MustCompile(`(?:\(|return |= )"([a-z_]+)"`).FindAllStringSubmatch(source, -1)
	require.Greater(t, len(names), 100)
	for _, name := range names {
		assert.Contains(t, manual, "`"+name[1]+"`")
	}
}
