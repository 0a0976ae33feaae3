package solvelog

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func gzipped(t *testing.T, text string) string {
	var b bytes.Buffer
	z := gzip.NewWriter(&b)
	_, err := io.WriteString(z, text)
	require.NoError(t, errors.Join(err, z.Close()))
	return b.String()
}

func TestLogsAsPeopleHaveThemGiveTheSameEvents(t *testing.T) {
	want := halving(3)
	log := logText("a", want...)
	encoded := func(e encoding.Encoding) string {
		text, err := e.NewEncoder().String(log)
		require.NoError(t, err)
		return text
	}
	through := func(encoder zapcore.Encoder, fields ...zap.Field) string {
		var b strings.Builder
		logTo(zap.New(zapcore.NewCore(encoder, zapcore.AddSync(&b), zap.DebugLevel)).With(fields...), "a", want...)
		return b.String()
	}
	production, development := zap.NewProductionEncoderConfig(), zap.NewDevelopmentEncoderConfig()
	foreign := "\npanic: oh\n[1, 2]\n" + `{"msg":"solve step","interior":"design"}` + "\n" +
		`{"interior":{"version":7,"colour":"red"}}` + "\n" + `{"msg":"\"interior\":{"}` + "\n"

	for name, text := range map[string]string{
		"development keys":     through(zapcore.NewJSONEncoder(development)),
		"console encoding":     through(zapcore.NewConsoleEncoder(development)),
		"colliding fields":     through(zapcore.NewJSONEncoder(production), zap.Int("interior", 1), zap.String("event", "end")),
		"a namespace":          through(zapcore.NewJSONEncoder(production), zap.Namespace("interior")),
		"foreign lines":        strings.ReplaceAll(log, "\n", foreign),
		"a long foreign line":  strings.Repeat("x", 200_000) + "\n" + log,
		"a collector's prefix": "app | " + strings.ReplaceAll(log, "\n", "\napp | "),
		"fields added later":   strings.ReplaceAll(log, `"solve":"a",`, `"solve":"a","new":{"x":["}"]},`),
		"events added later":   log + `{"interior":{"version":1,"solve":"a","event":"new"}}`,
		"an array on one line": "[" + strings.ReplaceAll(strings.TrimSpace(log), "\n", ",") + "]",
		"counts with a point":  strings.ReplaceAll(log, `"version":1`, `"version":1.0`),
		"gzip":                 gzipped(t, log),
		"CRLF":                 strings.ReplaceAll(log, "\n", "\r\n"),
		"CR":                   strings.ReplaceAll(log, "\n", "\r"),
		"trailing blanks":      strings.ReplaceAll(log, "\n", " \t\n\n"),
		"no final newline":     strings.TrimSuffix(log, "\n"),
		"byte-order mark":      "\uFEFF" + log,
		"UTF-16":               encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"Latin-1":              encoded(charmap.ISO8859_1),
	} {
		r := NewReader(strings.NewReader(text))
		got, err := readEvents(r)
		require.NoError(t, err, name)
		assert.Equal(t, want, got, name)
		assert.Empty(t, r.Warnings(), name)
	}
}

func TestKeysMayComeInAnyOrder(t *testing.T) {
	s := readSolves(t, `{"interior": {"mu": 2, "solve": "a", "iteration": 3, "error": null, "event": "step", "version": 1}}`)
	assert.Equal(t, []*Step{{Iteration: 3, Mu: 2}}, s[0].Steps())
}

func TestLastLineMayBeCutAnywhere(t *testing.T) {
	want := halving(1)
	whole, end := logText("a", want[:4]...), logText("a", want[4])
	for n := 1; n < len(end)-len("}\n"); n++ {
		r := NewReader(strings.NewReader(whole + end[:n]))
		got, err := readEvents(r)
		require.NoError(t, err, n)
		require.Equal(t, want[:4], got, n)
		require.Equal(t, []string{"The log is cut off at line 5."}, r.Warnings(), n)
	}
}

func TestLogAppendedToOneThatWasCutIsRead(t *testing.T) {
	want := halving(1)
	crashed, next := logText("a", &Step{WorstRow: "x"}), logText("b", want...)
	for n := strings.Index(crashed, `"version"`); n < len(crashed)-len("}\n"); n++ {
		r := NewReader(strings.NewReader(crashed[:n] + next))
		got, err := readEvents(r)
		require.NoError(t, err, n)
		require.Equal(t, want, got, n)
		require.Equal(t, []string{"Left out: 1 event cut off or malformed, the first on line 1."}, r.Warnings(), n)
	}
}

func TestCutGzipGivesWhatItHolds(t *testing.T) {
	want := halving(200)
	packed := gzipped(t, logText("a", want...))
	r := NewReader(strings.NewReader(packed[:len(packed)*3/4]))
	got, err := readEvents(r)
	require.NoError(t, err)
	assert.Greater(t, len(got), len(want)/2)
	assert.Equal(t, want[:len(got)], got)
	assert.Contains(t, strings.Join(r.Warnings(), ""), "cut off")
}

func TestBadEventIsAnErrorThatNamesLineAndKey(t *testing.T) {
	for members, want := range map[string]string{
		`"event":"step","iteration":"three"`:      `line 2: "iteration" is "three", which is not a count`,
		`"event":"step","iteration":-1`:           `line 2: "iteration" is -1, which is not a count`,
		`"event":"step","mu":"0,1"`:               `line 2: "mu" is "0,1", which is not a number`,
		`"event":"step","phase":7`:                `line 2: "phase" is 7, which is not a string`,
		`"event":"step","inertia":[1]`:            `line 2: "inertia" is [1], which is not an object`,
		`"event":"step","seconds":{"total":1e99}`: `line 2: "total" is 1e99, which is not a time in seconds`,
		`"event":"start","maximize":1`:            `line 2: "maximize" is 1, which is not true or false`,
		`"event":"end","status":"fine"`:           `line 2: "status" is "fine", which is not a status`,
		`"event":"end","violated_rows":[1]`:       `line 2: "violated_rows" is [1], which is not a list of objects`,
		`"iteration":1`:                           `line 2: "event" is missing`,
	} {
		_, err := readEvents(NewReader(strings.NewReader("\n" + `{"interior":{"version":1,"solve":"a",` + members + "}}\n")))
		assert.EqualError(t, err, want)
	}
}

func TestNewerVersionIsRefused(t *testing.T) {
	log := strings.ReplaceAll(logText("a", halving(1)...), `"version":1`, `"version":2`)
	_, err := NewReader(strings.NewReader(log)).Read()
	require.ErrorIs(t, err, ErrNewerVersion)
	assert.ErrorContains(t, err, "format version 2, and this release reads up to 1")
}

func TestInputWithoutEventsIsAnError(t *testing.T) {
	for _, text := range []string{"", "\n", "g3 1 1 0\n", `{"status":"optimal"}`} {
		_, err := NewReader(strings.NewReader(text)).Read()
		assert.ErrorIs(t, err, ErrNoEvents)
	}
}

func TestLineLengthIsLimited(t *testing.T) {
	const limit = 100_000
	log := logText("a", &Step{})
	for length, want := range map[int]error{limit: nil, limit + 1: ErrLineTooLong, 10 * limit: ErrLineTooLong} {
		r := NewReader(strings.NewReader(log + strings.Repeat("x", length) + "\n"))
		r.MaxLine = limit
		_, err := readEvents(r)
		assert.ErrorIs(t, err, want, length)
	}
}

func TestFailedReadIsNotTakenForTheEnd(t *testing.T) {
	broken := errors.New("disk error")
	_, err := readEvents(NewReader(io.MultiReader(strings.NewReader(logText("a", halving(1)...)), iotest.ErrReader(broken))))
	assert.ErrorIs(t, err, broken)
}

func TestOnlyPicksOneSolve(t *testing.T) {
	log := logText("a", halving(1)...) + logText("b", halving(2)...)
	r := NewReader(strings.NewReader(log))
	r.Only = "b"
	got, err := readEvents(r)
	require.NoError(t, err)
	assert.Equal(t, halving(2), got)

	r = NewReader(strings.NewReader(log))
	r.Only = "c"
	_, err = r.Read()
	assert.EqualError(t, err, `the log holds no solve with the id "c"`)
}
