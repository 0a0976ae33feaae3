package kkt

import (
	"context"
	"math"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/internal/kernel"
)

const (
	// Accurate is the relative residual at which refinement stops.
	Accurate = 1e-10
	// Usable is the largest relative residual of a solution that is no error.
	Usable = 1e-6

	maxRefinements = 10
	// leastGain is the factor by which a step must cut the residual to earn another.
	leastGain = 0.5
	// largestGrowth caps the size of the solution, over that of the right-hand
	// side, that may excuse a residual. Without it a singular system would pass.
	largestGrowth = 1e6
)

// System is a factored KKT matrix K.
type System interface {
	// ApplyInverse overwrites x with the factors' solution for x.
	ApplyInverse(x []float64)
	// Residual sets r to b - K x, from the unfactored matrix.
	Residual(r, x, b []float64)
}

// Refine solves K x = b by iterative refinement and returns the relative
// residual of the equilibrated system, whose scales are given. That is +Inf
// where the factors overflow. Work has twice the length of x.
func Refine(ctx context.Context, k System, x, b, scale, work []float64) (float64, error) {
	r, next := work[:len(x)], work[len(x):2*len(x)]
	copy(x, b)
	k.ApplyInverse(x)
	k.Residual(r, x, b)
	rhs := sizes{largestProduct(b, scale), kernel.MaxAbs(b)}
	best := measure(r, x, scale, rhs)
	for range maxRefinements {
		if best.worse() <= Accurate {
			break
		}
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		k.ApplyInverse(r)
		for i, step := range r {
			next[i] = x[i] + step
		}
		k.Residual(r, next, b)
		last, now := best, measure(r, next, scale, rhs)
		if now.worse() < last.worse() || now.scaled < last.scaled && last.scaled > Accurate {
			copy(x, next)
			best = now
		}
		if best.worse() >= leastGain*last.worse() {
			break
		}
	}
	return best.scaled, nil
}

// Verdict returns the error, if any, of a Solve that reached this relative residual.
func Verdict(residual float64) error {
	if residual > Usable {
		return linalg.ErrInaccurate
	}
	return nil
}

// sizes holds one figure for the equilibrated system and one for the system as
// given. Either set of units can hide the error in some rows, so both count.
type sizes struct{ scaled, plain float64 }

func (s sizes) worse() float64 { return max(s.scaled, s.plain) }

// measure returns the relative residuals |r| / (|b| + |x|) in the maximum norm.
// It leaves out |x| where they are small enough without it.
func measure(r, x, scale []float64, b sizes) sizes {
	scaledR, plainR, plainX := largestProduct(r, scale), kernel.MaxAbs(r), kernel.MaxAbs(x)
	scaledX := 0.0
	if scaledR > Accurate*b.scaled {
		for i, s := range scale {
			scaledX = Larger(scaledX, math.Abs(x[i]/s))
		}
	}
	if plainR-plainR != 0 || plainX-plainX != 0 {
		return sizes{math.Inf(1), math.Inf(1)}
	}
	return sizes{ratio(scaledR, scaledX, b.scaled), ratio(plainR, plainX, b.plain)}
}

func largestProduct(v, scale []float64) (largest float64) {
	v = v[:len(scale)]
	for i, s := range scale {
		if p := v[i] * s; p > largest || -p > largest {
			largest = math.Abs(p)
		}
	}
	return largest
}

func ratio(r, x, b float64) float64 {
	switch {
	case math.IsInf(r, 1):
		return math.Inf(1)
	case r == 0:
		return 0
	}
	return r / (b + min(x, largestGrowth*b))
}

// Residual sets r to b - K x for the matrix of structure s and values k.
func Residual(r, x, b []float64, s linalg.Structure, k linalg.Matrix) {
	n, _ := s.Size()
	copy(r, b)
	if k.Shift != 0 {
		kernel.Axpy(r[:n], -k.Shift, x)
	}
	if k.DualShift != 0 {
		kernel.Axpy(r[n:], k.DualShift, x[n:])
	}
	subtractSymmetric(r, x, s.W, k.W)
	subtractBothWays(r, x, n, s.A, k.A)
}

func subtractSymmetric(r, x []float64, w linalg.Pattern, values []float64) {
	col, values, x := w.Col[:len(w.Row)], values[:len(w.Row)], x[:len(r)]
	for e, i := range w.Row {
		j, v := col[e], values[e]
		r[i] -= v * x[j]
		if i != j {
			r[j] -= v * x[i]
		}
	}
}

// subtractBothWays subtracts the products with A and A', whose rows start at n.
func subtractBothWays(r, x []float64, n int, a linalg.Pattern, values []float64) {
	col, values, x := a.Col[:len(a.Row)], values[:len(a.Row)], x[:len(r)]
	for e, row := range a.Row {
		i, j, v := n+int(row), col[e], values[e]
		r[i] -= v * x[j]
		r[j] -= v * x[i]
	}
}
