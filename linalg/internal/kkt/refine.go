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

// Refiner holds a solution x of K x = b, and its residual r from the unfactored matrix.
type Refiner interface {
	// Start sets x to the factors' solution for b.
	Start(b []float64) Norms
	// Improve adds to x the factors' solution for r.
	Improve() Norms
	// Keep copies x to dst.
	Keep(dst []float64)
}

// Norm is the largest magnitude in a vector, for the equilibrated system and for
// the system as given. Either set of units can hide the error in some rows, so
// both count.
type Norm struct{ Scaled, Plain float64 }

func (n *Norm) raise(scaled, plain float64) {
	n.Scaled, n.Plain = Larger(n.Scaled, scaled), Larger(n.Plain, plain)
}

func (n Norm) worse() float64 { return max(n.Scaled, n.Plain) }

// Norms describes the state of a [Refiner].
type Norms struct{ B, X, R Norm }

// TakeB takes in a piece of the equilibrated b, and its scales.
func (n *Norms) TakeB(b, scale []float64) { n.B.raise(kernel.MaxAbsAndQuotient(b, scale)) }

// TakeXR takes in a piece of the equilibrated x and r, and their scales.
func (n *Norms) TakeXR(x, r, scale []float64) {
	n.X.raise(kernel.MaxAbsAndProduct(x, scale))
	n.R.raise(kernel.MaxAbsAndQuotient(r, scale))
}

// Take takes in the norms of other pieces.
func (n *Norms) Take(other Norms) {
	n.B.raise(other.B.Scaled, other.B.Plain)
	n.X.raise(other.X.Scaled, other.X.Plain)
	n.R.raise(other.R.Scaled, other.R.Plain)
}

// relative returns the relative residuals |r| / (|b| + |x|).
func (n Norms) relative() Norm {
	if !(max(n.R.worse(), n.X.Plain) <= math.MaxFloat64) {
		return Norm{math.Inf(1), math.Inf(1)}
	}
	return Norm{ratio(n.R.Scaled, n.X.Scaled, n.B.Scaled), ratio(n.R.Plain, n.X.Plain, n.B.Plain)}
}

func ratio(r, x, b float64) float64 {
	if r == 0 {
		return 0
	}
	return r / (b + min(x, largestGrowth*b))
}

// Refine solves K x = b by iterative refinement and returns the relative
// residual of the equilibrated system. That is +Inf where the factors overflow.
func Refine(ctx context.Context, k Refiner, x, b []float64) (float64, error) {
	best := k.Start(b).relative()
	k.Keep(x)
	for range maxRefinements {
		if best.worse() <= Accurate {
			break
		}
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		last, now := best, k.Improve().relative()
		if now.worse() < last.worse() || now.Scaled < last.Scaled && last.Scaled > Accurate {
			k.Keep(x)
			best = now
		}
		if best.worse() >= leastGain*last.worse() {
			break
		}
	}
	return best.Scaled, nil
}

// Verdict returns the error, if any, of a Solve that reached this relative residual.
func Verdict(residual float64) error {
	if residual > Usable {
		return linalg.ErrInaccurate
	}
	return nil
}
