package termination

import (
	"math"

	"github.com/interior/interior/barrier/internal/iterate"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

const (
	// roughKKTError is the most that noise may excuse.
	roughKKTError = 0.1
	hiddenNoise   = "the functions' values scatter, so their finite differences are wrong unless Noise is set"
)

// temper keeps a verdict from promising more than finite differences can show.
func (g *gauge) temper(v Verdict) Verdict {
	if !v.Status.Solved() || g.it.Form.Description.DerivativeError == 0 {
		return v
	}
	switch e := gradientError(g.it); {
	case e >= 1:
		return Verdict{nlp.Stalled, "the objective's value swamps its finite differences, so take any constant out of it"}
	case g.it.User.Residuals.KKTError > roughKKTError && g.hasHiddenNoise(1, g.it.Y):
		return Verdict{nlp.Stalled, hiddenNoise}
	case e > promisedKKTError*looseness(g.Tolerance):
		return Verdict{Status: nlp.Acceptable}
	}
	return v
}

// gradientError returns the error that differences leave in the gradient, on the
// scale of the KKT error. Rounding is relative to the objective's value, and a
// step to its variable's.
func gradientError(it *iterate.Point) float64 {
	x, at, err := it.Form.UserDerivatives(it.X)
	if err != nil {
		return math.Inf(1)
	}
	shortest := math.Inf(1)
	for _, j := range it.Form.Free {
		shortest = min(shortest, max(1, math.Abs(x[j])))
	}
	return it.Form.Description.DerivativeError * max(1, math.Abs(at.F)/shortest/max(1, linalg.MaxNorm(at.Gradient)))
}
