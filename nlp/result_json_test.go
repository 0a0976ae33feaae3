package nlp_test

import (
	"encoding/json"
	"fmt"
	"math"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/nlp"
)

func resultWith(a, b, c float64) nlp.Result {
	return nlp.Result{
		Status: nlp.Stalled, Message: "no <step>",
		Point:     nlp.Point{X: []float64{a, b, c, 1e-300}, Y: []float64{}, ZLower: []float64{b}},
		Objective: a, ObjectiveError: b, C: []float64{c},
		Residuals:  nlp.Residuals{Violation: b, KKTError: c},
		Iterations: 3, Counts: nlp.Counts{Values: 4, Calls: 20}, Times: nlp.Times{Total: time.Second},
	}
}

func TestAFiniteResultHasTheJSONOfAPlainStruct(t *testing.T) {
	type plain nlp.Result
	result := resultWith(0.1, 1e21, -3)
	want, err := json.Marshal(plain(result))
	require.NoError(t, err)
	got, err := json.Marshal(result)
	require.NoError(t, err)
	assert.JSONEq(t, string(want), string(got))
}

func TestAResultSurvivesJSONWhateverItsNumbers(t *testing.T) {
	result := resultWith(math.NaN(), math.Inf(1), math.Inf(-1))
	data, err := json.Marshal(&result)
	require.NoError(t, err)
	assert.Contains(t, string(data), `"X":["NaN","+Inf","-Inf",1e-300]`)
	var back nlp.Result
	require.NoError(t, json.Unmarshal(data, &back))
	assert.Equal(t, fmt.Sprintf("%#v", result), fmt.Sprintf("%#v", back))

	require.ErrorContains(t, json.Unmarshal([]byte(`{"X":["one"]}`), &back), `want a number, "NaN"`)
}
