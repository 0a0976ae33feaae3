package iterate

import (
	"math"
)

// Accuracy holds figures of a point that do not depend on the units: each is to be
// held against a size that is taken at the same point.
type Accuracy struct {
	// Gain bounds, to first order, what the objective may still change by: the sum of
	// each entry of the Lagrangian's gradient times the way that its variable could
	// go, and |y'c|. Near a solution it includes the sum of all s z.
	Gain float64
	// Violation is the largest |c_i| over the size of the constraint's own terms.
	Violation float64
}

// leastTerms is the size, in its unit, of a constraint whose terms all vanish.
const leastTerms = 1e-4

// Accuracy returns the point's accuracy, given that no variable lies further than
// distance from the solution, nor further than its own size.
func (p *Point) Accuracy(distance float64) Accuracy {
	if p.accuracyFor == distance {
		return p.accuracy
	}
	f := p.Form
	_, at, err := f.UserDerivatives(p.X)
	if err != nil {
		return Accuracy{math.Inf(1), math.Inf(1)}
	}
	var a Accuracy
	for j, g := range p.Gradient {
		x := p.X[j]
		room := x - f.Lower[j]
		if g < 0 {
			room = f.Upper[j] - x
		}
		room = min(room-RoundingError*math.Abs(x), distance, max(1, math.Abs(x)))
		if g = math.Abs(g) - p.gradientNoise(j); g > 0 && room > 0 {
			a.Gain += g * room
		}
	}
	terms := p.workspace()[len(p.X):][:len(p.Y)]
	clear(terms)
	for k := range f.Jacobian.Len() - len(f.SlackRows) {
		j := f.Jacobian.Col[k]
		terms[f.Jacobian.Row[k]] += math.Abs(f.UserEntry(at, k) * f.Unit[j] * p.X[j])
	}
	var cost, noise float64 // of meeting the constraints; dependent ones' multipliers cancel in it
	for i, c := range p.C {
		size := terms[i]*f.RowScale[i] + math.Abs(at.C[f.Rows[i]])*f.RowScale[i]
		cost, noise = cost+p.Y[i]*c, noise+RoundingError*size*math.Abs(p.Y[i])
		a.Violation = max(a.Violation, (math.Abs(c)-RoundingError*size)/max(size, leastTerms))
	}
	a.Gain += max(0, math.Abs(cost)-noise)
	p.accuracy, p.accuracyFor = a, distance
	return a
}

// gradientNoise returns the error that rounding, if it has been estimated, and
// finite differences leave in entry j of the Lagrangian's gradient.
func (p *Point) gradientNoise(j int) float64 {
	noise := p.Form.Description.DerivativeError * max(1, math.Abs(p.F))
	if p.discounted {
		noise += RoundingError * p.rounding.noise[j]
	}
	return noise
}

// ObjectiveShare returns the objective's size, or the user's 1 if that is more, as a share
// of its unit. It is at most 1: a unit that was fitted far from the solution may dwarf both.
func (p *Point) ObjectiveShare() float64 {
	return min(1, max(math.Abs(p.F), math.Abs(p.Form.ObjectiveScale)))
}
