package ampl

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/linalg"
)

// sampleWith returns the sample with one line, counted from 1, replaced.
func sampleWith(line int, text string) []byte {
	lines := strings.Split(sampleNL, "\n")
	lines[line-1] = text
	return []byte(strings.Join(lines, "\n"))
}

func TestErrorsNameTheLineAndTheCause(t *testing.T) {
	for _, c := range []struct {
		line       int
		text, want string
	}{
		{1, "<html>", `expected g or b, with which a .nl file starts, but found "<html>"`},
		{2, "3 2", "expected a whole number, but the line ends"},
		{2, "-3 2 1", "is -3"},
		{2, "2000000000 2 1", "the header counts 2000000000 variables, more than a file of"},
		{2, "99999999999999999999999 2 1", "expected a whole number"},
		{8, "2000000000 3", "derivative entries, more than"},
		{10, "2000000000 0 0", "defined variables, more than"},
		{11, "S4 2", "expected a name"},
		{11, "S4 2000000000 big", "more than the rest of the file can hold"},
		{12, "3 2.5", "the suffix's index is 3, outside 0 to 2"},
		{12, "0 2,5", "a decimal point and no comma"},
		{12, "0 2 500", `expected the end of the line, but found "500"`},
		{12, "0 NaN", "expected a number"},
		{12, "0.5 1", "expected a whole number"},
		{16, "V2 1 0", "defined variables are numbered from 3"},
		{17, "3 2", "defined variable 3 is used before its definition is complete"},
		{18, "o7", "there is no opcode 7"},
		{19, "v3", "defined variable 3 is used before its definition is complete"},
		{19, "v4", "defined variable 4 is used before"},
		{19, "v5", "the variable is 5, outside 0 to 4"},
		{19, "C0", "expected an expression"},
		{21, "V3 0 0", "repeats an earlier one"},
		{28, "C0", "repeats an earlier one"},
		{28, "C2", "the row is 2, outside 0 to 1"},
		{30, "O0 2", "the sense is 2"},
		{32, "0", "a list cannot have 0 operands"},
		{38, "n1", "expected the letter that starts a segment"},
		{44, "7 1 4", "expected a kind of bound"},
		{44, "01 4", "expected a kind of bound"},
		{44, "0 1", "expected a number, but the line ends"},
		{57, "J0 2", "repeats an earlier one"},
	} {
		_, err := Parse(sampleWith(c.line, c.text), nil)
		var parseErr *ParseError
		require.ErrorAs(t, err, &parseErr, c.text)
		assert.Equal(t, c.line, parseErr.Line, c.text)
		require.ErrorContains(t, err, c.want)
		assert.NotErrorIs(t, err, ErrUnsupported)
	}
}

func TestMissingFeaturesAreRefusedByName(t *testing.T) {
	for _, c := range []struct {
		line       int
		text, want string
	}{
		{1, "z3 1 1 0", "the z and h forms"},
		{2, "3 2 1 1 1 4", "logical rows"},
		{3, "1 1 1 0 0 0", "complementarity"},
		{6, "0 1 0 1", "imported functions"},
		{11, "F0 1 -1 steam", "imported functions"},
		{18, "f0 2", "imported functions"},
		{18, "o74", "constraint programming"},
		{28, "L0", "logical rows"},
		{44, "5 1 2", "complementarity"},
	} {
		_, err := Parse(sampleWith(c.line, c.text), nil)
		require.ErrorIs(t, err, ErrUnsupported, c.text)
		require.ErrorContains(t, err, fmt.Sprintf("line %d: ", c.line))
		require.ErrorContains(t, err, c.want)
	}
}

func TestAFileCutAnywhereIsAnError(t *testing.T) {
	for _, data := range [][]byte{[]byte(strings.TrimSpace(sampleNL)), toBinary(sampleNL, false)} {
		for length := range data {
			_, err := Parse(data[:length], nil)
			require.Error(t, err, "%q", data[:length])
		}
	}
}

func TestASegmentForWhatTheHeaderCountsNoneOfIsAnError(t *testing.T) {
	const header = "g\n0 0 0\n0 0\n0 0\n0 0\n0 0\n0 0\n0 0\n0 0\n0 0 0\n"
	for _, segment := range []string{"C0,n1", "O0 0,n1", "V0 0 0,n1", "J0 1,0 1", "G0 1,0 1", "x1,0 1", "d1,0 1", "S0 1 a,0 1"} {
		_, err := Parse([]byte(header+strings.ReplaceAll(segment, ",", "\n")), nil)
		require.ErrorContains(t, err, "the header counts none", segment)
	}
}

func TestAnErrorInABinaryFileNamesTheByte(t *testing.T) {
	data := toBinary(sampleNL, false)
	_, err := Parse(append(data, '?'), nil)
	require.EqualError(t, err, fmt.Sprintf(`byte %d: expected the letter that starts a segment, but found "?"`, len(data)))
}

func TestAnExpressionAMillionDeepIsDifferentiated(t *testing.T) {
	const depth = 1_000_000
	data := nlWith(1, 1, 0, "O0 0,"+strings.Repeat("o49,", depth)+"v0")
	f, err := Parse(data, nil)
	require.NoError(t, err)
	value, first, second := 1.0, 1.0, 0.0
	for range depth {
		d := 1 / (1 + value*value)
		value, first, second = math.Atan(value), d*first, d*second-2*value*d*d*first*first
	}
	v := evaluateAt(t, f, []float64{1})
	assert.InEpsilonSlice(t, []float64{value, first, second}, []float64{v.f, v.g[0], v.h[0]}, 1e-8)

	_, err = Parse(data, &Limits{Depth: 100})
	require.ErrorIs(t, err, ErrLimit)
	require.EqualError(t, err, "line 114: the depth of this expression is over the limit of 100")
}

func TestDefinedVariablesThatDoubleAtEachLevelTakeLinearTime(t *testing.T) {
	const levels = 2000
	for _, step := range []string{"o2,n0.5,o0,v%[1]d,v%[1]d", "o39,o2,v%[1]d,v%[1]d", "o3,o2,v%[1]d,v%[1]d,v%[1]d"} {
		var segments strings.Builder
		for k := range levels {
			fmt.Fprintf(&segments, "V%d 0 0,%s,", k+1, fmt.Sprintf(step, k))
		}
		fmt.Fprintf(&segments, "O0 0,o77,v%d", levels)
		f, err := Parse(nlWith(1, 1, levels, segments.String()), nil)
		require.NoError(t, err)
		v := evaluateAt(t, f, []float64{4})
		assert.InDeltaSlice(t, []float64{16, 8, 2}, []float64{v.f, v.g[0], v.h[0]}, 1e-9, step)
	}
}

func TestADenseHessianIsRefusedWithItsSize(t *testing.T) {
	const n = 200
	var segments strings.Builder
	fmt.Fprintf(&segments, "O0 0,o77,o54,%d", n)
	for j := range n {
		fmt.Fprintf(&segments, ",v%d", j)
	}
	f, err := Parse(nlWith(n, 1, 0, segments.String()), &Limits{Entries: 1000})
	require.NoError(t, err)
	_, err = f.Describe()
	require.ErrorIs(t, err, ErrLimit)
	require.ErrorIs(t, err, linalg.ErrTooLarge)
	require.ErrorContains(t, err, "the Hessian would need at least 20")

	f.OmitHessian()
	_, err = f.Describe()
	require.NoError(t, err)
}

func FuzzParse(f *testing.F) {
	for _, text := range [][]byte{
		[]byte(sampleNL),
		nlWith(2, 2, 0, "O0 0,o35,o22,v1,n0,o64,2,n-1,n2,n3,v0,o12,2,o5,v0,v1,o57,v0,n1,O1 1,o4,v0,n1e-3"),
		nlWith(3, 1, 1, "V3 1 0,0 1,o54,9,v0,v1,v2,o77,v0,o41,v1,o3,v2,v0,n1,o5,v1,n-3,o15,v2,O0 0,o2,v3,o44,v3"),
	} {
		for _, seed := range [][]byte{text, toBinary(string(text), false), toBinary(string(text), true)} {
			_, err := Parse(seed, nil)
			require.NoError(f, err)
			f.Add(seed)
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := Parse(data, nil)
		if err != nil {
			var parseErr *ParseError
			require.ErrorAs(t, err, &parseErr)
			return
		}
		d, err := file.Describe()
		require.NoError(t, err)
		evaluateAt(t, file, d.Start)
	})
}
