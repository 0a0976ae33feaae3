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
	list, s, z := p.Bounds.pairs()
	for k, b := range list {
		j, side := b.variable(), from.ZLower
		if b&upper != 0 {
			side = from.ZUpper
		}
		switch slack := j - len(f.Free); {
		case slack >= 0:
			z[k] = -b.sign() * p.Y[f.SlackRows[slack]]
		case side != nil:
			z[k] = side[f.Free[j]] * scale * f.Unit[j]
		default:
			z[k] = 0
		}
		if z[k] <= 0 {
			z[k] = mu / max(1, s[k])
		}
	}
	return p.assess()
}

// Recenter lifts the products s z of a warm start to mu. They are about 1e-9 at a
// solution, and from there a bound could become active or inactive only by many
// short steps. Of each pair the smaller member is raised, so the guess at the
// active bounds stands.
func (p *Point) Recenter(mu float64) error {
	_, s, z := p.Bounds.pairs()
	for k := range z {
		p.keepClear(k, mu/max(z[k], math.Sqrt(mu)))
	}
	p.Bounds.locate(p.Form, p.X)
	for k := range z {
		z[k] = max(z[k], mu/s[k])
	}
	return p.assess()
}

// keepClear moves a variable to at least the given distance from its bound k, or
// to a quarter of the way to its other bound.
func (p *Point) keepClear(k int, distance float64) {
	b, limit := p.Bounds.list[k], p.Bounds.limit[k]
	j := b.variable()
	if distance = min(distance, (p.Form.Upper[j]-p.Form.Lower[j])/4); b.distance(p.X, limit) < distance {
		p.X[j] = limit + b.sign()*distance
	}
}
