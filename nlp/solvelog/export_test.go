package solvelog

import (
	"encoding/csv"
	"encoding/json"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// exported returns the CSV rows of a log, by heading.
func exported(t *testing.T, log string) []map[string]string {
	var out strings.Builder
	require.NoError(t, ExportCSV(&out, NewReader(strings.NewReader(log))))
	table, err := csv.NewReader(strings.NewReader(out.String())).ReadAll()
	require.NoError(t, err)
	var rows []map[string]string
	for _, cells := range table[1:] {
		row := map[string]string{}
		for j, key := range table[0] {
			row[key] = cells[j]
		}
		rows = append(rows, row)
	}
	return rows
}

func TestExportHasARowForEachStep(t *testing.T) {
	rows := exported(t, logText("a", halving(3)...)+logText("b", &Step{Objective: -math.Pi}))
	require.Len(t, rows, 5)
	assert.Subset(t, rows[3], map[string]string{
		"solve": "a", "iteration": "3", "error": "0.125", "worst_row": "débit", "seconds_total": "0.003", "inertia_zero": "0",
	})
	assert.Subset(t, rows[4], map[string]string{"solve": "b", "objective": "-3.141592653589793"})
}

func TestExportedNamesAreNotFormulas(t *testing.T) {
	row := exported(t, logText("@id", &Step{Blocking: "=1+1", WorstRow: "x[1,2]", Objective: -1}))[0]
	assert.Subset(t, row, map[string]string{"solve": "'@id", "blocking": "'=1+1", "worst_row": "x[1,2]", "objective": "-1"})
}

func TestExportAsJSONKeepsNamesAndNullsNaN(t *testing.T) {
	var out strings.Builder
	log := logText("a", &Step{Iteration: 2, Objective: math.NaN(), Blocking: "NaN", WorstRow: `="x"`})
	require.NoError(t, ExportJSON(&out, NewReader(strings.NewReader(log))))
	var row map[string]any
	require.NoError(t, json.Unmarshal([]byte(out.String()), &row))
	assert.Subset(t, row, map[string]any{"solve": "a", "iteration": 2.0, "objective": nil, "blocking": "NaN", "worst_row": `="x"`})
}
