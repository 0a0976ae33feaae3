package iterate

import (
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

// Push says how far inside its bounds a start lies: by Size, relative to the
// bound, and by at most Fraction of the room between two.
type Push struct {
	Size, Fraction float64
	// Deep goes further where the start is no guess at the solution: for a variable
	// that is on or outside a bound, and for every slack.
	Deep bool
	// Scatter moves each variable in its own way, by up to this share of its size, so
	// that no symmetry is left.
	Scatter float64
}

// A deep push is of deepSize. That of a slack is at least its violation, so that it can
// give way as far as its constraint must move, and at most deepFraction of the room.
const (
	deepSize     = 0.1
	deepFraction = 0.25
)

// leastPush is the push that leaves a point all but where it is.
const leastPush = 1e-14

// PlaceVariables sets the free variables to a point inside the bounds, at or near
// the user's point from, at which the functions and their derivatives are finite.
// Where the push leaves their domain it is shortened; failing that, fault says
// what was not finite. [Point.PlaceSlacks] must follow.
func (p *Point) PlaceVariables(from []float64, push Push) (fault string, err error) {
	for short := push; ; short = (Push{Size: short.Size / 100, Fraction: short.Fraction / 100, Scatter: short.Scatter / 100}) {
		if fault, err = p.place(from, 0, short); fault == "" {
			return "", err
		}
		if max(short.Size, short.Fraction) <= leastPush {
			break
		}
	}
	for nudge := 1; nudge <= nudges; nudge++ {
		if found, err := p.place(from, nudge, push); found == "" {
			return fault, err
		}
	}
	return fault, ErrNoStart
}

func (p *Point) place(from []float64, nudge int, push Push) (fault string, err error) {
	f := p.Form
	for j, user := range f.Free {
		v := from[user] / f.Unit[j]
		push := push
		if push.Deep && (v <= f.Lower[j] || v >= f.Upper[j]) {
			push.Size, push.Fraction = deepSize, deepSize
		}
		if push.Scatter > 0 {
			v = push.inside(v, f.Lower[j], f.Upper[j])
			v += push.Scatter * math.Sin(float64(j*j)+1/push.Scatter) * min(max(1, math.Abs(v)), v-f.Lower[j], f.Upper[j]-v)
		}
		p.X[j] = push.inside(v+nudgeBy(nudge, j)*max(1, math.Abs(v)), f.Lower[j], f.Upper[j])
	}
	return f.Fault(p.X)
}

// PlaceSlacks sets each slack to its constraint's value, or push inside its
// bounds. The residuals wait for the multipliers.
func (p *Point) PlaceSlacks(push Push) error {
	p.Bounds.reach = firstReach
	f := p.Form
	_, at, err := f.UserValues(p.X)
	if err != nil {
		return err
	}
	for k, i := range f.SlackRows {
		j := len(f.Free) + k
		push, v := push, f.RowValue(at, i)
		if push.Deep {
			push.Size = max(deepSize, f.Lower[j]-v, v-f.Upper[j])
			push.Fraction = min(push.Size, deepFraction)
		}
		p.X[j] = push.inside(v, f.Lower[j], f.Upper[j])
	}
	p.Bounds.locate(f, p.X)
	return nil
}

// StartCentered starts at the form's own start, at least mu inside its bounds, with
// the multipliers y, and with z on the central path.
func (p *Point) StartCentered(y []float64, mu float64) error {
	floats.DivTo(p.X, p.Form.Description.Start, p.Form.Unit)
	copy(p.Y, y)
	p.Bounds.locate(p.Form, p.X)
	for k := range p.Bounds.Len() {
		p.keepClear(k, min(mu, deepSize))
	}
	p.Bounds.locate(p.Form, p.X)
	p.CenterBoundMultipliers(mu, math.Inf(1))
	return p.assess()
}

func (push Push) inside(v, lower, upper float64) float64 {
	room := min(push.Fraction, 0.5) * (upper - lower)
	if lower > -standard.FarBound {
		v = max(v, lower+min(push.Size*max(1, math.Abs(lower)), room))
	}
	if upper < standard.FarBound {
		v = min(v, upper-min(push.Size*max(1, math.Abs(upper)), room))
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
