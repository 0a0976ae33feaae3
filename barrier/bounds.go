package barrier

import "math"

const (
	// reach is the distance at which the barrier term of a variable's only bound
	// is least. The term is -mu log(s / (1 + s/reach)^2): the logarithm alone would
	// drive the variable to infinity, and a linear term would bias a large one.
	reach = 1e5
	// centrality is the factor by which z may stray from mu/s, which keeps the
	// primal-dual Hessian near the primal one.
	centrality = 1e10
)

// bound is a lower or upper bound on one variable of the standard form.
type bound struct {
	variable int32
	alone    bool    // the variable has no other bound
	sign     float64 // 1 for a lower bound, -1 for an upper one
	limit    float64
	s, z     float64 // distance and multiplier at the current iterate
	aim      float64 // the product s z that the advised direction aims at
}

// distance is positive inside the bound. A fraction of the limit's last digit
// is added, so that a variable whose true distance is less than rounding can
// resolve may rest on its bound, where it would otherwise jam.
func (b *bound) distance(x []float64) float64 {
	return b.sign*(x[b.variable]-b.limit) + math.Abs(b.limit)*0x1p-56
}

// resting reports whether the variable is as near its bound as rounding allows.
func (b *bound) resting() bool { return b.s <= 2*epsilon*math.Abs(b.limit) }

// pull returns the derivative, by the variable, of the bound's barrier term at
// the distance s, with z standing for mu/s.
func (b *bound) pull(s, z, mu float64) float64 {
	if b.alone {
		z -= 2 * mu / (reach + s)
	}
	return -b.sign * z
}

// dualStep returns the Newton step of z for s z = aim, given that of x.
func (b *bound) dualStep(d []float64, aim float64) float64 {
	return (aim-b.z*b.sign*d[b.variable])/b.s - b.z
}

// bounds are all the bounds of a standard form.
type bounds []bound

func newBounds(f *form) bounds {
	list := make(bounds, 0, f.boundCount())
	for j := range f.lower {
		s := f.sides(j)
		if s&hasLower != 0 {
			list = append(list, bound{variable: int32(j), alone: s == hasLower, sign: 1})
		}
		if s&hasUpper != 0 {
			list = append(list, bound{variable: int32(j), alone: s == hasUpper, sign: -1})
		}
	}
	return list
}

// locate reads the limits from f and measures the distances from x.
func (list bounds) locate(f *form, x []float64) {
	for k := range list {
		b := &list[k]
		if b.limit = f.lower[b.variable]; b.sign < 0 {
			b.limit = f.upper[b.variable]
		}
		b.s = b.distance(x)
	}
}

// contain reports whether x is inside every bound.
func (list bounds) contain(x []float64) bool {
	for k := range list {
		if !(list[k].distance(x) > 0) {
			return false
		}
	}
	return true
}

// barrier returns the barrier terms at x, over mu, or +Inf outside the bounds.
func (list bounds) barrier(x []float64) float64 {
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

// maxStep returns the longest step from x along d, at most 1, that leaves every
// bound 1 - tau of its distance, and the variable that sets it, or -1.
func (list bounds) maxStep(x, d []float64, tau float64) (alpha float64, blocking int) {
	alpha, blocking = 1, -1
	for k := range list {
		b := &list[k]
		if room, toward := tau*b.distance(x), -b.sign*d[b.variable]; alpha*toward > room {
			alpha, blocking = room/toward, int(b.variable)
		}
	}
	return alpha, blocking
}

// maxDualStep is maxStep for the multipliers, which go towards their aims.
func (list bounds) maxDualStep(d []float64, tau float64) float64 {
	alpha := 1.0
	for k := range list {
		b := &list[k]
		if dz := b.dualStep(d, b.aim); -alpha*dz > tau*b.z {
			alpha = -tau * b.z / dz
		}
	}
	return alpha
}

func (list bounds) aimAt(mu float64) {
	for k := range list {
		list[k].aim = mu
	}
}

// follow moves the multipliers after a step along d that has led to x, and
// returns the length of their own step.
func (list bounds) follow(x, d []float64, mu, tau float64) float64 {
	alpha := list.maxDualStep(d, tau)
	for k := range list {
		b := &list[k]
		z := b.z + alpha*b.dualStep(d, b.aim)
		b.s = b.distance(x)
		central := mu / b.s
		b.z = clamp(z, central/centrality, central*centrality)
	}
	return alpha
}

// center puts the multipliers on the central path.
func (list bounds) center(mu float64) {
	for k := range list {
		list[k].z = mu / list[k].s
	}
}
