package cli

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/cmd/interior/internal/record"
)

// cubic maximizes x^3 over x <= 1, with the row x^2 >= 4, from x = 2.
const cubic = `g3 1 1 0
 1 1 1 0 0
 1 1
 0 0
 1 1 1
 0 0 0 1
 0 0 0 0 0
 1 1
 0 0
 0 0 0 0 0
C0
o5
v0
n2
O0 1
o5
v0
n3
x1
0 2
r
2 4
b
1 1
k0
J0 1
0 0
G0 1
0 0
`

func TestEvalIsAtTheUnclippedStart(t *testing.T) {
	assert.JSONEq(t, `{
		"maximize": true, "x": [2], "x_lower": [null], "x_upper": [1], "y": [0],
		"c": [4], "c_lower": [4], "c_upper": [null], "objective": 8, "gradient": [12],
		"jacobian": {"row": [0], "col": [0], "value": [4]},
		"hessian": {"row": [0], "col": [0], "value": [-12]}
	}`, interior(t, "eval", fileWith(t, "cubic.nl", cubic)).stdout)
}

func TestEvalAtAPointInAnyEncoding(t *testing.T) {
	const point = "{\"x\": [3],\r\n\"y\": [5]}"
	utf16 := "\xff\xfe" + strings.Join(strings.Split(point, ""), "\x00") + "\x00"
	for _, text := range []string{point, "\xef\xbb\xbf" + point, utf16} {
		o := interior(t, "eval", fileWith(t, "cubic.nl", cubic), "--at", fileWith(t, "p.json", text))
		e := decode[record.Evaluation](t, o.stdout)
		assert.Equal(t, record.Number(27), e.Objective)
		assert.Equal(t, record.Vector{-18 + 5*2}, e.Hessian.Value)
	}
}

func TestEvalPrintsNullWhereAFunctionIsUndefined(t *testing.T) {
	root := strings.Replace(cubic, "n3", "n0.5", 1)
	o := interior(t, "eval", fileWith(t, "root.nl", root), "--at", fileWith(t, "p.json", `{"x": [-1]}`))
	assert.Equal(t, exitSuccess, o.code)
	assert.Contains(t, o.stdout, `"objective":null,"gradient":[null]`)
}

func TestCheckPassesExactDerivatives(t *testing.T) {
	assert.Equal(t, outcome{stdout: "The derivatives agree with finite differences.\n"}, interior(t, "check", "HS71"))
	assert.Contains(t, interior(t, "check", "HS71", "--json").stdout, `"mismatches":[]`)
}

func TestCheckNamesAWrongDerivative(t *testing.T) {
	// "if x = 0 then 0 else x" is x, but its branch at 0 has the slope 0.
	model := fileWith(t, "branch.nl", strings.Replace(cubic, "o5\nv0\nn3", "o35\no24\nv0\nn0\nn0\nv0", 1))
	origin := fileWith(t, "p.json", `{"x": [0]}`)
	o := interior(t, "check", model, "--at", origin, "--json")
	require.Equal(t, exitNegative, o.code)
	first := decode[record.Check](t, o.stdout).Mismatches[0]
	assert.InDelta(t, 1, float64(first.Estimate), 1e-6)
	assert.Contains(t, interior(t, "check", model, "--at", origin).stdout, first.Name)
}
