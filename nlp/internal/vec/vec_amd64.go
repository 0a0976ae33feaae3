//go:build !purego

package vec

import (
	"math"

	"golang.org/x/sys/cpu"
)

// vectorPart returns how many leading elements of dst make whole vectors that
// this processor can work on.
func vectorPart(dst []float64) int {
	if len(dst) < lanes || !cpu.X86.HasAVX2 || !cpu.X86.HasFMA {
		return 0
	}
	return len(dst) &^ (lanes - 1)
}

// In all of these, len(dst) is a positive multiple of lanes.

//go:noescape
func affineVector(dst, x []float64, p, q float64)

//go:noescape
func combineVector(dst, x, y []float64, p, q float64)

//go:noescape
func mulVector(dst, x, y []float64)

//go:noescape
func divVector(dst, x, y []float64)

//go:noescape
func inverseVector(dst, x []float64)

//go:noescape
func sqrtVector(dst, x []float64)

//go:noescape
func dotsVector(parts *[4][lanes]float64, x, y0, y1, y2, y3 []float64)

//go:noescape
func sinSeries(dst, x []float64, table *sinTable, quarterTurns int) (done int)

//go:noescape
func expSeries(dst, x []float64, table *expTable) (done int)

//go:noescape
func logSeries(dst, x []float64, table *logTable) (done int)

func sinVector(dst, x []float64) int { return sinSeries(dst, x, &sinConstants, 0) }
func cosVector(dst, x []float64) int { return sinSeries(dst, x, &sinConstants, 1) }
func expVector(dst, x []float64) int { return expSeries(dst, x, &expConstants) }
func logVector(dst, x []float64) int { return logSeries(dst, x, &logConstants) }

const (
	// Adding rounder rounds a number to a whole one, and leaves that in the low bits.
	rounder = 0x1.8p52

	// π/2 and log 2 as sums of floats, for more precision than one has.
	halfPiHigh, halfPiMiddle = 0x1.921fb54442d18p0, 0x1.1a62633145c07p-54
	ln2High                  = 0x1.62e42fefa39efp-1
)

// sinTable serves sin(k π/2 + r) = ±sin r or ±cos r, with |r| <= π/4. There the
// terms that the Taylor series leave out are below 1e-17.
type sinTable struct {
	largest, perHalfPi, one, rounder float64
	halfPi                           [3]float64
	sin, cos                         [8]float64 // (sin r - r)/r³ and (cos r - 1)/r², in powers of r²
}

var sinConstants = sinTable{
	1 << 28, 2 / math.Pi, 1, rounder,
	[...]float64{halfPiHigh, halfPiMiddle, math.Pi/2 - halfPiHigh - halfPiMiddle},
	[...]float64{
		-1. / 6, 1. / 120, -1. / 5040, 1. / 362880, -1. / 39916800,
		1. / 6227020800, -1. / 1307674368000, 1. / 355687428096000,
	},
	[...]float64{
		-1. / 2, 1. / 24, -1. / 720, 1. / 40320, -1. / 3628800,
		1. / 479001600, -1. / 87178291200, 1. / 20922789888000,
	},
}

// expTable serves exp(k log 2 + r) = 2^k exp r, with |r| <= (log 2)/2.
type expTable struct {
	largest, perLn2, rounder float64
	ln2                      [2]float64
	exp                      [14]float64 // the Taylor series
}

var expConstants = expTable{
	700, math.Log2E, rounder,
	[...]float64{ln2High, math.Ln2 - ln2High},
	[...]float64{
		1, 1, 1. / 2, 1. / 6, 1. / 24, 1. / 120, 1. / 720, 1. / 5040, 1. / 40320, 1. / 362880,
		1. / 3628800, 1. / 39916800, 1. / 479001600, 1. / 6227020800,
	},
}

// logTable serves log(2^k (1 + f)) = k log 2 + 2 atanh s, with 1 + f between √½
// and √2 and s = f/(2 + f).
type logTable struct {
	smallest, largest, rootHalf, one, rounder float64
	ln2                                       [2]float64
	atanh                                     [10]float64 // (2 atanh s - 2s)/s³, in powers of s²
}

var logConstants = logTable{
	0x1p-1022, math.MaxFloat64, math.Sqrt2 / 2, 1, rounder,
	[...]float64{ln2High, math.Ln2 - ln2High},
	[...]float64{2. / 3, 2. / 5, 2. / 7, 2. / 9, 2. / 11, 2. / 13, 2. / 15, 2. / 17, 2. / 19, 2. / 21},
}
