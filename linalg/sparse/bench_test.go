package sparse_test

import (
	"fmt"
	"testing"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/internal/sample"
	"github.com/interior/interior/linalg/sparse"
)

func forModels(b *testing.B, run func(b *testing.B, s *sample.System, threads int)) {
	for _, model := range []struct {
		name  string
		build func() *sample.System
	}{
		{"trajectory-1e4", func() *sample.System { return sample.Trajectory(2_000) }},
		{"trajectory-1e6", func() *sample.System { return sample.Trajectory(200_000) }},
		{"membrane", func() *sample.System { return sample.Membrane(300) }},
		{"mesh2d", func() *sample.System { return sample.Mesh(200, 2) }},
		{"mesh3d", func() *sample.System { return sample.Mesh(25, 3) }},
	} {
		for _, threads := range []int{1, 2} {
			b.Run(fmt.Sprintf("%s/threads=%d", model.name, threads), func(b *testing.B) { run(b, model.build(), threads) })
		}
	}
}

// BenchmarkFirstFactor includes the analysis.
func BenchmarkFirstFactor(b *testing.B) {
	forModels(b, func(b *testing.B, s *sample.System, threads int) {
		for b.Loop() {
			s.Factor(b, sparse.Backend{}, threads)
		}
	})
}

func BenchmarkFactor(b *testing.B) {
	forModels(b, func(b *testing.B, s *sample.System, threads int) {
		f, _ := s.Factor(b, sparse.Backend{}, threads)
		for b.Loop() {
			if _, err := f.Factor(b.Context(), s.Matrix); err != nil {
				b.Fatal(err)
			}
		}
		stats := f.(linalg.StatsReporter).Stats()
		b.ReportMetric(stats.Flops*float64(b.N)/b.Elapsed().Seconds()/1e9, "GFlop/s")
		b.ReportMetric(float64(stats.Nonzeros), "nonzeros")
		b.ReportMetric(float64(stats.Delayed), "delayed")
	})
}

func BenchmarkSolve(b *testing.B) {
	forModels(b, func(b *testing.B, s *sample.System, threads int) {
		f, _ := s.Factor(b, sparse.Backend{}, threads)
		x, rhs := s.Vector(), s.Times(s.Vector())
		for b.Loop() {
			if err := f.Solve(b.Context(), x, rhs); err != nil {
				b.Fatal(err)
			}
		}
	})
}
