package sparse_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/internal/sample"
	"github.com/interior/interior/linalg/sparse"
)

// tangle returns a system whose rows join variables at random. Its fronts are
// large, and with little curvature and no dominant entries they delay pivots.
func tangle(n, m int) *sample.System {
	rng := rand.New(rand.NewPCG(5, 6))
	s := sample.New(n, m)
	for j := range n {
		s.AddW(j, j, math.Pow(10, -12*rng.Float64()))
	}
	for i := range m {
		s.AddA(i, i, 1)
		for range 5 {
			s.AddA(i, rng.IntN(n), rng.NormFloat64())
		}
	}
	return s
}

// arrow returns a system of n variables that all appear in m rows.
func arrow(n, m int, curvature float64) *sample.System {
	rng := rand.New(rand.NewPCG(7, 8))
	s := sample.New(n, m)
	for j := range n {
		s.AddW(j, j, curvature)
		for i := range m {
			s.AddA(i, j, rng.NormFloat64())
		}
	}
	return s
}

// charges returns a system whose W is dense, with a row for every three variables.
// The last curvatures are negative.
func charges(rows, negative int) *sample.System {
	rng := rand.New(rand.NewPCG(9, 10))
	s := sample.New(3*rows, rows)
	for i := range 3 * rows {
		s.AddW(i, i, math.Copysign(3, float64(3*rows-negative-1-i)))
		s.AddA(i/3, i, rng.NormFloat64())
		for j := range i {
			s.AddW(i, j, rng.NormFloat64()/float64(rows))
		}
	}
	return s
}

func largeSystems() map[string]*sample.System {
	return map[string]*sample.System{
		"membrane":   sample.Membrane(70),
		"mesh2d":     sample.Mesh(40, 2),
		"mesh3d":     sample.Mesh(12, 3),
		"trajectory": sample.Trajectory(1000),
		"charges":    charges(110, 0),
		"tangle":     tangle(1500, 1100),
		"arrow":      arrow(3000, 5, 1),
	}
}

func factorRight(t *testing.T, s *sample.System, threads int) linalg.Factorizer {
	f, inertia := s.Factor(t, sparse.Backend{}, threads)
	n, m := s.Structure.Size()
	require.Equal(t, linalg.Inertia{Positive: n, Negative: m}, inertia)
	return f
}

func stats(f linalg.Factorizer) linalg.Stats { return f.(linalg.StatsReporter).Stats() }

func TestSolvesLargeSystemsToTheSameBitsOnAnyNumberOfThreads(t *testing.T) {
	for name, s := range largeSystems() {
		t.Run(name, func(t *testing.T) {
			f := factorRight(t, s, 1)
			s.RequireSolves(t, f, nil, 1e-5)
			want := sample.Solve(t, f, s.Vector())
			for _, threads := range []int{2, 7} {
				got := sample.Solve(t, factorRight(t, s, threads), s.Vector())
				require.True(t, slices.Equal(want, got), "%d threads", threads)
			}
		})
	}
}

func TestTheFirstFaultDecidesOnAnyNumberOfThreads(t *testing.T) {
	const side = 70
	for place := 0; place < side*side; place += 997 {
		s := sample.Membrane(side)
		s.AddW(place, place, -10)
		s.Structure.W.Rows, s.Structure.W.Cols, s.Structure.A.Cols = side*side+1, side*side+1, side*side+1
		s.AddW(side*side, (place+side*side/2)%(side*side), 0) // a variable without curvature
		_, want := s.Factor(t, sparse.Backend{}, 1)
		require.False(t, want.Right(s.Structure.Size()))
		_, got := s.Factor(t, sparse.Backend{}, 4)
		assert.Equal(t, want, got)
	}
}

func TestStopsAtNegativeCurvatureThatNoRowCanMend(t *testing.T) {
	s := sample.Trajectory(1000)
	whole := stats(factorRight(t, s, 1))
	s.Matrix.W = slices.Clone(s.Matrix.W)
	for e := range s.Matrix.W {
		s.Matrix.W[e] *= -1
	}
	f, inertia := s.Factor(t, sparse.Backend{}, 1)
	assert.Greater(t, inertia.Negative, s.Structure.A.Rows)
	assert.Less(t, stats(f).Flops, whole.Flops/10)
}

func TestShortRowsUnderADenseWCostOnlyItsNullSpace(t *testing.T) {
	const rows = 150
	s := charges(rows, 0)
	assert.Less(t, stats(factorRight(t, s, 1)).Flops, 9.0*rows*rows*rows)

	_, inertia := charges(rows, 2).Factor(t, sparse.Backend{}, 1)
	assert.Greater(t, inertia.Negative, rows)

	// The last row becomes a copy of the first.
	for e, i := range s.Structure.A.Row {
		if i == rows-1 {
			s.Structure.A.Col[e], s.Matrix.A[e] = int32(e%3), s.Matrix.A[e%3]
		}
	}
	_, inertia = s.Factor(t, sparse.Backend{}, 1)
	assert.Positive(t, inertia.Zero)
	s.Matrix.DualShift = 1e-15
	factorRight(t, s, 1)
}

func TestAllocatesNothingOnceWarm(t *testing.T) {
	s := sample.Mesh(40, 2)
	f := factorRight(t, s, 1)
	x, rhs := s.Vector(), s.Vector()
	assert.Zero(t, testing.AllocsPerRun(3, func() {
		if _, err := f.Factor(t.Context(), s.Matrix); err != nil || f.Solve(t.Context(), x, rhs) != nil {
			t.Fail()
		}
	}))
}

func TestBarrierTermsOfAnySizeLeaveAMatrixRegular(t *testing.T) {
	for _, term := range []float64{1e-20, 1e-10, 1, 1e10, 1e20} {
		// Two variables and a slack in one row, and the same two variables in another.
		s := sample.New(4, 2)
		for j := range 4 {
			s.AddW(j, j, term)
		}
		for j := range 3 {
			s.AddA(0, j, 1)
			s.AddA(1, j, float64(j))
		}
		s.AddA(0, 3, -1)
		x := sample.Solve(t, factorRight(t, s, 1), []float64{0, 0, 0, 0, 1, 0})
		assert.InDeltaSlice(t, []float64{5. / 11, 2. / 11, -1. / 11, -5. / 11}, x[:4], 1e-9, "term %g", term)
	}
}

func TestADualShiftMendsDependentRowsEvenIfRoundingLosesIt(t *testing.T) {
	s := sample.New(2, 2)
	for j := range 2 {
		s.AddW(j, j, 1)
		s.AddA(0, j, 1e6)
		s.AddA(1, j, 3e6)
	}
	_, inertia := s.Factor(t, sparse.Backend{}, 1)
	assert.Positive(t, inertia.Zero)

	s.Matrix.DualShift = 1e-12
	x := sample.Solve(t, factorRight(t, s, 1), []float64{0, 0, 2e6, 6e6})
	assert.InDeltaSlice(t, []float64{1, 1}, x[:2], 1e-9)
}

func TestManyMoreRowsThanVariablesStaySparse(t *testing.T) {
	s := arrow(4, 3000, 1)
	s.Matrix.DualShift = 1e-10
	f := factorRight(t, s, 1)
	assert.Less(t, stats(f).Nonzeros, 20*3000)
	want := make([]float64, s.Len())
	copy(want, []float64{1, 2, 3, 4})
	assert.InDeltaSlice(t, want[:4], sample.Solve(t, f, s.Times(want))[:4], 1e-8)
}

func TestManyVariablesWithLittleOrNoCurvatureStaySparse(t *testing.T) {
	f := factorRight(t, arrow(3000, 4, 1e-15), 1)
	assert.Less(t, stats(f).Nonzeros, 20*3000)

	f, inertia := arrow(3000, 4, 0).Factor(t, sparse.Backend{}, 1)
	assert.Positive(t, inertia.Zero)
	assert.Less(t, stats(f).Nonzeros, 20*3000)
}

func TestRefusesAFactorPastItsLimit(t *testing.T) {
	s := sample.Mesh(12, 3)
	f, err := sparse.Backend{MaxBytes: 1 << 20}.Analyze(t.Context(), s.Structure, 1)
	require.NoError(t, err)
	_, err = f.Factor(t.Context(), s.Matrix)
	require.ErrorIs(t, err, linalg.ErrTooLarge)
	assert.Regexp(t, `5184 rows needs [1-9]\.\d+ MiB and the limit is 1 MiB`, err.Error())
}

// countdown is a context that ends after so many looks at it.
type countdown struct {
	context.Context
	looks int
}

func (c *countdown) Err() error {
	if c.looks--; c.looks < 0 {
		return context.Canceled
	}
	return nil
}

func TestStopsInsideAFactorizationAndCanGoOn(t *testing.T) {
	for name, s := range largeSystems() {
		f := factorRight(t, s, 1)
		whole := stats(f)
		_, err := f.Factor(&countdown{t.Context(), 1}, s.Matrix)
		require.ErrorIs(t, err, context.Canceled, name)
		assert.Less(t, stats(f).Flops, whole.Flops, name)
		require.Error(t, f.Solve(t.Context(), s.Vector(), s.Vector()), name)

		_, err = f.Factor(t.Context(), s.Matrix)
		require.NoError(t, err, name)
		s.RequireSolves(t, f, nil, 1e-5)
	}
}
