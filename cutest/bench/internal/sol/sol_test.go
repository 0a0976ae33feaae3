package sol_test

import (
	"bytes"
	"encoding/binary"
	"slices"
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

func binaryFile(tb testing.TB, secondOption int32) []byte {
	tb.Helper()
	options := []any{int32(39), []byte("Options"), []int32{3, 1, secondOption, 0, 1, 1, 2, 2}}
	if secondOption == 3 {
		options = append(options, 1e-5)
	}
	var file bytes.Buffer
	for _, item := range slices.Concat(
		[]any{int32(6), []byte("binary"), []int32{6, 4}, []byte("done"), []int32{4, 0, 0}},
		options,
		[]any{[]int32{39, 8}, -0.5, []int32{8, 16}, []float64{1, 2000}, []int32{16, 8, 0, 200, 8}},
	) {
		require.NoError(tb, binary.Write(&file, binary.NativeEndian, item))
	}
	return file.Bytes()
}

func TestParseBinary(t *testing.T) {
	for _, secondOption := range []int32{1, 3} {
		data := binaryFile(t, secondOption)
		s, err := sol.Parse(data)
		require.NoError(t, err)
		assert.Equal(t, &sol.Solution{Message: "done", Duals: []float64{-0.5}, Primals: []float64{1, 2000}, Code: 200}, s)
		_, err = sol.Parse(data[:len(data)-30])
		require.ErrorContains(t, err, "cut off")
	}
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
	f.Add(binaryFile(f, 3))
	f.Fuzz(func(t *testing.T, text []byte) {
		if s, err := sol.Parse(text); err == nil {
			assert.Less(t, len(s.Duals)+len(s.Primals), len(text))
		}
	})
}
