package iterate

import (
	"math"

	"github.com/interior/interior/nlp"
)

// AdoptMultipliers takes the multipliers of an earlier result. One that is missing
// or has the wrong sign gets the product mu with its distance.
func (p *Point) AdoptMultipliers(from *nlp.Point, mu float64) error {
	f := p.Form
	scale := math.Abs(f.ObjectiveScale)
	clear(p.Y)
	if from.Y != nil {
		for i, user := range f.Rows {
			p.Y[i] = from.Y[user] * scale / f.RowScale[i]
		}
	}
	for k := range p.Bounds {
		b := &p.Bounds[k]
		side := from.ZLower
		if b.sign < 0 {
			side = from.ZUpper
		}
		switch slack := int(b.variable) - len(f.Free); {
		case slack >= 0:
			b.z = -b.sign * p.Y[f.SlackRows[slack]]
		case side != nil:
			b.z = side[f.Free[b.variable]] * scale * f.Unit[b.variable]
		default:
			b.z = 0
		}
		if b.z <= 0 {
			b.z = mu / max(1, b.s)
		}
	}
	return p.assess()
}

// Recenter lifts the products s z of a warm start to mu. They are about 1e-9 at a
// solution, and from there a bound could become active or inactive only by many
// short steps. Of each pair the smaller member is raised, so the guess at the
// active bounds stands.
func (p *Point) Recenter(mu float64) error {
	for k := range p.Bounds {
		b := &p.Bounds[k]
		p.keepClear(b, mu/max(b.z, math.Sqrt(mu)))
	}
	p.Bounds.locate(p.Form, p.X)
	for k := range p.Bounds {
		b := &p.Bounds[k]
		b.z = max(b.z, mu/b.s)
	}
	return p.assess()
}

// keepClear moves a variable to at least the given distance from its bound b, or
// to a quarter of the way to its other bound.
func (p *Point) keepClear(b *bound, distance float64) {
	j := b.variable
	if distance = min(distance, (p.Form.Upper[j]-p.Form.Lower[j])/4); b.distance(p.X) < distance {
		p.X[j] = b.limit + b.sign*distance
	}
}
