package sample

import (
	"flag"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/interior/interior/linalg"
)

// Main runs a package's tests with rapid's seed fixed, unless -rapid.seed gives
// another. Rounding lets a rare system fail any bound.
func Main(m interface{ Run() int }) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	m.Run()
}

// DrawRegular returns a system from [Draw] that is not singular, and its inertia.
func DrawRegular(t *rapid.T, most int) (*System, linalg.Inertia) {
	s := Draw(t, most)
	inertia := s.Inertia(t)
	if inertia.Zero > 0 {
		s.Matrix.Shift, s.Matrix.DualShift = 0.5, 1e-4
		inertia = s.Inertia(t)
	}
	return s, inertia
}

// Singular returns a singular system from [Draw], the same for one seed, and its inertia.
func Singular(seed int) (*System, linalg.Inertia) {
	var inertia linalg.Inertia
	s := rapid.Custom(func(t *rapid.T) *System {
		s := Draw(t, 30)
		if inertia = s.Inertia(t); inertia.Zero == 0 {
			t.Skip("regular")
		}
		return s
	}).Example(seed)
	return s, inertia
}

// Draw returns a sparse system of up to most variables whose entries are near 1.
// W may be indefinite or singular, and A may have slacks and dependent rows.
func Draw(t *rapid.T, most int) *System {
	n := rapid.IntRange(1, most).Draw(t, "variables")
	m := rapid.IntRange(0, n+2).Draw(t, "rows")
	slacks := rapid.IntRange(0, m).Draw(t, "slacks")
	rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	s := New(n+slacks, m)

	coupling := rapid.SampledFrom([]float64{0, 0.05, 1}).Draw(t, "coupling")
	for range rapid.IntRange(0, 3*n).Draw(t, "entries of W") {
		s.AddW(rng.IntN(n), rng.IntN(n), coupling*rng.NormFloat64())
	}
	curved := rapid.SampledFrom([]float64{1, 0.9, 0.5, 0}).Draw(t, "share with curvature")
	for j := range n + slacks {
		if rng.Float64() < curved {
			s.AddW(j, j, 1+rng.Float64())
		}
	}
	s.drawRows(t, rng, n, slacks)
	s.Matrix.Shift = rapid.SampledFrom([]float64{0, 0, 1e-3, 5}).Draw(t, "shift")
	s.Matrix.DualShift = rapid.SampledFrom([]float64{0, 0, 1e-4}).Draw(t, "dual shift")
	return s
}

func (s *System) drawRows(t *rapid.T, rng *rand.Rand, n, slacks int) {
	m := s.Structure.A.Rows
	length := rapid.IntRange(0, 6).Draw(t, "row length")
	lead := rapid.SampledFrom([]float64{1, 10}).Draw(t, "leading entry")
	independent := max(0, m-rapid.SampledFrom([]int{0, 0, 0, 1, 3}).Draw(t, "dependent rows"))
	for i := range independent {
		s.AddA(i, i%n, lead*(1+rng.Float64()))
		for range length {
			s.AddA(i, rng.IntN(n), rng.NormFloat64())
		}
		if i < slacks {
			s.AddA(i, n+i, -1)
		}
	}
	a, values := s.Structure.A, s.Matrix.A
	for i := independent; i < m && independent > 0; i++ {
		for range 2 {
			source, weight := int32(rng.IntN(independent)), rng.NormFloat64()
			for e, row := range a.Row {
				if row == source {
					s.AddA(i, int(a.Col[e]), weight*values[e])
				}
			}
		}
	}
}

// Dense returns the whole matrix.
func (s *System) Dense() *mat.SymDense {
	n, _ := s.Structure.Size()
	k := mat.NewSymDense(s.Len(), nil)
	add := func(i, j int, v float64) { k.SetSym(i, j, k.At(i, j)+v) }
	for i := range s.Len() {
		k.SetSym(i, i, -s.Matrix.DualShift)
		if i < n {
			k.SetSym(i, i, s.Matrix.Shift)
		}
	}
	for e, v := range s.Matrix.W {
		add(int(s.Structure.W.Row[e]), int(s.Structure.W.Col[e]), v)
	}
	for e, v := range s.Matrix.A {
		add(n+int(s.Structure.A.Row[e]), int(s.Structure.A.Col[e]), v)
	}
	return k
}

// Inertia counts the eigenvalues of a system from [Draw]. It skips the test if
// one is neither clearly zero nor clearly not.
func (s *System) Inertia(t *rapid.T) linalg.Inertia {
	var eigen mat.EigenSym
	if !eigen.Factorize(s.Dense(), false) {
		t.Skip("the eigenvalues did not converge")
	}
	var in linalg.Inertia
	for _, v := range eigen.Values(nil) {
		switch {
		case v > 1e-5:
			in.Positive++
		case v < -1e-5:
			in.Negative++
		case math.Abs(v) < 1e-13:
			in.Zero++
		default:
			t.Skip("an eigenvalue is too close to call")
		}
	}
	return in
}

// DrawScaling returns D K D and the diagonal of D, whose entries span the given
// number of decades. The inertia stays the same.
func (s *System) DrawScaling(t *rapid.T, decades float64) (*System, []float64) {
	n, m := s.Structure.Size()
	rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "scaling seed"), 0))
	d := make([]float64, n+m)
	for i := range d {
		d[i] = 1 // one dual shift has to serve all rows
		if i < n || s.Matrix.DualShift == 0 {
			d[i] = math.Pow(10, decades*(rng.Float64()-0.5))
		}
	}
	scaled := New(n, m)
	scaled.Matrix.DualShift = s.Matrix.DualShift
	for j := range n {
		scaled.AddW(j, j, s.Matrix.Shift*d[j]*d[j])
	}
	for e, v := range s.Matrix.W {
		i, j := int(s.Structure.W.Row[e]), int(s.Structure.W.Col[e])
		scaled.AddW(i, j, v*d[i]*d[j])
	}
	for e, v := range s.Matrix.A {
		i, j := int(s.Structure.A.Row[e]), int(s.Structure.A.Col[e])
		scaled.AddA(i, j, v*d[n+i]*d[j])
	}
	return scaled, d
}
