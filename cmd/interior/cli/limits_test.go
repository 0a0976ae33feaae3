package cli

import (
	"compress/gzip"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// unconstrained returns a .nl file that minimizes objective over n free variables.
func unconstrained(n int, objective string) string {
	var b strings.Builder
	fmt.Fprintf(&b, "g3 1 1 0\n %d 0 1 0 0\n 0 1\n 0 0\n 0 %[1]d 0\n 0 0 0 1\n 0 0 0 0 0\n 0 %[1]d\n 0 0\n 0 0 0 0 0\n", n)
	fmt.Fprintf(&b, "O0 0\n%sb\n%sk%d\n%sG0 %d\n", objective, strings.Repeat("3\n", n), n-1, strings.Repeat("0\n", n-1), n)
	for j := range n {
		fmt.Fprintf(&b, "%d 0\n", j)
	}
	return b.String()
}

// rosenbrockChain takes more Newton steps than it has variables.
func rosenbrockChain(n int) string {
	var sum strings.Builder
	fmt.Fprintf(&sum, "o54\n%d\n", 2*(n-1))
	for j := range n - 1 {
		fmt.Fprintf(&sum, "o2\nn100\no5\no1\nv%d\no5\nv%d\nn2\nn2\no5\no1\nv%[2]d\nn1\nn2\n", j+1, j)
	}
	return unconstrained(n, sum.String())
}

// loop is a SIF file that fits N variables to 1.
const loop = `NAME          LOOP
 IE N                   10             $-PARAMETER
 IE 1                   1
VARIABLES
 DO I         1                        N
 X  X(I)
 ND
GROUPS
 DO I         1                        N
 XN G(I)      X(I)      1.0
 ND
BOUNDS
 LO LOOP      'DEFAULT' 1.0
ENDATA
`

// squaredSum is a SIF file that minimizes the square of a sum of N variables.
const squaredSum = `NAME          SQUARE
 IE N                   100            $-PARAMETER
 IE 1                   1
VARIABLES
 DO I         1                        N
 X  X(I)
 ND
GROUPS
 DO I         1                        N
 XN G         X(I)      1.0
 ND
GROUP TYPE
 GV L2        T
GROUP USES
 T  G         L2
ENDATA
GROUPS        SQUARE
INDIVIDUALS
 T  L2
 F                      T * T
ENDATA
`

func TestParametersSizeASIFFile(t *testing.T) {
	model := fileWith(t, "loop.sif", loop)
	assert.InDelta(t, 25, float64(solved(t, model, "--param", "N=25").Objective), 1e-6)
	interior(t, "solve", model, "--param", "M=25").refused(t, "N")
}

func TestEachLimitNamesTheFlagThatRaisesIt(t *testing.T) {
	var packed strings.Builder
	z := gzip.NewWriter(&packed)
	fmt.Fprint(z, rosenbrockChain(5))
	require.NoError(t, z.Close())
	nl, sif := fileWith(t, "m.nl.gz", packed.String()), fileWith(t, "loop.SIF", loop)
	for _, c := range []struct{ model, flag string }{
		{nl, "--max-file-size"}, {nl, "--max-depth"}, {nl, "--max-factor-memory"},
		{sif, "--max-names"}, {sif, "--max-terms"}, {sif, "--max-loop-work"}, {sif, "--max-line-length"},
		{fileWith(t, "square.SIF", squaredSum), "--max-entries"},
	} {
		interior(t, "solve", c.model, c.flag, "2").refused(t, c.flag+" raises")
		assert.Equal(t, exitSuccess, interior(t, "solve", c.model, c.flag, "1e6").code, c.flag)
	}
}
