package ampl

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// objectiveOf reads an objective in the variables v0 and v1.
func objectiveOf(t *testing.T, expression string) *File {
	f, err := Parse(nlWith(2, 1, 0, "O0 0,"+expression), nil)
	require.NoError(t, err, expression)
	return f
}

// The values are those of AMPL's solver library.
func TestRoundingIsDecimal(t *testing.T) {
	const precision, round, trunc = 56, 57, 58
	for _, c := range []struct {
		opcode     int
		x, n, want float64
	}{
		{trunc, 0.29, 2, 0.29}, {trunc, -0.299, 2, -0.29}, {trunc, 1299, -2, 1200}, {trunc, 1e300, 20, 1e300},
		{round, 2.5, 0, 2}, {round, 1.5, 0, 2}, {round, 1.45, 1, 1.4}, {round, 0.125, 2, 0.12}, {round, 250, -2, 200},
		{round, 1.26, 1.9, 1.3}, {round, 0, 3, 0}, {round, 7, -400, 0}, {round, 0.1, 400, 0.1},
		{precision, 1234.5678, 0, 1234.5678}, {precision, 1234.5678, -2, 1000}, {precision, 1250, 2, 1200},
		{precision, 0, 3, 0}, {precision, -0.00123456, 3, -0.00123}, {precision, 999.9999999999999, 15, 1000},
	} {
		for _, operands := range []string{"v0,v1", fmt.Sprintf("v0,n%v", c.n), fmt.Sprintf("n%v,n%v", c.x, c.n)} {
			v := evaluateAt(t, objectiveOf(t, fmt.Sprintf("o%d,%s", c.opcode, operands)), []float64{c.x, c.n})
			assert.Equal(t, c.want, v.f, "%v with %s", c, operands)
			if c.want != c.x {
				assert.Equal(t, []float64{0, 0}, v.g, c)
			}
		}
	}
}

func TestRoundingAgreesWithStrconv(t *testing.T) {
	for places := 1; places <= 3; places++ {
		precision := objectiveOf(t, fmt.Sprintf("o56,v0,n%d", places))
		round := objectiveOf(t, fmt.Sprintf("o57,v0,n%d", places))
		trunc := objectiveOf(t, fmt.Sprintf("o58,v0,n%d", places))
		for k := -1500; k <= 1500; k++ {
			x := float64(5*k) / math.Pow10(places+1) // on the grid, or half-way
			whole, fraction, _ := strings.Cut(strconv.FormatFloat(x, 'f', 8, 64), ".")
			for f, text := range map[*File]string{
				precision: strconv.FormatFloat(x, 'e', places-1, 64),
				round:     strconv.FormatFloat(x, 'f', places, 64),
				trunc:     whole + "." + fraction[:places],
			} {
				want, err := strconv.ParseFloat(text, 64)
				require.NoError(t, err)
				require.Equal(t, want, evaluateAt(t, f, []float64{x, 0}).f, "%v is %s", x, text)
			}
		}
	}
}

func TestLogisticIsRightInItsTails(t *testing.T) {
	f, tiny := objectiveOf(t, "o79,v0"), math.Exp(-50)
	for x, want := range map[float64][3]float64{
		0: {0.5, 0.25, 0}, -50: {tiny, tiny, tiny}, 50: {1, tiny, -tiny}, -1000: {0, 0, 0}, 1000: {1, 0, 0},
	} {
		v := evaluateAt(t, f, []float64{x, 0})
		for k, got := range []float64{v.f, v.g[0], v.h[0]} {
			assert.InDelta(t, want[k], got, 1e-14*math.Abs(want[k]), "derivative %d at %v", k, x)
		}
	}
}

func TestSignedPowerHasItsDerivativesOnBothSides(t *testing.T) {
	for _, c := range []struct{ x, p, f, g, h float64 }{
		{3, 2, 9, 6, 2}, {-3, 2, -9, 6, -2}, {-4, 1.5, -8, 3, -0.375}, {0, 3, 0, 0, 0}, {0, 2.5, 0, 0, 0},
	} {
		v := evaluateAt(t, objectiveOf(t, fmt.Sprintf("o80,v0,n%v", c.p)), []float64{c.x, 0})
		assert.InDeltaSlice(t, []float64{c.f, c.g, c.h}, []float64{v.f, v.g[0], v.h[0]}, 1e-14, c)
	}
	v := evaluateAt(t, objectiveOf(t, "o80,v0,v1"), []float64{-2, 3})
	assert.InDeltaSlice(t, []float64{12, -8 * math.Ln2}, v.g, 1e-14)
}
