package sample

import (
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/dense"
)

// Properties holds a backend against the dense one, on random systems.
type Properties struct {
	Backend       linalg.Backend
	MostVariables int
	Accuracy      float64 // of a solution, where the scaling is good
	Scaling       float64 // as for [System.DrawScaling]
}

// Check runs a subtest for each property.
func (p Properties) Check(t *testing.T) {
	t.Run("agrees with dense", rapid.MakeCheck(p.agreesWithDense))
	t.Run("bad scaling changes neither inertia nor solution", rapid.MakeCheck(p.survivesScaling))
	t.Run("reports almost all singular systems", p.reportsSingularSystems)
}

// requireSameVerdict holds an inertia that may have been cut short against the
// whole one of a regular matrix.
func requireSameVerdict(t *rapid.T, s *System, want, got linalg.Inertia) {
	if n, m := s.Structure.Size(); !want.Right(n, m) {
		want = linalg.Inertia{Negative: m + 1}
	}
	require.Equal(t, want, got)
}

func (p Properties) agreesWithDense(t *rapid.T) {
	s, want := DrawRegular(t, p.MostVariables)
	f, got := s.Factor(t, p.Backend, 1)
	requireSameVerdict(t, s, want, got)
	if got.Right(s.Structure.Size()) {
		oracle, _ := s.Factor(t, dense.Backend{}, 1)
		rhs := s.Times(s.Vector())
		require.InDeltaSlice(t, Solve(t, oracle, rhs), Solve(t, f, rhs), p.Accuracy)
	}
}

func (p Properties) survivesScaling(t *rapid.T) {
	s, want := DrawRegular(t, p.MostVariables)
	scaled, d := s.DrawScaling(t, p.Scaling)
	f, got := scaled.Factor(t, p.Backend, 1)
	requireSameVerdict(t, s, want, got)
	if got.Right(s.Structure.Size()) {
		scaled.RequireSolves(t, f, d, 1e-3)
	}
}

// Rounding can hide a zero eigenvalue from any factorization, but it should be rare.
func (p Properties) reportsSingularSystems(t *testing.T) {
	const systems = 500
	reported := 0
	for seed := range systems {
		s, want := Singular(seed)
		_, m := s.Structure.Size()
		_, got := s.Factor(t, p.Backend, 1)
		if got.Zero > 0 || got.Negative > m && want.Negative+want.Zero > m {
			reported++
		}
	}
	require.GreaterOrEqual(t, reported, systems*98/100)
}
