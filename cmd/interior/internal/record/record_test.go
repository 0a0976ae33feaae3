package record

import (
	"encoding/json"
	"math"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/nlp"
)

func TestVersion1ResultOpensWhole(t *testing.T) {
	text, err := os.ReadFile("testdata/result-v1.json")
	require.NoError(t, err)
	var result Result
	require.NoError(t, json.Unmarshal(text, &result))
	assert.Equal(t, nlp.Optimal, result.Status)

	again, err := json.Marshal(result)
	require.NoError(t, err)
	var stored, written map[string]any
	require.NoError(t, json.Unmarshal(text, &stored))
	require.NoError(t, json.Unmarshal(again, &written))
	assert.Subset(t, written, stored)

	point, err := ParsePoint(text, "result-v1.json", 4, 2)
	require.NoError(t, err)
	assert.Equal(t, nlp.Point{X: result.X, Y: result.Y, ZLower: result.ZLower, ZUpper: result.ZUpper}, point)
	assert.InDelta(t, 4.7429996, point.X[1], 1e-6)
}

func TestAResultHasTheObjectivesErrorAndTheCalls(t *testing.T) {
	text, err := json.Marshal(NewResult("p", &nlp.Result{Status: nlp.Optimal, ObjectiveError: 0.25, Counts: nlp.Counts{Calls: 7}}))
	require.NoError(t, err)
	assert.Contains(t, string(text), `"objective_error":0.25`)
	assert.Contains(t, string(text), `"calls":7`)
}

func TestNumbersThatAreNotFiniteAreNull(t *testing.T) {
	text, err := json.Marshal([]any{Vector{math.NaN(), math.Inf(-1), 1e21, math.Copysign(0, -1)}, Vector(nil), Number(math.Inf(1))})
	require.NoError(t, err)
	assert.Equal(t, "[[null,null,1e+21,0],[],null]", string(text))
}

func TestMultipliersMayBeLeftOut(t *testing.T) {
	point, err := ParsePoint([]byte(`{"x": [1, 2.5]}`), "p", 2, 1)
	require.NoError(t, err)
	assert.Equal(t, nlp.Point{X: []float64{1, 2.5}}, point)
}

func TestBadPointsNameTheCauseAndTheLine(t *testing.T) {
	for text, want := range map[string]string{
		`{"version": 2, "x": {"new": "shape"}}`:  "p: the file has format version 2, and this release reads up to version 1",
		`{"y": [1]}`:                             `p: there is no list "x"`,
		"{\n\"x\": [1]}":                         `p:2: "x" has 1 values for 2 variables`,
		"{\"x\": [1, 2],\n\n\"y\": []}":          `p:3: "y" has 0 values for 1 rows`,
		`{"x": [1,5, 2,5]}`:                      "does a decimal comma split a number?",
		"{\n\"x\": [1,05, 2]}":                   "p:2: a number has a decimal comma",
		"{\n\"objective\": 17,5,\n\"x\": [1,2]}": "p:2: a number has a decimal comma",
		`{"x": [1, null]}`:                       `p:1: "x" has null at index 1`,
		"{\"x\": [1,\n\"2\"]}":                   `p:2: "x" cannot hold a JSON string`,
		`{"x": [1, 1e999]}`:                      `p:1: "x" cannot hold a JSON number 1e999`,
		"{\"x\": [1,\n2,3":                       "p:2: not JSON, or cut off",
		"":                                       "p:1: not JSON, or cut off",
		"[1, 2]":                                 "p:1: a point is an object",
	} {
		_, err := ParsePoint([]byte(text), "p", 2, 1)
		require.ErrorContains(t, err, want, text)
	}
}

// A point that is accepted fits the problem, and survives being written.
func FuzzParsePoint(f *testing.F) {
	f.Add([]byte(`{"version": 1, "x": [1, 2.5], "y": [-1e-9], "z_lower": [0, 1], "z_upper": null}`))
	f.Add([]byte(`{"x": [1,05]}`))
	f.Fuzz(func(t *testing.T, text []byte) {
		point, err := ParsePoint(text, "p", 2, 1)
		if err != nil {
			return
		}
		require.Len(t, point.X, 2)
		written, err := json.Marshal(map[string]Vector{"x": point.X})
		require.NoError(t, err)
		again, err := ParsePoint(written, "p", 2, 1)
		require.NoError(t, err)
		require.Equal(t, point.X, again.X)
	})
}
