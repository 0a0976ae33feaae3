// Package iterate holds the primal-dual point of a standard form, with its
// residuals, and makes every change to it: the start, the warm start, and the
// steps in the multipliers.
package iterate

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/barrier/internal/standard"
	"github.com/interior/interior/barrier/internal/vector"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

// multiplierScale is the mean multiplier above which the errors of stationarity
// and complementarity become relative ones (Wächter and Biegler's s_max).
const multiplierScale = 100

// Point is a primal-dual point. Other packages only read its fields. Every method
// that changes it leaves the residuals up to date, unless it says otherwise.
type Point struct {
	Form   *standard.Form
	X, Y   []float64
	Bounds Bounds

	F        float64
	C        []float64
	Gradient []float64 // of the Lagrangian without the bounds, g + A'y
	Dual     []float64 // g + A'y - z
	Errors

	// User is the point as the user's own problem sees it.
	User User

	work     []float64
	rounding rounding
	// What is known of this very point beyond its residuals:
	discounted  bool // its rounding has been estimated
	accuracy    Accuracy
	accuracyFor float64 // the distance; NaN if it is not known
}

// Errors are a point's scaled residuals, in the maximum norm.
type Errors struct {
	Violation, Stationarity float64
	WorstRow, WorstVariable int
	// MeanProduct is that of a bound's distance and multiplier.
	MeanProduct float64
	// Undiscounted is the error of the problem before any rounding is taken off.
	Undiscounted float64
	// DualScale is over 1 if the multipliers are large.
	DualScale float64

	leastProduct, mostProduct float64
	gap                       float64 // the largest s min(1, z)
	productScale              float64
}

// User holds the figures of a point in the user's own units.
type User struct {
	Y         []float64
	Objective float64
	Residuals nlp.Residuals

	gradient []float64 // g + J'y
}

// New returns a point of f, which has yet to be placed.
func New(f *standard.Form) *Point {
	n, m := f.Size()
	userN, userM := f.Description.Size()
	bounds := f.BoundCount()
	b := make(vector.Block, 3*n+2*m+userN+userM+3*bounds)
	return &Point{
		Form: f, Bounds: newBounds(f, bounds, &b),
		X: b.Take(n), Y: b.Take(m), C: b.Take(m), Gradient: b.Take(n), Dual: b.Take(n),
		User: User{Y: b.Take(userM), gradient: b.Take(userN)},
	}
}

// assess computes the residuals. It returns [nlp.ErrUndefined] if they are not
// finite.
func (p *Point) assess() (err error) {
	f := p.Form
	p.discounted, p.accuracyFor = false, math.NaN()
	if p.F, err = f.Values(p.C, p.X); err != nil {
		return err
	}
	x, at, err := f.UserDerivatives(p.X)
	if err != nil {
		return err
	}
	scale := math.Abs(f.ObjectiveScale)
	f.UserMultipliers(p.User.Y, p.Y, 1/scale)
	p.User.Objective = at.F
	p.User.Residuals = f.Description.Residuals(p.User.gradient, x, p.User.Y, *at)
	f.ScaleGradient(p.Gradient, p.User.gradient, scale)
	for k, i := range f.SlackRows {
		p.Gradient[len(f.Free)+k] = -p.Y[i]
	}
	p.assessBounds()
	p.Violation, p.WorstRow = vector.Largest(p.C)
	p.assessStationarity(at)
	p.Undiscounted = p.Optimality(0)
	if !linalg.Finite(p.F + floats.Sum(p.C) + floats.Sum(p.Gradient)) {
		return nlp.ErrUndefined
	}
	return nil
}

func (p *Point) assessBounds() {
	list, s, z := p.Bounds.pairs()
	dual := p.Dual
	copy(dual, p.Gradient)
	var least, most, gap, sum, sumZ float64
	for k, b := range list {
		product := s[k] * z[k]
		sum, sumZ = sum+product, sumZ+z[k]
		dual[b.variable()] -= b.sign() * z[k]
		if product < least || k == 0 {
			least = product
		}
		if (product <= gap || s[k] <= gap) && product <= most || resting(s[k], p.Bounds.limit[k]) {
			continue
		}
		if product > most {
			most = product
		}
		if product > gap && s[k] > gap {
			gap = min(product, s[k])
		}
	}
	count := float64(p.Bounds.Len())
	p.leastProduct, p.mostProduct, p.MeanProduct, p.gap = least, most, sum/max(1, count), gap
	p.productScale = max(1, sumZ/max(1, count)/multiplierScale)
	p.DualScale = max(1, (sumZ+floats.Norm(p.Y, 1))/max(1, count+float64(len(p.Y)))/multiplierScale)
}

// assessStationarity divides each entry of the dual residual by no more than the
// terms that it is the sum of. A few huge multipliers must not excuse the
// entries that they have no part in.
func (p *Point) assessStationarity(at *nlp.Evaluation) {
	if p.DualScale == 1 {
		p.Stationarity, p.WorstVariable = vector.Largest(p.Dual)
		return
	}
	terms := p.workspace()[:len(p.Dual)]
	p.Form.TermSizes(terms, at, p.Y)
	largest, worst := 0.0, -1
	for j, v := range p.Dual {
		if v = math.Abs(v); v > largest { // Dividing can only lessen it.
			if v /= vector.Clamp(terms[j], 1, p.DualScale); v > largest {
				largest, worst = v, j
			}
		}
	}
	p.Stationarity, p.WorstVariable = largest, worst
}

// workspace returns room for a vector of the size of X, and one of that of X or Y.
func (p *Point) workspace() []float64 {
	if p.work == nil {
		p.work = make([]float64, len(p.X)+max(len(p.X), len(p.Y)))
	}
	return p.work
}

// Complementarity returns how far the products s z are from mu.
func (e *Errors) Complementarity(mu float64) float64 {
	if mu == 0 { // Here too, a huge multiplier excuses only its own bound.
		return max(e.gap, e.mostProduct/e.productScale)
	}
	return max(e.mostProduct-mu, mu-e.leastProduct) / e.productScale
}

// Optimality returns the error in the optimality conditions of the barrier
// subproblem for mu, and of the problem itself for mu = 0.
func (e *Errors) Optimality(mu float64) float64 {

	return max(e.Violation, e.Stationarity, e.Complementarity(mu))
}

// Steepest returns the largest derivative of the user's objective by a variable
// in its unit. It is NaN where the functions fail.
func (p *Point) Steepest() (size float64) {
	_, at, err := p.Form.UserDerivatives(p.X)
	if err != nil {
		return math.NaN()
	}
	for j, user := range p.Form.Free {
		size = max(size, math.Abs(at.Gradient[user])*p.Form.Unit[j])
	}
	return size
}

// Export writes the point, and the constraints' values c, in the user's units.
func (p *Point) Export(dst *nlp.Point, c []float64) error {
	f := p.Form
	x, at, err := f.UserValues(p.X)
	if err != nil {
		return err
	}
	copy(dst.X, x)
	copy(dst.Y, p.User.Y)
	copy(c, at.C)
	// A fixed variable's multiplier is whatever balances the gradient.
	for j, s := range f.VariableSides {
		dst.ZLower[j], dst.ZUpper[j] = 0, 0
		if s == standard.Fixed {
			dst.ZLower[j], dst.ZUpper[j] = max(0, p.User.gradient[j]), max(0, -p.User.gradient[j])
		}
	}
	scale := math.Abs(f.ObjectiveScale)
	list, _, z := p.Bounds.pairs()
	sides, free, unit := [...][]float64{0: dst.ZLower, upper: dst.ZUpper}, f.Free, f.Unit[:len(f.Free)]
	for k, b := range list {
		if j := b.variable(); j < len(free) {
			sides[b&upper][free[j]] = z[k] / (scale * unit[j])
		}
	}
	return nil
}
