package solvelog

import (
	"encoding/json"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// FuzzAnalysis holds that no input makes the reader or an analysis panic, and
// that every result has a JSON form and is safe on a terminal.
func FuzzAnalysis(f *testing.F) {
	f.Add(logText("a", filledEvents()...))
	f.Add(logText("a", halving(3)...))
	f.Add(`{"ts":1.8e9,"a":{"b":"\u001b",` + strings.TrimPrefix(logText("a", jammed()[41:]...), "{") + "}")
	const line = `"interior":{"version":1,"solve":"a","event":`
	f.Add(strings.Repeat(line+`"step","iteration":40,"error":1,"violation":"NaN","backtracks":1,"y_norm":1e9}`+"\n", 12) +
		line + `"end","status":"infeasible","iterations":40,"violated_rows":[{"name":"\u001b","value":1}]}`)
	f.Fuzz(func(t *testing.T, log string) {
		previous := solveOf()
		for s, err := range NewReader(strings.NewReader(log)).Solves() {
			if err != nil {
				require.NotContains(t, err.Error(), "\x1b")
				return
			}
			for _, result := range []interface{ String() string }{Summarize(s), Diagnose(s), Compare(previous, s), Listing{NewEntry(s)}.Overview()} {
				require.NotContains(t, result.String(), "\x1b")
				require.NoError(t, json.NewEncoder(io.Discard).Encode(result))
			}
			previous = s
		}
		var rows strings.Builder
		require.NoError(t, ExportJSON(&rows, NewReader(strings.NewReader(log))))
		for row := range strings.Lines(rows.String()) {
			require.True(t, json.Valid([]byte(row)), row)
		}
	})
}
