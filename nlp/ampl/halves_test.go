package ampl

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/nlp"
)

// ring returns a file of n nonlinear rows, with the given segments at its end.
func ring(n int, last string) []byte {
	var out strings.Builder
	each := func(format string) {
		for i := range n {
			fmt.Fprintf(&out, format, i, (i+1)%n, 0.5+float64(i))
		}
	}
	fmt.Fprintf(&out, "g3 1 1 0\n%d %d 1 0 0\n%d 1\n0 0\n0 0 0\n0 0 0 1\n0 0 0 0 0\n%d 0\n0 0\n0 0 0 0 0\nS0 1 a\n0 1\n", n, n, n, n)
	each("C%d\no54\n3\no41\no2\nn%[3]v\nv%[2]d\no35\nv0\nv%[1]d\nn1.5\nn-2\n")
	fmt.Fprintf(&out, "O0 1\no44\no54\n%d\n", n)
	each("v%[1]d\n")
	fmt.Fprintf(&out, "d1\n0 2\nx%d\n", n)
	each("%[1]d %[3]v\n")
	out.WriteString("r\n")
	each("1 %[3]v\n")
	out.WriteString("b\n")
	each("2 -%[3]v\n")
	each("J%d 1\n%d %v\n")
	return []byte(out.String() + "S1 1 b\n0 2\n" + last)
}

func readSplitAt(data []byte, split int) *File {
	r := newReader(data, new(Limits))
	if r.readHeader(); !r.readBeside(newReader(data, new(Limits)), split) {
		return nil
	}
	return r.file
}

func TestTwoReadersMakeWhatOneDoesWhereverTheySplit(t *testing.T) {
	data := ring(12, "")
	want, err := Parse(data, nil)
	require.NoError(t, err)
	splits := 0
	for p := 1; p < len(data); p++ {
		if data[p-1] == '\n' && strings.IndexByte("COxdrbkJG", data[p]) >= 0 {
			require.Equal(t, want, readSplitAt(data, p), "at byte %d", p)
			splits++
		}
	}
	assert.Equal(t, 29, splits)
}

func TestALargeFileReadsTheSameOnAnyNumberOfThreadsWhateverIsInIt(t *testing.T) {
	require.NotNil(t, parseInHalves(ring(5000, ""), &Limits{Threads: 2}))
	require.Nil(t, parseInHalves(ring(5000, ""), &Limits{Threads: 1}))
	for _, last := range []string{"", "x1\n0 7\n", "C0\nn1\n", "J0 1\n0 1\n", "r\n", "G0 1\n0 one\n"} {
		data := ring(5000, last)
		want, wantErr := Parse(data, &Limits{Threads: 1})
		got, err := Parse(data, &Limits{Threads: 2})
		if assert.Equal(t, wantErr, err, last) && err == nil {
			got.threads, got.problem.Threads = 1, 1
		}
		assert.True(t, assert.ObjectsAreEqual(want, got), last)
	}
}

func TestALargeFileCompilesAndIsAnsweredTheSameOnAnyNumberOfThreads(t *testing.T) {
	const n = 20_000
	var descriptions [2]nlp.Description
	var answers [2]strings.Builder
	for k := range answers {
		f, err := Parse(ring(n, ""), &Limits{Threads: k + 1})
		require.NoError(t, err)
		f.OmitHessian()
		d, err := f.Describe()
		require.NoError(t, err)
		descriptions[k] = d
		require.NoError(t, f.WriteSolution(&answers[k], &nlp.Result{Point: nlp.Point{X: d.Start, Y: d.Start, ZLower: d.Start, ZUpper: make([]float64, n)}}))
	}
	assert.True(t, assert.ObjectsAreEqual(descriptions[0].Jacobian, descriptions[1].Jacobian))
	assert.Zero(t, strings.Compare(answers[0].String(), answers[1].String()))
	_, suffix, _ := strings.Cut(answers[1].String(), "ipopt_zL_out\n")
	lines := strings.Split(strings.TrimSpace(suffix), "\n")
	require.Len(t, lines, n)
	for j, line := range lines {
		require.Equal(t, fmt.Sprintf("%d -%d.5", j, j), line)
	}
}
