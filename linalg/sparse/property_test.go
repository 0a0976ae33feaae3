package sparse_test

import (
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/dense"
	"github.com/interior/interior/linalg/internal/sample"
	"github.com/interior/interior/linalg/sparse"
)

func TestMain(m *testing.M) { sample.Main(m) }

// requireSameVerdict holds an inertia that may have been cut short against the
// whole one of a regular matrix.
func requireSameVerdict(t *rapid.T, s *sample.System, want, got linalg.Inertia) {
	if n, m := s.Structure.Size(); !want.Right(n, m) {
		want = linalg.Inertia{Negative: m + 1}
	}
	require.Equal(t, want, got)
}

func TestAgreesWithDense(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, want := sample.DrawRegular(t, 80)
		f, got := s.Factor(t, sparse.Backend{}, 1)
		requireSameVerdict(t, s, want, got)
		if got.Right(s.Structure.Size()) {
			oracle, _ := s.Factor(t, dense.Backend{}, 1)
			rhs := s.Times(s.Vector())
			require.InDeltaSlice(t, sample.Solve(t, oracle, rhs), sample.Solve(t, f, rhs), 1e-5)
		}
	})
}

func TestBadScalingChangesNeitherInertiaNorSolution(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, want := sample.DrawRegular(t, 80)
		scaled, d := s.DrawScaling(t, 8)
		f, got := scaled.Factor(t, sparse.Backend{}, 1)
		requireSameVerdict(t, s, want, got)
		if got.Right(s.Structure.Size()) {
			scaled.RequireSolves(t, f, d, 1e-3)
		}
	})
}

// Rounding can hide a zero eigenvalue from any factorization, but it should be rare.
func TestReportsAlmostAllSingularSystems(t *testing.T) {
	const systems = 500
	reported := 0
	for seed := range systems {
		s, want := sample.Singular(seed)
		_, m := s.Structure.Size()
		_, got := s.Factor(t, sparse.Backend{}, 1)
		if got.Zero > 0 || got.Negative > m && want.Negative+want.Zero > m {
			reported++
		}
	}
	require.GreaterOrEqual(t, reported, systems*98/100)
}
