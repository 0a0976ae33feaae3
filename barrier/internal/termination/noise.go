package termination

import (
	"math"

	"github.com/interior/interior/barrier/internal/vector"
	"github.com/interior/interior/nlp"
)

// noise returns the relative error in the values that the user has declared, or 0 if
// it is only rounding. Differences then have an error of 10 noise^(2/3).
func (g *gauge) noise() float64 {
	share := g.it.Form.Description.DerivativeError / 10
	if noise := share * math.Sqrt(share); noise > 2*vector.Epsilon {
		return noise
	}
	return 0
}

// noiseMargin times the noise is how near to a value the steps can be sure to get.
const noiseMargin = 10

// feasibleWithinNoise reports whether the declared noise explains the violation.
func (g *gauge) feasibleWithinNoise() bool {
	level := noiseMargin * g.noise()
	return level > 0 && g.it.Violation <= math.Sqrt(level) && g.it.Accuracy(g.distance).Violation <= level
}

// optimalWithinNoise reports whether the declared noise explains all that keeps the
// iterate from being optimal, both in the solver's units and in the user's.
func (g *gauge) optimalWithinNoise() bool {
	it := g.it
	if !g.feasibleWithinNoise() {
		return false
	}
	size := max(1, math.Abs(it.F))
	return it.Stationarity <= max(g.AcceptableTolerance, it.Form.Description.DerivativeError*size) &&
		it.Complementarity(0) <= max(g.AcceptableTolerance, noiseMargin*g.noise()*size) &&
		it.User.Residuals.KKTError <= max(promisedKKTError, min(roughKKTError, noiseMargin*gradientError(it)))
}

// After so many steps without progress, noise is taken for the cause if it is declared,
// and looked for if it is not.
const (
	noisySteps   = 10
	suspectSteps = 32
)

// drift counts an attempt's steps without progress, across its restarts.
type drift struct {
	leastError, objective float64
	steps                 int // since the error last halved
	level                 int // since then, or since the objective last moved by more than noise

	violation float64
	restoring int // restoration's steps since the violation last halved
}

func (j *Judge) followDrift() {
	d, it := &j.drift, j.it
	d.steps++
	d.level++
	if e := it.Optimality(0); e < d.leastError/2 || d.leastError == 0 {
		d.leastError, d.steps, d.level = e, 0, 0
	}
	size := max(math.Abs(it.User.Objective), vanishing*min(1, j.origin.objectiveUnit))
	if math.Abs(it.User.Objective-d.objective) > noiseMargin*j.noise()*size {
		d.objective, d.level = it.User.Objective, 0
	}
}

// lostInDifferences ends a solve whose error has stopped falling at a level that
// differences explain. More steps would only follow their noise.
func (j *Judge) lostInDifferences() error {
	if j.it.Form.Description.DerivativeError == 0 || j.Converged() {
		return nil
	}
	j.followDrift()
	switch steps := j.drift.steps; {
	case j.idleness.steps >= idleSteps/2 && j.acceptable(), j.settledInNoise() && (j.drift.level >= noisySteps || steps >= 2*suspectSteps):
		return Verdict{Status: nlp.Acceptable}
	case j.suspects(steps) && j.hasHiddenNoise(1, j.it.Y):
		return Verdict{nlp.Stalled, hiddenNoise}
	}
	return nil
}

// restorationLostInNoise reports whether hidden noise keeps restoration from halving the violation.
func (j *Judge) restorationLostInNoise() bool {
	d, it := &j.drift, j.it
	if it.Form.Description.DerivativeError == 0 {
		return false
	}
	if d.restoring++; it.Violation < d.violation/2 || d.violation == 0 {
		d.violation, d.restoring = it.Violation, 0
	}
	return j.suspects(d.restoring) && j.hasHiddenNoise(0, it.C)
}

// suspects reports whether it is time to look for noise, after so many steps without progress.
func (g *gauge) suspects(steps int) bool {
	return g.Progress && steps >= suspectSteps && steps%(suspectSteps/2) == 0
}

// settledInNoise reports whether the best point is as good as the declared noise allows.
func (j *Judge) settledInNoise() bool { return j.noise() > 0 && j.best.class == acceptablePoint }
