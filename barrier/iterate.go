package barrier

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

// multiplierScale is the mean multiplier above which the errors of stationarity
// and complementarity become relative ones (Wächter and Biegler's s_max).
const multiplierScale = 100

// iterate is a primal-dual point of a standard form, with its residuals.
type iterate struct {
	form   *form
	x, y   []float64
	bounds bounds

	f     float64
	c     []float64
	push  []float64 // g + A'y
	dual  []float64 // g + A'y - z
	terms []float64 // workspace

	// Scaled, in the maximum norm:
	violation, stationarity   float64
	worstRow, worstVariable   int
	leastProduct, mostProduct float64 // of a bound's distance and multiplier
	meanProduct               float64
	gap                       float64 // the largest s min(1, z)
	productScale, dualScale   float64

	// On the user's own problem:
	userY, userPush []float64
	objective       float64
	residuals       nlp.Residuals
}

func newIterate(f *form) *iterate {
	n, m := f.size()
	userN, userM := f.description.Size()
	b := make(block, 3*n+2*m+userN+userM)
	return &iterate{
		form: f, bounds: newBounds(f),
		x: b.take(n), y: b.take(m), c: b.take(m), push: b.take(n), dual: b.take(n),
		userY: b.take(userM), userPush: b.take(userN),
	}
}

// assess computes the residuals. It returns [nlp.ErrUndefined] if they are not
// finite.
func (it *iterate) assess() (err error) {
	f := it.form
	if it.f, err = f.Values(it.c, it.x); err != nil {
		return err
	}
	if err := f.differentiate(); err != nil {
		return err
	}
	scale := math.Abs(f.objectiveScale)
	for i, user := range f.rows {
		it.userY[user] = it.y[i] * f.rowScale[i] / scale
	}
	it.objective = f.at.F
	it.residuals = f.description.Residuals(it.userPush, f.point, it.userY, f.at)
	for j, user := range f.free {
		it.push[j] = scale * f.unit[j] * it.userPush[user]
	}
	for k, i := range f.slackRows {
		it.push[len(f.free)+k] = -it.y[i]
	}
	it.assessBounds()
	it.violation, it.worstRow = largest(it.c)
	it.assessStationarity()
	if !linalg.Finite(it.f + floats.Sum(it.c) + floats.Sum(it.push)) {
		return nlp.ErrUndefined
	}
	return nil
}

func (it *iterate) assessBounds() {
	copy(it.dual, it.push)
	var least, most, gap, sum, sumZ float64
	for k := range it.bounds {
		b := &it.bounds[k]
		it.dual[b.variable] -= b.sign * b.z
		product := b.s * b.z
		if product < least || k == 0 {
			least = product
		}
		sum, sumZ = sum+product, sumZ+b.z
		if b.resting() {
			continue
		}
		if product > most {
			most = product
		}
		if product > gap && b.s > gap {
			gap = min(product, b.s)
		}
	}
	count := float64(len(it.bounds))
	it.leastProduct, it.mostProduct, it.meanProduct, it.gap = least, most, sum/max(1, count), gap
	it.productScale = max(1, sumZ/max(1, count)/multiplierScale)
	it.dualScale = max(1, (sumZ+floats.Norm(it.y, 1))/max(1, count+float64(len(it.y)))/multiplierScale)
}

// assessStationarity divides each entry of the dual residual by no more than the
// terms that it is the sum of. A few huge multipliers must not excuse the
// entries that they have no part in.
func (it *iterate) assessStationarity() {
	if it.dualScale == 1 {
		it.stationarity, it.worstVariable = largest(it.dual)
		return
	}
	f := it.form
	it.terms = slices.Grow(it.terms[:0], len(it.x))[:len(it.x)]
	clear(it.terms)
	for k := range f.jacobian.Len() - len(f.slackRows) {
		i, j := f.jacobian.Row[k], f.jacobian.Col[k]
		it.terms[j] += math.Abs(it.y[i] * f.rowScale[i] * f.userEntry(k) * f.unit[j])
	}
	for k, i := range f.slackRows {
		it.terms[len(f.free)+k] = math.Abs(it.y[i])
	}
	for j, v := range it.dual {
		it.terms[j] = v / clamp(it.terms[j], 1, it.dualScale)
	}
	it.stationarity, it.worstVariable = largest(it.terms)
}

func (it *iterate) complementarity(mu float64) float64 {
	if mu == 0 { // Here too, a huge multiplier excuses only its own bound.
		return max(it.gap, it.mostProduct/it.productScale)
	}
	return max(it.mostProduct-mu, mu-it.leastProduct) / it.productScale
}

// scaledError is the error in the optimality conditions of the barrier
// subproblem for mu, and of the problem itself for mu = 0.
func (it *iterate) scaledError(mu float64) float64 {
	return max(it.violation, it.stationarity, it.complementarity(mu))
}

// export writes the point in the user's units. The oracle must be at x.
func (it *iterate) export(p *nlp.Point) {
	f := it.form
	copy(p.X, f.point)
	copy(p.Y, it.userY)
	// A fixed variable's multiplier is whatever balances the gradient.
	for j, s := range f.variableSides {
		p.ZLower[j], p.ZUpper[j] = 0, 0
		if s == fixed {
			p.ZLower[j], p.ZUpper[j] = max(0, it.userPush[j]), max(0, -it.userPush[j])
		}
	}
	scale := math.Abs(f.objectiveScale)
	for k := range it.bounds {
		b := &it.bounds[k]
		if int(b.variable) >= len(f.free) {
			break
		}
		side := p.ZLower
		if b.sign < 0 {
			side = p.ZUpper
		}
		side[f.free[b.variable]] = b.z / (scale * f.unit[b.variable])
	}
}
