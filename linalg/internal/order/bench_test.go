package order

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

// BenchmarkFind reports each order's time per vertex and the cost of its factor.
func BenchmarkFind(b *testing.B) {
	for _, c := range []struct {
		name  string
		build func() Graph
	}{
		{"tiny", func() Graph { return grid(4, 3, 1, star) }},
		{"5-point/299x299", func() Graph { return grid(299, 299, 1, star) }},
		{"9-point/299x299", func() Graph { return grid(299, 299, 1, box) }},
		{"7-point/25x25x25", func() Graph { return grid(25, 25, 25, star) }},
		{"27-point/25x25x25", func() Graph { return grid(25, 25, 25, box) }},
		{"5-point/1400x1400", func() Graph { return grid(1400, 1400, 1, star) }},
		{"band/2e4", func() Graph { return grid(4, 5e3, 1, box) }},
		{"band/2e6", func() Graph { return grid(4, 5e5, 1, box) }},
		{"random/2e4", func() Graph { return randomGraph(rand.New(rand.NewPCG(1, 1)), 2e4, 4e4) }},
	} {
		b.Run(c.name, func(b *testing.B) {
			g := c.build()
			var perm []int32
			var err error
			b.ReportAllocs()
			for b.Loop() {
				perm, err = Find(b.Context(), g, 2)
			}
			require.NoError(b, err)
			fill, flops := factorCost(g, perm)
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*g.Len()), "ns/vertex")
			b.ReportMetric(float64(fill), "fill")
			b.ReportMetric(flops/1e6, "MFlop")
		})
	}
}
