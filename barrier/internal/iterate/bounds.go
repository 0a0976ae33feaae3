package iterate

import (
	"math"

	"github.com/interior/interior/barrier/internal/standard"
	"github.com/interior/interior/barrier/internal/vector"
	"github.com/interior/interior/linalg"
)

// reach is the distance at which the barrier term of a variable's only bound is
// least. The term is -mu log(s / (1 + s/reach)^2): the logarithm alone would
// drive the variable to infinity, and a linear term would bias a large one.
const reach = 1e5

// bound is a lower or upper bound on one variable of the standard form.
type bound struct {
	variable int32
	alone    bool    // the variable has no other bound
	sign     float64 // 1 for a lower bound, -1 for an upper one
	limit    float64
	s, z     float64 // distance and multiplier at the current iterate
}

// distance is positive inside the bound. A fraction of the limit's last digit
// is added, so that a variable whose true distance is less than rounding can
// resolve may rest on its bound, where it would otherwise jam.
func (b *bound) distance(x []float64) float64 {
	return b.sign*(x[b.variable]-b.limit) + math.Abs(b.limit)*0x1p-56
}

// resting reports whether the variable is as near its bound as rounding allows.
func (b *bound) resting() bool { return b.s <= 2*vector.Epsilon*math.Abs(b.limit) }

// slope returns the derivative, by the variable, of the bound's barrier term at
// the distance s, with z standing for mu/s.
func (b *bound) slope(s, z, mu float64) float64 {
	if b.alone {
		z -= 2 * mu / (reach + s)
	}
	return -b.sign * z
}

// dualStep returns the Newton step of z for s z = target, given that of x.
func (b *bound) dualStep(d []float64, target float64) float64 {
	return (target-b.z*b.sign*d[b.variable])/b.s - b.z
}

// Bounds are all the bounds of a standard form, each with its distance s and
// multiplier z. Its exported methods change nothing.
type Bounds []bound

func newBounds(f *standard.Form) Bounds {
	list := make(Bounds, 0, f.BoundCount())
	for j := range f.Lower {
		s := f.Sides(j)
		if s&standard.HasLower != 0 {
			list = append(list, bound{variable: int32(j), alone: s == standard.HasLower, sign: 1})
		}
		if s&standard.HasUpper != 0 {
			list = append(list, bound{variable: int32(j), alone: s == standard.HasUpper, sign: -1})
		}
	}
	return list
}

// locate reads the limits from f and measures the distances from x.
func (list Bounds) locate(f *standard.Form, x []float64) {
	for k := range list {
		b := &list[k]
		if b.limit = f.Lower[b.variable]; b.sign < 0 {
			b.limit = f.Upper[b.variable]
		}
		b.s = b.distance(x)
	}
}

// Contain reports whether x is inside every bound.
func (list Bounds) Contain(x []float64) bool {
	for k := range list {
		if !(list[k].distance(x) > 0) {
			return false
		}
	}
	return true
}

// Barrier returns the barrier terms at x, over mu, or +Inf outside the bounds.
func (list Bounds) Barrier(x []float64) float64 {
	// The logarithm of a product costs less than a sum of logarithms.
	var logs float64
	product := 1.0
	for k := range list {
		b := &list[k]
		s := b.distance(x)
		if !(s > 0) {
			return math.Inf(1)
		}
		if b.alone {
			s /= (1 + s*(1/reach)) * (1 + s*(1/reach))
		}
		if next := product * s; next > 1e-200 && next < 1e200 {
			product = next
		} else {
			logs, product = logs+math.Log(product), s
		}
	}
	return -logs - math.Log(product)
}

// AddGradient adds to g the gradient of the barrier terms at x.
func (list Bounds) AddGradient(g, x []float64, mu float64) {
	for k := range list {
		b := &list[k]
		s := b.distance(x)
		g[b.variable] += b.slope(s, mu/s, mu)
	}
}

// AppendDiagonal appends to a Hessian's pattern an entry for each bound.
func (list Bounds) AppendDiagonal(w *linalg.Pattern) {
	for k := range list {
		j := int(list[k].variable)
		w.Append(j, j)
	}
}

// Curvature sets those entries to the primal-dual curvature z/s.
func (list Bounds) Curvature(h []float64) {
	for k := range list {
		h[k] = list[k].z / list[k].s
	}
}

// MaxStep is the fraction-to-the-boundary rule. It returns the longest step from
// x along d, at most 1, that leaves every bound 1 - tau of its distance, and the
// variable that sets it, or -1.
func (list Bounds) MaxStep(x, d []float64, tau float64) (alpha float64, blocking int) {
	alpha, blocking = 1, -1
	for k := range list {
		b := &list[k]
		if room, toward := tau*b.distance(x), -b.sign*d[b.variable]; alpha*toward > room {
			alpha, blocking = room/toward, int(b.variable)
		}
	}
	return alpha, blocking
}

// Targets are the products s z that a step aims at: Mu, or else those of Each.
type Targets struct {
	Mu   float64
	Each []float64
}

func (t Targets) of(k int) float64 {
	if t.Each != nil {
		return t.Each[k]
	}
	return t.Mu
}

// MaxDualStep is [Bounds.MaxStep] for the multipliers.
func (list Bounds) MaxDualStep(d []float64, targets Targets, tau float64) float64 {
	alpha := 1.0
	for k := range list {
		b := &list[k]
		if dz := b.dualStep(d, targets.of(k)); -alpha*dz > tau*b.z {
			alpha = -tau * b.z / dz
		}
	}
	return alpha
}

// MeanProductAfter returns the mean of s z after steps of the given lengths along
// the affine direction d, which is Newton's for mu = 0.
func (list Bounds) MeanProductAfter(d []float64, primal, dual float64) float64 {
	var sum float64
	for k := range list {
		b := &list[k]
		sum += (b.s + primal*b.sign*d[b.variable]) * (b.z + dual*b.dualStep(d, 0))
	}
	return max(0, sum) / float64(len(list))
}

// Correct sets each target to mu, less weight times the product ds dz of the affine
// direction d, and adds to g the barrier's gradient for those targets.
func (list Bounds) Correct(targets, g, d []float64, mu, weight float64) {
	for k := range list {
		b := &list[k]
		targets[k] = mu - weight*b.sign*d[b.variable]*b.dualStep(d, 0)
		g[b.variable] += b.slope(b.s, targets[k]/b.s, mu)
	}
}

// Ahead reports whether a good part of the step d heads for a bound.
func (list Bounds) Ahead(d []float64) bool {
	part := linalg.MaxNorm(d) / 10
	for k := range list {
		if -list[k].sign*d[list[k].variable] > part {
			return true
		}
	}
	return false
}
