package vec

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

// arguments returns numbers of every size and sign, with special ones among them.
func arguments() []float64 {
	r := rand.New(rand.NewPCG(3, 4))
	special := []float64{0, 1, -1, math.Inf(1), math.Inf(-1), math.NaN(), 700, -700, 709.5, -745, 1e-310, 1e300, math.Sqrt2}
	x := make([]float64, 100_003)
	for l := range x {
		switch r.IntN(40) {
		case 0:
			x[l] = special[r.IntN(len(special))]
		case 1:
			x[l] = math.Float64frombits(r.Uint64())
		case 2:
			x[l] = 1 + r.NormFloat64()*1e-7
		default:
			x[l] = (r.Float64() - 0.05) * math.Pow(10, float64(r.IntN(6)-2))
		}
	}
	return x
}

func TestEveryOperationAgreesWithPlainGo(t *testing.T) {
	const ulp = 0x1p-52
	x := arguments()
	y := slices.Clone(x)
	slices.Reverse(y)
	for name, c := range map[string]struct {
		column             func(dst, x []float64)
		plain              func(x, y float64) float64
		relative, absolute float64
	}{
		"Affine":  {column: func(dst, x []float64) { Affine(dst, 2, x, -7) }, plain: func(x, _ float64) float64 { return 2*x - 7 }},
		"Combine": {column: func(dst, x []float64) { Combine(dst, 2, x, -4, y) }, plain: func(x, y float64) float64 { return 2*x + -4*y }},
		"Mul":     {column: func(dst, x []float64) { Mul(dst, x, y) }, plain: func(x, y float64) float64 { return x * y }},
		"Div":     {column: func(dst, x []float64) { Div(dst, x, y) }, plain: func(x, y float64) float64 { return x / y }},
		"Inverse": {column: Inverse, plain: func(x, _ float64) float64 { return 1 / x }},
		"Sqrt":    {column: Sqrt, plain: func(x, _ float64) float64 { return math.Sqrt(x) }},
		"Sin":     {Sin, func(x, _ float64) float64 { return math.Sin(x) }, 2 * ulp, 1e-20},
		"Cos":     {Cos, func(x, _ float64) float64 { return math.Cos(x) }, 2 * ulp, 1e-20},
		"Exp":     {Exp, func(x, _ float64) float64 { return math.Exp(x) }, 2 * ulp, 0},
		"Log":     {Log, func(x, _ float64) float64 { return math.Log(x) }, 2 * ulp, 0},
	} {
		for _, n := range []int{0, 1, 4, 7, len(x) - 1} {
			got := slices.Clone(x[:n+1])
			c.column(got[:n], got) // in place
			assert.Equal(t, math.Float64bits(x[n]), math.Float64bits(got[n]), "%s wrote past the end", name)
			for l, v := range got[:n] {
				want := c.plain(x[l], y[l])
				near := !math.IsInf(want, 0) && math.Abs(v-want) <= c.relative*math.Abs(want)+c.absolute
				if same := v == want || math.IsNaN(v) && math.IsNaN(want); !same && !near {
					t.Fatalf("%s of %v is %v, want %v", name, x[l], v, want)
				}
			}
		}
	}
}

// BenchmarkElementary compares each function with package math's.
func BenchmarkElementary(b *testing.B) {
	x, dst := make([]float64, 128), make([]float64, 128)
	for l := range x {
		x[l] = 3 * rand.Float64()
	}
	for _, c := range []struct {
		name   string
		column func(dst, x []float64)
		plain  func(float64) float64
	}{{"Sin", Sin, math.Sin}, {"Exp", Exp, math.Exp}, {"Log", Log, math.Log}} {
		b.Run(c.name+"/vec", func(b *testing.B) {
			for b.Loop() {
				c.column(dst, x)
			}
		})
		b.Run(c.name+"/math", func(b *testing.B) {
			for b.Loop() {
				for l, v := range x {
					dst[l] = c.plain(v)
				}
			}
		})
	}
}

func TestIndexedOperationsReachEveryElement(t *testing.T) {
	index, column := []int32{2, 0, 0, 1, 2, 2}, make([]float64, 6)
	Gather(column, []float64{1, 10, 100}, index)
	assert.Equal(t, []float64{100, 1, 1, 10, 100, 100}, column)
	assert.Equal(t, 312.0, Sum(column))

	sums := []float64{1, 1, 1}
	Scatter(sums, index, 2, column)
	assert.Equal(t, []float64{5, 21, 601}, sums)
}

func TestDotsAreThoseOfEachColumn(t *testing.T) {
	for _, n := range []int{0, 4, 24} {
		x, want := make([]float64, n), [4]float64{}
		var y [4][]float64
		for l := range x {
			x[l] = float64(l - 7)
			for k := range y {
				y[k] = append(y[k], float64(l*l%(5+k)))
				want[k] += x[l] * y[k][l]
			}
		}
		assert.Equal(t, want, Dots(x, &y))
	}
}
