package termination

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/barrier/internal/iterate"
	"github.com/interior/interior/barrier/internal/vector"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

const (
	// roughKKTError is the most that noise may excuse.
	roughKKTError = 0.1
	hiddenNoise   = "the functions' values scatter, so their finite differences are wrong unless Noise is set"
)

// temper keeps a verdict from promising more than finite differences can show.
func (j *Judge) temper(v Verdict) Verdict {
	if !v.Status.Solved() || j.it.Form.Description.DerivativeError == 0 {
		return v
	}
	switch e := gradientError(j.it); {
	case e >= 1:
		return Verdict{nlp.Stalled, "the objective's value swamps its finite differences, so take any constant out of it"}
	case j.it.User.Residuals.KKTError > roughKKTError && j.hasHiddenNoise(1, j.it.Y):
		return Verdict{nlp.Stalled, hiddenNoise}
	case e > promisedKKTError*looseness(j.Tolerance):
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

// noise returns the relative error in the values that the user has declared, or 0 if
// it is only rounding. Differences then have an error of 10 noise^(2/3).
func (j *Judge) noise() float64 {
	share := j.it.Form.Description.DerivativeError / 10
	if noise := share * math.Sqrt(share); noise > 2*vector.Epsilon {
		return noise
	}
	return 0
}

// noiseMargin times the noise is how near to a value the steps can be sure to get.
const noiseMargin = 10

// feasibleWithinNoise reports whether the declared noise explains the violation.
func (j *Judge) feasibleWithinNoise() bool {
	level := noiseMargin * j.noise()
	return level > 0 && j.it.Violation <= math.Sqrt(level) && j.it.Accuracy(j.distance).Violation <= level
}

// optimalWithinNoise reports whether the declared noise explains all that keeps the
// iterate from being optimal, both in the solver's units and in the user's.
func (j *Judge) optimalWithinNoise() bool {
	it := j.it
	if !j.feasibleWithinNoise() {
		return false
	}
	size := max(1, math.Abs(it.F))
	return it.Stationarity <= max(j.AcceptableTolerance, it.Form.Description.DerivativeError*size) &&
		it.Complementarity(0) <= max(j.AcceptableTolerance, noiseMargin*j.noise()*size) &&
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
func (j *Judge) suspects(steps int) bool {
	return j.Progress && steps >= suspectSteps && steps%(suspectSteps/2) == 0
}

// settledInNoise reports whether the best point is as good as the declared noise allows.
func (j *Judge) settledInNoise() bool { return j.noise() > 0 && j.best.class == acceptablePoint }

// hasHiddenNoise reports whether the values of sigma f + y'c along a line scatter by far
// more than is declared, and its differences are about as wrong as its gradient is
// large. That costs five values, and five more to tell noise from a sharp bend, which
// fades over a shorter way.
func (j *Judge) hasHiddenNoise(sigma float64, y []float64) bool {
	const hidden, shorter = 100, 16
	it := j.it
	gradient, jacobian := make([]float64, len(it.X)), make([]float64, it.Form.Jacobian.Len())
	if it.Form.Derivatives(gradient, jacobian, it.X) != nil {
		return false
	}
	floats.Scale(sigma, gradient)
	it.Form.Jacobian.AddMulTrans(gradient, jacobian, y)
	residual := it.Stationarity
	if sigma == 0 {
		residual = linalg.MaxNorm(gradient[:len(it.Form.Free)])
	}

	declared := max(j.noise(), vector.Epsilon)
	h := math.Cbrt(declared) // as the differences' own step
	l := line{it: it, d: inward(it, h), sigma: sigma, y: y}
	scatter, slope, size := l.sample(h)
	wrong := max(scatter/h, math.Abs(slope-floats.Dot(gradient, l.d)))
	if !(scatter > hidden*declared*(size+math.Abs(slope)) && noiseMargin*wrong > residual) {
		return false
	}
	near, _, _ := l.sample(h / shorter)
	return hidden*near > scatter
}

// line is sigma f + y'c from the iterate along d.
type line struct {
	it    *iterate.Point
	d, y  []float64
	sigma float64
}

// sample returns the noise, the slope and the size that five values at the spacing h
// show, or NaN where the functions fail.
func (l line) sample(h float64) (scatter, slope, size float64) {
	const gain = 8 // A fourth difference multiplies noise by about that.
	x, c := make([]float64, len(l.d)), make([]float64, len(l.y))
	for k, weights := range [...][2]float64{{1, -25}, {-4, 48}, {6, -36}, {-4, 16}, {1, -3}} {
		f, err := l.it.Form.Values(c, floats.AddScaledTo(x, l.it.X, float64(k)*h, l.d))
		if err != nil {
			f = math.NaN()
		}
		value := l.sigma*f + floats.Dot(l.y, c)
		scatter, slope = scatter+weights[0]*value/gain, slope+weights[1]*value/(12*h)
		size = max(size, l.sigma*math.Abs(f)+floats.Norm(l.y, 1))
	}
	return math.Abs(scatter), slope, size
}

// inward returns a direction of the variables' own sizes, along which there is room for
// five steps of the length h.
func inward(it *iterate.Point, h float64) []float64 {
	f, d := it.Form, make([]float64, len(it.X))
	for j, v := range it.X[:len(f.Free)] {
		room := f.Upper[j] - v
		if below := f.Lower[j] - v; -below > room {
			room = below
		}
		d[j] = math.Copysign(min(max(1, math.Abs(v)), math.Abs(room)/(5*h)), room)
	}
	return d
}
