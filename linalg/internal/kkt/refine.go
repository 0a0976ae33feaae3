package kkt

import (
	"context"
	"math"

	"github.com/interior/interior/linalg"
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
	best := measure(r, x, b, scale)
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
		last, now := best, measure(r, next, b, scale)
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

// relativeResidual is |r| / (|b| + |x|) in the maximum norm. Either set of
// units can hide the error in some rows, so both count.
type relativeResidual struct{ scaled, plain float64 }

func (r relativeResidual) worse() float64 { return max(r.scaled, r.plain) }

func measure(r, x, b, scale []float64) relativeResidual {
	var scaledR, scaledX, scaledB float64
	r, x, b = r[:len(scale)], x[:len(scale)], b[:len(scale)]
	for i, s := range scale {
		scaledR = Larger(scaledR, math.Abs(r[i]*s))
		scaledX = Larger(scaledX, math.Abs(x[i]/s))
		scaledB = Larger(scaledB, math.Abs(b[i]*s))
	}
	return relativeResidual{
		scaled: ratio(scaledR, scaledX, scaledB),
		plain:  ratio(Largest(r), Largest(x), Largest(b)),
	}
}

func ratio(r, x, b float64) float64 {
	switch {
	case r-r != 0 || x-x != 0:
		return math.Inf(1)
	case r == 0:
		return 0
	}
	return r / (b + min(x, largestGrowth*b))
}

// Residual sets r to b - K x for the matrix of structure s and values k.
func Residual(r, x, b []float64, s linalg.Structure, k linalg.Matrix) {
	n, _ := s.Size()
	for i, v := range x[:n] {
		r[i] = k.Shift * v
	}
	for i, v := range x[n:] {
		r[n+i] = -k.DualShift * v
	}
	s.W.AddMulSym(r[:n], k.W, x[:n])
	s.A.AddMulTrans(r[:n], k.A, x[n:])
	s.A.AddMul(r[n:], k.A, x[:n])
	for i, v := range b {
		r[i] = v - r[i]
	}
}
