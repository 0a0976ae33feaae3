package iterate

import (
	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/barrier/internal/vector"
)

const (
	// boundWeight caps the sum of the first z, as a multiple of the sum of the
	// gradient's entries. With many bounds, z = 1 would swamp the objective.
	boundWeight = 100
	// mostProduct caps the first s z. Far bounds would otherwise set the first mu, which
	// would then outweigh the objective.
	mostProduct = 1
	// MostMultiplier is the size above which an estimate is not believed.
	MostMultiplier = 1e3
)

// StartBoundMultipliers gives z its value for a cold start, which it returns. The
// residuals wait for y.
func (p *Point) StartBoundMultipliers() (z float64, err error) {
	_, at, err := p.Form.UserDerivatives(p.X)
	if err != nil {
		return 0, err
	}
	p.Form.Gradient(p.Gradient, at)
	weight := float64(boundWeight)
	if p.Form.Description.Quadratic { // A z that is too small is mended by Mehrotra's start.
		weight = 1
	}
	z = min(1, weight*max(1, floats.Norm(p.Gradient, 1))/float64(p.Bounds.Len()))
	for k, s := range p.Bounds.s {
		p.Bounds.z[k] = min(z, mostProduct/s)
	}
	return z, nil
}

// CenterBoundMultipliers puts z on the central path, but no higher than most. The
// residuals wait for y.
func (p *Point) CenterBoundMultipliers(mu, most float64) {
	for k, s := range p.Bounds.s {
		p.Bounds.z[k] = min(mu/s, most)
	}
}

// FillY gives every y the same value.
func (p *Point) FillY(value float64) error {
	vector.Fill(p.Y, value)
	return p.assess()
}

// ClearY sets y to 0 for the equalities, and ties that of the inequalities to z.
func (p *Point) ClearY(mu float64) error {
	clear(p.Y)
	p.tieInequalities(mu)
	return p.assess()
}

// MoveY adds dy to the equalities' multipliers.
func (p *Point) MoveY(dy []float64, mu float64) error {
	floats.Add(p.Y, dy)
	p.tieInequalities(mu)
	return p.assess()
}

// DropMultipliers makes every multiplier negligible beside mu.
func (p *Point) DropMultipliers(mu float64) error {
	clear(p.Y)
	for k, s := range p.Bounds.s {
		p.Bounds.z[k] = vector.Epsilon * mu / max(1, s)
	}
	return p.assess()
}
