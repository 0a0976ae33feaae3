package ampl

import (
	"bytes"
	"compress/gzip"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/nlp"
)

func inUTF16(text string) []byte {
	out := []byte{0xff, 0xfe}
	for _, c := range []byte(text) {
		out = append(out, c, 0)
	}
	return out
}

func TestEveryFormOfAFileGivesTheSameProblem(t *testing.T) {
	for name, data := range map[string][]byte{
		"text":             []byte(sampleNL),
		"little-endian":    toBinary(sampleNL, false),
		"big-endian":       toBinary(sampleNL, true),
		"CRLF":             []byte(strings.ReplaceAll(sampleNL, "\n", "\r\n")),
		"CR":               []byte(strings.ReplaceAll(sampleNL, "\n", "\r")),
		"comments":         []byte(strings.ReplaceAll(sampleNL, "\n", "\t#caf\xe9, o2 v9\n")),
		"blanks":           []byte("\n" + strings.ReplaceAll(sampleNL, "\n", "  \n\n \t")),
		"no final newline": []byte(strings.TrimSpace(sampleNL)),
		"byte-order mark":  []byte("\ufeff" + sampleNL),
		"UTF-16":           inUTF16(sampleNL),
	} {
		t.Run(name, func(t *testing.T) {
			f, err := Parse(data, nil)
			require.NoError(t, err)
			checkSampleFields(t, f)
			checkSampleProblem(t, f)
		})
	}
}

func checkSampleFields(t *testing.T, f *File) {
	t.Helper()
	assert.Equal(t, []int{3, 2, 1}, []int{f.variables, f.rows, f.objectives})
	assert.Equal(t, []int{1, 1, 0}, f.options)
	assert.Equal(t, []float64{0, -0.25}, f.duals)
	assert.Empty(t, f.Warnings)
	assert.Equal(t, []suffix{
		{"scaling_factor", variableSuffix, []int32{0, 2}, []float64{2.5, 0.125}},
		{"priority", rowSuffix, []int32{1}, []float64{-7}},
	}, f.suffixes)
	assert.Equal(t, []float64{0, -7}, f.dense(rowSuffix, "priority", 2, 0))
	assert.Nil(t, f.dense(variableSuffix, "priority", 3, 0))
}

func checkSampleProblem(t *testing.T, f *File) {
	t.Helper()
	d, err := f.Describe()
	require.NoError(t, err)
	inf := math.Inf(1)
	assert.True(t, d.Maximize)
	assert.Equal(t, [][]float64{{0.5, 0, 0.1}, {-1.5, -inf, -inf}, {inf, inf, 8}, {1, 9}, {4, 9}},
		[][]float64{d.Start, d.Lower, d.Upper, d.RowLower, d.RowUpper})

	v := evaluateAt(t, f, []float64{1, 2, 3})
	sin, cos := math.Sincos(8)
	assert.InDelta(t, 1+sin+9, v.f, 1e-14)
	assert.InDeltaSlice(t, []float64{8*sin + 1, 5}, v.c, 1e-14)
	assert.InDeltaSlice(t, []float64{2 + 2*cos, 3 * cos, 2*cos + 3}, v.g, 1e-14)
}

func TestOpcodesHaveTheirValues(t *testing.T) {
	const a, b = 0.75, -2.5
	for expression, want := range map[string]float64{
		"o0,v0,v1": a + b, "o1,v0,v1": a - b, "o2,v0,v1": a * b, "o3,v0,v1": a / b, "o4,v1,v0": -0.25,
		"o5,v0,v1": math.Pow(a, b), "o6,v0,v1": a - b, "o6,v1,v0": 0,
		"o11,3,v0,v1,n0": b, "o12,3,v1,n0,v0": a, "o12,1,v1": b,
		"o13,v1": -3, "o14,v1": -2, "o15,v1": 2.5, "o16,v1": 2.5,
		"o20,n0,v0": 1, "o21,n0,v0": 0, "o21,v1,v0": 1, "o34,v0": 0,
		"o22,v1,v0": 1, "o22,v0,v0": 0, "o23,v0,v0": 1, "o23,v0,v1": 0, "o24,v0,n0.75": 1,
		"o28,v0,v0": 1, "o28,v1,v0": 0, "o29,v0,v1": 1, "o29,v0,v0": 0, "o30,v0,v1": 1,
		"o35,o22,v1,n0,v0,o43,v1": a, "o35,o29,v1,n0,o43,v1,n4": 4, "o35,n0,v0,v1": b,
		"o37,v0": math.Tanh(a), "o38,v0": math.Tan(a), "o39,v0": math.Sqrt(a), "o40,v0": math.Sinh(a),
		"o41,v0": math.Sin(a), "o42,v0": math.Log10(a), "o43,v0": math.Log(a), "o44,v0": math.Exp(a),
		"o45,v0": math.Cosh(a), "o46,v0": math.Cos(a), "o47,v0": math.Atanh(a), "o48,v0,v1": math.Atan2(a, b),
		"o49,v0": math.Atan(a), "o50,v0": math.Asinh(a), "o51,v0": math.Asin(a), "o52,o16,v1": math.Acosh(-b),
		"o53,v0": math.Acos(a), "o54,3,v0,v1,n1": a + b + 1, "o55,v1,v0": -3,
		"o57,v0,n1": 0.8, "o58,v0,n1": 0.7, "o59,3,v0,n0,v1": 2,
		"o62,n1,o59,2,v0,v1": 1, "o63,n1,o59,2,v0,v1": 0, "o66,n2,o59,2,v0,v1": 1,
		"o67,n1,o59,2,v0,v1": 0, "o68,n1,o59,2,v0,v1": 1, "o69,n2,o59,2,v0,v1": 0,
		"o64,3,n-1,n-2,n3,n0.5,n10,v0": 3*0.5 + 10*0.25, "o64,3,n-1,n-2,n3,n0.5,n10,v1": 3*-2 + -1*-0.5,
		"o70,3,v0,v1,n0": 0, "o71,3,n0,n0,v1": 1, "o72,v0,n0,n1": 0, "o73,v0,v1": 1,
		"o76,v1,n3": b * b * b, "o77,v1": b * b, "o78,n2,v0": math.Pow(2, a),
		"o56,v0,n1": 0.8, "o79,v1": 1 / (1 + math.Exp(-b)), "o80,v1,v0": -math.Pow(-b, a),
	} {
		f, err := Parse(nlWith(2, 1, 0, "O0 0,"+expression), nil)
		require.NoError(t, err, expression)
		assert.InDelta(t, want, evaluateAt(t, f, []float64{a, b}).f, 1e-14, expression)
	}
}

func TestAFileWithoutAnObjectiveMinimizesZero(t *testing.T) {
	f, err := Parse(nlWith(1, 0, 0, ""), nil)
	require.NoError(t, err)
	assert.Nil(t, f.duals)
	v := evaluateAt(t, f, []float64{3})
	assert.Equal(t, []float64{0, 0}, []float64{v.f, v.g[0]})
}

func TestTheFirstOfSeveralObjectivesIsUsed(t *testing.T) {
	f, err := Parse(nlWith(1, 2, 0, "O0 0,o77,v0,O1 1,v0,G1 1,0 5"), nil)
	require.NoError(t, err)
	assert.Equal(t, 1.0, f.sense())
	assert.Equal(t, 9.0, evaluateAt(t, f, []float64{3}).f)
	assert.Equal(t, []string{"Only the first of the 2 objectives is used."}, f.Warnings)
}

func TestIntegerVariablesAreRelaxedWithAWarning(t *testing.T) {
	f, err := Parse([]byte(strings.Replace(sampleNL, "\n 0 0 0 0 0\n", "\n 1 0 0 1 0\n", 1)), nil)
	require.NoError(t, err)
	assert.Equal(t, []string{"Integer variables (2 of them) are treated as continuous."}, f.Warnings)
}

func TestTheBasisToleranceFollowsTheOptions(t *testing.T) {
	f, err := Parse([]byte(strings.Replace(sampleNL, "g3 1 1 0", "g3 1 3 0 1e-5", 1)), nil)
	require.NoError(t, err)
	assert.Equal(t, []int{1, 3, 0}, f.options)
	assert.Equal(t, 1e-5, f.basisTolerance)
}

func TestOmitHessianGivesAFirstOrderEvaluator(t *testing.T) {
	f, err := Parse([]byte(sampleNL), nil)
	require.NoError(t, err)
	f.OmitHessian()
	e, err := f.NewEvaluator(1)
	require.NoError(t, err)
	assert.NotImplements(t, (*nlp.HessianEvaluator)(nil), e)
}

// readWithNames writes files into a new folder, and reads the one named first.
func readWithNames(t *testing.T, namesAndContents ...string) (*File, nlp.Description) {
	t.Helper()
	dir := t.TempDir()
	for k := 0; k < len(namesAndContents); k += 2 {
		require.NoError(t, os.WriteFile(filepath.Join(dir, namesAndContents[k]), []byte(namesAndContents[k+1]), 0o600))
	}
	f, err := ReadFile(filepath.Join(dir, namesAndContents[0]), nil)
	require.NoError(t, err)
	d, err := f.Describe()
	require.NoError(t, err)
	return f, d
}

func TestNamesComeFromTheFilesBesideACompressedModel(t *testing.T) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := w.Write(toBinary(sampleNL, false))
	require.NoError(t, err)
	require.NoError(t, w.Close())
	f, d := readWithNames(t, "my café.NL.gz", packed.String(),
		"my café.col", "a\r\nflow['caf\xe9'] \r\nc", "my café.ROW", "first\nsecond\ncost\n\n")
	assert.Empty(t, f.Warnings)
	assert.Equal(t, []string{"my café", "flow['café']", "second"}, []string{d.Name, d.VariableName(1), d.RowName(1)})
}

func TestNamesOfAnotherModelAreLeftOutWithAWarning(t *testing.T) {
	f, d := readWithNames(t, "m.nl", sampleNL, "m.col", "a\nb\n", "m.row", "first\nsecond\n")
	assert.Equal(t, []string{"x[1]", "second"}, []string{d.VariableName(1), d.RowName(1)})
	require.Len(t, f.Warnings, 1)
	assert.Contains(t, f.Warnings[0], "m.col are not used: it has 2 where the model needs 3")
}
