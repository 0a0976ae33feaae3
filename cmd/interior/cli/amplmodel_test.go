package cli

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// scalarModel has one variable and one row. Its segments have a comma for each
// line end, and flags is the header's number that asks for suffixes.
func scalarModel(flags int, segments string) string {
	return fmt.Sprintf("g3 1 1 0\n1 1 1 0 0\n1 1\n0 0\n1 1 1\n0 0 0 %d\n0 0 0 0 0\n1 1\n0 0\n0 0 0 0 0\n%s\nk0\nJ0 1\n0 0\nG0 1\n0 0\n",
		flags, strings.ReplaceAll(segments, ",", "\n"))
}

// ramp minimizes 3 x subject to the row 1 <= x <= 2, with x at most 1e10.
const ramp = "C0,v0,O0 0,o2,n3,v0,r,0 1 2,b,1 1e10"

// rowOutsideBounds asks for x = 0 with x from 1 to 10.
var rowOutsideBounds = scalarModel(1, "C0,v0,O0 0,n0,x1,0 2,r,4 0,b,0 1 10")

// answer is what the .sol file of a scalarModel holds.
type answer struct {
	dual, x float64
	code    int
	printed string
}

func answerTo(t *testing.T, model string, options ...string) answer {
	t.Helper()
	path := fileWith(t, "m.nl", model)
	o := interior(t, append([]string{path, "-AMPL"}, options...)...)
	require.Equal(t, exitSuccess, o.code, o.stderr)
	a := answer{printed: o.stdout}
	_, values, _ := strings.Cut(contents(t, strings.TrimSuffix(path, "nl")+"sol"), "Options\n3\n1\n1\n0\n1\n1\n1\n1\n")
	_, err := fmt.Sscanf(values, "%g\n%g\nobjno 0 %d", &a.dual, &a.x, &a.code)
	require.NoError(t, err, values)
	return a
}

func TestANegativeFactorOfTheObjectiveTurnsItRound(t *testing.T) {
	const user, negative = "nlp_scaling_method=user-scaling", "S6 1 scaling_factor,0 -2,"
	for _, c := range []struct {
		suffixes string
		options  []string
		x        float64
	}{
		{"", []string{"obj_scaling_factor=-1"}, 2},
		{"", []string{"obj_scaling_factor=10"}, 1},
		{negative, []string{user}, 2},
		{negative, nil, 1},
		{negative, []string{user, "obj_scaling_factor=-1"}, 1},
		{"S4 1 scaling_factor,0 -4,S5 1 scaling_factor,0 -0.5,", []string{user}, 1},
	} {
		a := answerTo(t, scalarModel(1, c.suffixes+ramp), c.options...)
		assert.Zero(t, a.code, c)
		assert.InDeltaSlice(t, []float64{c.x, 3, 3 * c.x}, []float64{a.x, a.dual, figure(t, a.printed, "Objective")}, 1e-6, c)
	}
}

func TestABoundThatIpoptWouldDropIsRefused(t *testing.T) {
	path := fileWith(t, "m.nl", scalarModel(1, ramp))
	interior(t, path, "nlp_upper_bound_inf=1e10").refused(t, "would drop the bound 1e+10")
	interior(t, path, "nlp_lower_bound_inf=1").refused(t, "would drop the bound 1 ")
	assert.Equal(t, exitSuccess, interior(t, path, "nlp_upper_bound_inf=1e19", "nlp_lower_bound_inf=-1e19", "mu_target=0").code)
}

func TestWithoutAMPLTheAnswerEndsWithXUnlessMoreIsAskedFor(t *testing.T) {
	sol := fileWith(t, "answer", "")
	require.Equal(t, exitSuccess, interior(t, "-o"+sol, fileWith(t, "m.nl", scalarModel(0, ramp))).code)
	lines := strings.Fields(contents(t, sol))
	x, err := strconv.ParseFloat(lines[len(lines)-1], 64)
	require.NoError(t, err)
	assert.InDelta(t, 1, x, 1e-6)
	assert.NotContains(t, lines, "objno")

	interior(t, "-o", sol, fileWith(t, "m.nl", scalarModel(1, ramp)))
	assert.Contains(t, contents(t, sol), "\nobjno 0 0\n")
	assert.Zero(t, answerTo(t, scalarModel(0, ramp)).code)
}
