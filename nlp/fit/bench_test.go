package fit_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp/fit"
)

// BenchmarkLongCurve fits three parameters to 100,000 points, with their statistics.
func BenchmarkLongCurve(b *testing.B) {
	times, levels := make([]float64, 100_000), make([]float64, 100_000)
	for i := range times {
		times[i] = float64(i) / 20_000
		levels[i] = decay(times[i], []float64{3, 0.7, 1}) + 0.1*math.Sin(float64(i*i))
	}
	for name, state := range map[string]func() *fit.Problem{
		"function":    func() *fit.Problem { return decayCurve(times, levels) },
		"expressions": func() *fit.Problem { return decayModel(times, levels, nil) },
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				p := state()
				result, err := barrier.Solve(b.Context(), p, nil)
				require.NoError(b, err)
				_, err = p.Statistics(b.Context(), result)
				require.NoError(b, err)
			}
		})
	}
}
