package iterate

import (
	"cmp"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/barrier/internal/standard"
)

// nudges is the number of nearby points tried in place of a start that lies
// outside the functions' domain.
const nudges = 12

// ErrNoStart says that the functions are finite neither at the start nor nearby.
var ErrNoStart = errors.New("no point near the start is inside the functions' domain")

// PlaceVariables sets the free variables to a point, at or near the user's point
// from, that is push inside the bounds and at which the functions and their
// derivatives are finite. fault says what was not finite at from itself.
// [Point.PlaceSlacks] must follow.
func (p *Point) PlaceVariables(from []float64, push float64) (fault string, err error) {
	f := p.Form
	for nudge := range nudges + 1 {
		for j, user := range f.Free {
			v := from[user] / f.Unit[j]
			p.X[j] = pushInside(v+nudgeBy(nudge, j)*max(1, math.Abs(v)), f.Lower[j], f.Upper[j], push)
		}
		found, err := f.Fault(p.X)
		if found == "" {
			return fault, err
		}
		fault = cmp.Or(fault, found)
	}
	return fault, ErrNoStart
}

// PlaceSlacks sets each slack to its constraint's value, or push inside its
// bounds. The residuals wait for the multipliers.
func (p *Point) PlaceSlacks(push float64) error {
	f := p.Form
	_, at, err := f.UserValues(p.X)
	if err != nil {
		return err
	}
	for k, i := range f.SlackRows {
		j := len(f.Free) + k
		p.X[j] = pushInside(f.RowValue(at, i), f.Lower[j], f.Upper[j], push)
	}
	p.Bounds.locate(f, p.X)
	return nil
}

// StartCentered starts at the form's own start as it is, with the multipliers
// y, and with z on the central path.
func (p *Point) StartCentered(y []float64, mu float64) error {
	floats.DivTo(p.X, p.Form.Description.Start, p.Form.Unit)
	copy(p.Y, y)
	p.Bounds.locate(p.Form, p.X)
	p.CenterBoundMultipliers(mu, math.Inf(1))
	return p.assess()
}

// pushInside keeps v from its bounds by push, relative to their size and to the
// room between them.
func pushInside(v, lower, upper, push float64) float64 {
	room := push * (upper - lower)
	if lower > -standard.FarBound {
		v = max(v, lower+min(push*max(1, math.Abs(lower)), room))
	}
	if upper < standard.FarBound {
		v = min(v, upper-min(push*max(1, math.Abs(upper)), room))
	}
	return v
}

// nudgeBy returns the relative move of variable j in the given try: none at
// first, then upward, downward and mixed moves of growing size. No two
// variables move alike, since x - y is a common thing to divide by.
func nudgeBy(try, j int) float64 {
	if try == 0 {
		return 0
	}
	size, spread := [...]float64{1e-3, 0.1, 1.5, 10}[(try-1)/3], math.Sin(float64(j*j+try))
	switch try % 3 {
	case 1:
		return size * (1 + spread/4)
	case 2:
		return -size * (1 + spread/4)
	}
	return size * spread
}
