package ampl

import (
	"encoding/binary"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/stretchr/testify/require"

	"github.com/interior/interior/nlp"
)

// sampleNL has every segment that the reader takes. With v3 = 2 x0 + x1 x2 and
// v4 = sin(v3), it is
//
//	maximize   x0² + v4 + 3 x2
//	subject to 1 <= v3 v4 + 0.5 x1 <= 4,   x0 - x2 + 7 = 9
const sampleNL = `g3 1 1 0	# problem sample
 3 2 1 1 1	# vars, constraints, objectives, ranges, eqns
 1 1 0 0 0 0
 0 0
 3 3 3
 0 0 0 1
 0 0 0 0 0
 5 3
 0 0
 2 0 0 0 0
S4 2 scaling_factor
0 2.5
2 0.125
S1 1 priority
1 -7
V3 1 0
0 2
o2
v1
v2
V4 0 0
o41
v3
C0
o2
v3
v4
C1
s7
O0 1
o54
3
o5
v0
n2
v4
l0
d1
1 -0.25
x2
0 0.5
2 1e-1
r
0 1 4
4 9
b
2 -1.5
3
1 8
k2
2
3
J0 3
0 0
1 0.5
2 0
J1 2
0 1
2 -1
G0 3
0 0
1 0
2 3
`

// nlWith returns a file with n free variables, no rows, and the given segments,
// which are written on one line with a comma for each line end.
func nlWith(n, objectives, defined int, segments string) []byte {
	return fmt.Appendf(nil, "g3 1 1 0\n%d 0 %d 0 0\n0 1\n0 0\n0 0 0\n0 0 0 1\n0 0 0 0 0\n0 0\n0 0\n%d 0 0 0 0\nb\n%s%s\n",
		n, objectives, defined, strings.Repeat("3\n", n), strings.ReplaceAll(segments, ",", "\n"))
}

// binaryWriter rewrites the lines of a text file, one field at a time.
type binaryWriter struct {
	out   []byte
	order binary.AppendByteOrder
}

// fields writes each field as its kind says: i and s for integers of 4 and 2
// bytes, r for a real, c for a character, and n for a name.
func (w *binaryWriter) fields(kinds string, fields []string) {
	for k, field := range fields {
		v, _ := strconv.ParseFloat(field, 64) // 0 for a name
		switch kinds[k] {
		case 'i':
			w.out = w.order.AppendUint32(w.out, uint32(int32(v)))
		case 's':
			w.out = w.order.AppendUint16(w.out, uint16(int16(v)))
		case 'r':
			w.out = w.order.AppendUint64(w.out, math.Float64bits(v))
		case 'n':
			w.out = append(w.order.AppendUint32(w.out, uint32(len(field))), field...)
		default:
			w.out = append(w.out, field...)
		}
	}
}

// toBinary rewrites a text file that has no comments past its header.
func toBinary(text string, bigEndian bool) []byte {
	lines := strings.Split(strings.TrimSpace(text), "\n")
	w := binaryWriter{order: binary.LittleEndian}
	if lines[5] = " 0 0 1 1"; bigEndian {
		lines[5], w.order = " 0 0 2 1", binary.BigEndian
	}
	w.out = []byte("b" + strings.Join(lines[:10], "\n")[1:] + "\n")
	var listed string // the kinds on a line without a letter
	for _, line := range lines[10:] {
		letter := line[0]
		if letter <= '9' {
			w.fields(listed, strings.Fields(line))
			continue
		}
		kinds := "iii"
		listed = "ir"
		switch letter {
		case 'n':
			kinds = "r"
		case 's':
			kinds = "s"
		case 'r', 'b':
			listed = "crr"
		case 'S':
			if kinds = "iin"; line[1] < '4' {
				listed = "ii"
			}
		}
		w.out = append(w.out, letter)
		w.fields(kinds, strings.Fields(line[1:]))
	}
	return w.out
}

// evaluation is all that a problem computes at one point.
type evaluation struct {
	f            float64
	c, g, jac, h []float64
}

// evaluateAt gives every function weight 1.
func evaluateAt(t require.TestingT, p nlp.Problem, x []float64) evaluation {
	d, err := p.Describe()
	require.NoError(t, err)
	require.NoError(t, d.Jacobian.Check())
	require.NoError(t, d.Hessian.CheckLower())
	e, err := p.NewEvaluator(1)
	require.NoError(t, err)
	n, m := d.Size()
	v := evaluation{
		c: make([]float64, m), g: make([]float64, n),
		jac: make([]float64, d.Jacobian.Len()), h: make([]float64, d.Hessian.Len()),
	}
	y := make([]float64, m)
	for i := range y {
		y[i] = 1
	}
	v.f, err = e.Values(v.c, x)
	require.NoError(t, err)
	require.NoError(t, e.Derivatives(v.g, v.jac, x))
	require.NoError(t, e.(nlp.HessianEvaluator).Hessian(v.h, x, 1, y))
	return v
}
