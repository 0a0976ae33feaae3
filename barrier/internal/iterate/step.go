package iterate

import (
	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/barrier/internal/vector"
	"github.com/interior/interior/linalg"
)

// centrality is the factor by which z may stray from mu/s, which keeps the
// primal-dual Hessian near the primal one.
const centrality = 1e10

// Step is a move that the inner solver has made.
type Step struct {
	X, Y    []float64 // the point reached
	DX, DY  []float64 // the direction
	Length  float64
	Targets Targets
	Tau     float64 // the fraction to the boundary
	// Balanced keeps y in step with z.
	Balanced bool
}

// Follow moves to where a step has led. The multipliers z take their own Newton
// step, whose length it returns.
func (p *Point) Follow(step Step) (dualLength float64, err error) {
	dualLength = p.Bounds.maxDualStep(step.DX, step.Targets, step.Tau)
	p.Bounds.follow(step.X, step.DX, step.Targets, dualLength)
	copy(p.X, step.X)
	copy(p.Y, step.Y)
	if step.Balanced {
		if err := p.balance(step.DY, dualLength-step.Length); err != nil {
			return 0, err
		}
		p.tieInequalities(step.Targets.Mu)
	}
	return dualLength, p.assess()
}

// follow measures the distances from x, which was reached along d, and gives z a step of
// the given length.
func (all *Bounds) follow(x, d []float64, targets Targets, length float64) {
	list, s, z := all.pairs()
	limit, d := all.limit[:len(list)], d[:len(x)]
	for k, b := range list {
		next, distance := z[k]+length*dualStep(s[k], z[k], b.away(d), targets.of(k)), b.distance(x, limit[k])
		// Only a product near the ends of its range is worth two more divisions.
		if product := next * distance; !(product > targets.Mu*(2/centrality) && product < targets.Mu*(centrality/2)) {
			central := targets.Mu / distance
			next = vector.Clamp(next, central/centrality, central*centrality)
		}
		s[k], z[k] = distance, next
	}
}

// balance gives y, of the step lengths between that of x and that of z, the one
// that leaves the least residual. The inner solver moves y as far as x, and z
// goes further by lag; where y and z are large and cancel, that would leave a
// large residual and a Hessian with false curvature.
func (p *Point) balance(dy []float64, lag float64) error {
	if lag == 0 || len(dy) == 0 {
		return nil
	}
	f, work := p.Form, p.workspace()
	dual, change := work[:len(p.X)], work[len(p.X):2*len(p.X)]
	_, at, err := f.UserDerivatives(p.X)
	if err != nil {
		return err
	}
	f.Gradient(dual, at)
	clear(change)
	f.AddMulTrans(dual, change, at, p.Y, dy)
	p.Bounds.subtractMultipliers(dual)
	if further := -floats.Dot(dual, change) / floats.Dot(change, change); linalg.Finite(further) {
		floats.AddScaled(p.Y, vector.Clamp(further, min(0, lag), max(0, lag)), dy)
	}
	return nil
}

// tieInequalities gives each inequality the multiplier of its slack's bounds,
// which has the right sign. A convex constraint then never adds negative curvature.
func (p *Point) tieInequalities(mu float64) {
	f := p.Form
	for _, i := range f.SlackRows {
		p.Y[i] = 0
	}
	list, s, z := p.Bounds.pairs()
	for k := len(list) - 1; k >= 0 && list[k].variable() >= len(f.Free); k-- {
		p.Y[f.SlackRows[list[k].variable()-len(f.Free)]] += list[k].slope(s[k], z[k], mu, p.Bounds.reach)
	}
}

// MoveTo sets the variables, and keeps the multipliers.
func (p *Point) MoveTo(x []float64) error {
	copy(p.X, x)
	p.Bounds.locate(p.Form, p.X)
	return p.assess()
}
