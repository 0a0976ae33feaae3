package sol_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/cutest/bench/internal/sol"
	"github.com/interior/interior/nlp"
)

// Lines are parted by | here.
const (
	plain         = "|Solver 1.0:|\b\bdone||Options|3|1|1|0|1|1|2|2|-0.5|1|2e3|objno 0 400|suffix 4 1 2 0 0|z|0 1|"
	withTolerance = "done||Options|5|1|3|0|1|0|1|1|1e-05|7|"
)

func lines(text string) []byte { return []byte(strings.ReplaceAll(text, "|", "\n")) }

func TestParse(t *testing.T) {
	s, err := sol.Parse(lines(plain))
	require.NoError(t, err)
	assert.Equal(t, &sol.Solution{Message: "Solver 1.0: done", Duals: []float64{-0.5}, Primals: []float64{1, 2000}, Code: 400}, s)
	assert.Equal(t, nlp.IterationLimit, s.Status())
	assert.Equal(t, []float64{0.5}, s.Multipliers(false))
	assert.Equal(t, []float64{-0.5}, s.Multipliers(true))

	s, err = sol.Parse(lines(withTolerance))
	require.NoError(t, err)
	assert.Equal(t, &sol.Solution{Message: "done", Primals: []float64{7}, Code: -1}, s)
}

func TestErrorsNameTheLine(t *testing.T) {
	for text, want := range map[string]string{
		"done|":                          "the file ends too soon, after line 1",
		"Options|-1|":                    "line 2 is not a count",
		"Options|0|0|0|1|1|1,5|":         "line 7 is not a number",
		"Options|0|0|0|1|2000000000|1|":  "the file ends too soon, after line 7",
		"Options|0|0|0|1|1|1|2|objno 0|": "line 8 is not an objno line",
	} {
		_, err := sol.Parse(lines(text))
		assert.EqualError(t, err, want)
	}
}

func FuzzParse(f *testing.F) {
	f.Add(lines(plain))
	f.Add(lines(withTolerance))
	f.Fuzz(func(t *testing.T, text []byte) {
		if s, err := sol.Parse(text); err == nil {
			assert.Less(t, len(s.Duals)+len(s.Primals), len(text))
		}
	})
}
