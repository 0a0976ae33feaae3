package cholesky_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/cholesky"
	"github.com/interior/interior/linalg/internal/sample"
)

func TestMain(m *testing.M) { sample.Main(m) }

// Systems of this size reach the sparse factor and conjugate gradients.
func TestProperties(t *testing.T) {
	sample.Properties{Backend: cholesky.Backend{}, MostVariables: 150, Accuracy: 1e-4, Scaling: 4}.Check(t)
}

func factorRight(t *testing.T, s *sample.System) linalg.Factorizer {
	t.Helper()
	f, inertia := s.Factor(t, cholesky.Backend{}, 2)
	require.True(t, inertia.Right(s.Structure.Size()), "%+v", inertia)
	return f
}

func TestSolvesControlProblemsByConjugateGradients(t *testing.T) {
	for _, s := range []*sample.System{sample.Trajectory(500), sample.Mesh(30, 2), sample.Mesh(8, 3)} {
		s.RequireSolves(t, factorRight(t, s), nil, 1e-5)
	}
}

func TestConjugateGradientsNoticeADependentRow(t *testing.T) {
	s := sample.Trajectory(100)
	extra := s.Structure.A.Rows
	s.Structure.A.Rows++
	for e, i := range s.Structure.A.Row {
		if i == 17 || i == 230 {
			s.AddA(extra, int(s.Structure.A.Col[e]), 0.3*s.Matrix.A[e])
		}
	}
	_, inertia := s.Factor(t, cholesky.Backend{}, 1)
	assert.Positive(t, inertia.Zero)

	s.Matrix.DualShift = 1e-8
	s.RequireSolves(t, factorRight(t, s), nil, 1e-3)
}

// At the end of a degenerate linear program, barrier terms are all the curvature there is.
func TestCurvatureFarBelowTheRowsIsNotRoundedAway(t *testing.T) {
	for _, steps := range []int{3, 100} {
		s := sample.Trajectory(steps)
		n, _ := s.Structure.Size()
		for e := range s.Matrix.W {
			s.Matrix.W[e] *= 1e-15
		}
		// The solution is that for 1e15 times the curvature and the gradient.
		rhs := s.Vector()
		clear(rhs[n:])
		want := sample.Solve(t, factorRight(t, sample.Trajectory(steps)), rhs)
		floats.Scale(1e-15, rhs)
		assert.InDeltaSlice(t, want[:n], sample.Solve(t, factorRight(t, s), rhs)[:n], 1e-5)

		s.AddW(0, 0, 1) // nor is it when one variable has much more
		factorRight(t, s)
	}
}

func TestALongRowKeepsTheFactorSparseAndStillFixesCurvature(t *testing.T) {
	const n = 5000
	s := sample.New(n, 1)
	for j := range n {
		s.AddW(j, j, 1)
		s.AddA(0, j, 1e-3)
	}
	s.Matrix.W[40], s.Matrix.A[40] = -1, 1
	f := factorRight(t, s)
	s.RequireSolves(t, f, nil, 1e-8)
	assert.Less(t, f.(linalg.StatsReporter).Stats().Nonzeros, 10*n)

	s.Matrix.A[40] = 1e-3
	_, inertia := s.Factor(t, cholesky.Backend{}, 1)
	assert.Greater(t, inertia.Negative, 1)
}

func TestRowsThatOverlapLittleDoNotFillTheFactor(t *testing.T) {
	const n, m, length = 4000, 200, 40
	rng := rand.New(rand.NewPCG(1, 1))
	s := sample.New(n, m)
	for j := range n {
		s.AddW(j, j, 1)
	}
	for e := range m * length {
		s.AddA(e%m, rng.IntN(n), rng.NormFloat64())
		s.AddA(e%m, e/m, rng.NormFloat64()) // a few variables are in every row
	}
	f := factorRight(t, s)
	s.RequireSolves(t, f, nil, 1e-8)
	assert.Less(t, f.(linalg.StatsReporter).Stats().Nonzeros, 2*m*m)
}

func TestSlacksLeaveTheFactorWhateverTheirBarrierTerms(t *testing.T) {
	const n, m = 3, 24
	s := sample.New(n+m, m)
	d := make([]float64, n+2*m)
	for i := range d {
		d[i] = 1
	}
	for j := range n {
		s.AddW(j, j, 1)
	}
	for i := range m {
		term := math.Pow(10, float64(i-22))
		if i < 2 {
			term = 1e20
		}
		d[n+i] = max(1, term)
		s.AddW(n+i, n+i, term)
		s.AddA(i, i%n, 1)
		s.AddA(i, (i+1)%n, float64(i)/m)
		s.AddA(i, n+i, -1)
	}
	f := factorRight(t, s)
	s.RequireSolves(t, f, d, 1e-8)
	assert.Equal(t, n*(n+1)/2, f.(linalg.StatsReporter).Stats().Nonzeros)
}

func TestASlackMayHaveAnyCurvatureThatItsRowMakesUpFor(t *testing.T) {
	for curvature, want := range map[float64]linalg.Inertia{
		0:    {Positive: 2, Negative: 1},
		-0.5: {Positive: 2, Negative: 1},
		-1:   {Zero: 1},
		-2:   {Negative: 2},
	} {
		s := sample.New(2, 1)
		s.AddW(0, 0, 1)
		s.AddW(1, 1, curvature)
		s.AddA(0, 0, 1)
		s.AddA(0, 1, -1)
		f, got := s.Factor(t, cholesky.Backend{}, 1)
		require.Equal(t, want, got, "curvature %g", curvature)
		if got.Right(2, 1) {
			s.RequireSolves(t, f, nil, 1e-12)
		}
	}
}

func TestRefusesAFactorOverItsLimit(t *testing.T) {
	small := cholesky.Backend{MaxBytes: 1000}
	_, err := small.Analyze(t.Context(), sample.Membrane(5).Structure, 1)
	require.ErrorIs(t, err, linalg.ErrTooLarge)

	s := sample.Membrane(30)
	f, err := small.Analyze(t.Context(), s.Structure, 1)
	require.NoError(t, err)
	_, err = f.Factor(t.Context(), s.Matrix)
	require.ErrorIs(t, err, linalg.ErrTooLarge)
}

func TestFactoringAndSolvingAgainAllocateNothing(t *testing.T) {
	for _, s := range []*sample.System{sample.Trajectory(5), sample.Trajectory(100)} {
		f, _ := s.Factor(t, cholesky.Backend{}, 1)
		x, rhs, ctx := s.Vector(), s.Vector(), t.Context()
		var factorErr, solveErr error
		assert.Zero(t, testing.AllocsPerRun(3, func() {
			_, factorErr = f.Factor(ctx, s.Matrix)
			solveErr = f.Solve(ctx, x, rhs)
		}))
		require.NoError(t, factorErr)
		require.NoError(t, solveErr)
	}
}
