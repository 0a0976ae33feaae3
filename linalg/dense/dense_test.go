package dense_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/dense"
	"github.com/interior/interior/linalg/internal/sample"
)

func TestMain(m *testing.M) { sample.Main(m) }

func TestInertiaIsThatOfTheEigenvalues(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, want := sample.DrawRegular(t, 40)
		f, got := s.Factor(t, dense.Backend{}, 1)
		require.Equal(t, want, got)
		if got.Right(s.Structure.Size()) {
			s.RequireSolves(t, f, nil, 1e-6)
		}
	})
}

func TestBadScalingChangesNeitherInertiaNorSolution(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, want := sample.DrawRegular(t, 40)
		scaled, d := s.DrawScaling(t, 8)
		f, got := scaled.Factor(t, dense.Backend{}, 1)
		require.Equal(t, want, got)
		if got.Right(s.Structure.Size()) {
			scaled.RequireSolves(t, f, d, 1e-4)
		}
	})
}

// Rounding can hide a zero eigenvalue from any factorization, but it should be rare.
func TestCountsTheZeroEigenvaluesOfAlmostAllSingularSystems(t *testing.T) {
	const systems = 500
	exact := 0
	for seed := range systems {
		s, want := sample.Singular(seed)
		if _, got := s.Factor(t, dense.Backend{}, 1); got == want {
			exact++
		}
	}
	assert.GreaterOrEqual(t, exact, systems*98/100)
}

func TestSolvesAcrossManyPanels(t *testing.T) {
	s := sample.Mesh(11, 2)
	f, inertia := s.Factor(t, dense.Backend{}, 1)
	require.Equal(t, linalg.Inertia{Positive: 242, Negative: 121}, inertia)
	s.RequireSolves(t, f, nil, 1e-9)
}

func TestRefusesAMatrixPastItsLimit(t *testing.T) {
	_, err := dense.Backend{}.Analyze(t.Context(), sample.New(100_000, 0).Structure, 1)
	require.ErrorIs(t, err, linalg.ErrTooLarge)
	require.ErrorContains(t, err, "100000 rows needs 76293.9 MiB and the limit is 1024 MiB")

	_, err = dense.Backend{MaxBytes: 799}.Analyze(t.Context(), sample.New(10, 0).Structure, 1)
	require.ErrorIs(t, err, linalg.ErrTooLarge)
	_, err = dense.Backend{MaxBytes: 800}.Analyze(t.Context(), sample.New(10, 0).Structure, 1)
	assert.NoError(t, err)
}

func BenchmarkFactor(b *testing.B) {
	for _, steps := range []int{1, 4, 16, 100} {
		s := sample.Trajectory(steps)
		b.Run(fmt.Sprint(s.Len()), func(b *testing.B) {
			f, _ := s.Factor(b, dense.Backend{}, 1)
			for b.Loop() {
				if _, err := f.Factor(b.Context(), s.Matrix); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
