package iterate

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/barrier/internal/standard"
	"github.com/interior/interior/barrier/internal/vector"
	"github.com/interior/interior/linalg"
)

// The barrier term of a variable's only bound is -mu log(s / (1 + s/reach)^2), and least
// at s = reach: the logarithm alone would drive the variable to infinity, and a linear
// term would bias a large one. Once the units have followed the point, the reach is too
// short for a variable to outgrow its unit again, or it would be driven from one to the next.
const (
	firstReach = 1e5
	laterReach = 300
)

// bound is a lower or upper bound on one variable of the standard form: the number of
// that variable, and below it two flags.
type bound uint32

const (
	upper bound = 1 << iota
	alone       // the variable has no other bound

	flagBits = iota
)

func (b bound) variable() int { return int(b >> flagBits) }

// sign is 1 for a lower bound, and -1 for an upper one.
func (b bound) sign() float64 { return signs[b&upper] }

var signs = [...]float64{0: 1, upper: -1}

// away returns the part of the step d that leads away from the bound.
func (b bound) away(d []float64) float64 { return b.sign() * d[b.variable()] }

// distance is positive inside the bound. A fraction of the limit's last digit
// is added, so that a variable whose true distance is less than rounding can
// resolve may rest on its bound, where it would otherwise jam.
func (b bound) distance(x []float64, limit float64) float64 {
	return b.sign()*(x[b.variable()]-limit) + math.Abs(limit)*0x1p-56
}

// slope returns the derivative, by the variable, of the bound's barrier term at
// the distance s, with z standing for mu/s.
func (b bound) slope(s, z, mu, reach float64) float64 {
	if b&alone != 0 {
		z -= 2 * mu / (reach + s)
	}
	return -b.sign() * z
}

// resting reports whether a variable at the distance s is as near its limit as
// rounding allows.
func resting(s, limit float64) bool { return s <= 2*vector.Epsilon*math.Abs(limit) }

// dualStep returns the Newton step of z for s z = target, given that of s.
func dualStep(s, z, ds, target float64) float64 { return (target-z*ds)/s - z }

// Bounds are all the bounds of a standard form, each with its distance s and
// multiplier z at the current iterate. A pass over them is as slow as the memory that it
// reads, so each figure has an array of its own. The exported methods change nothing.
type Bounds struct {
	list        []bound
	limit, s, z []float64
	reach       float64
}

// newBounds takes the room for three figures of each bound from room.
func newBounds(f *standard.Form, count int, room *vector.Block) Bounds {
	list := make([]bound, 0, count)
	for j := range f.Lower {
		switch b := bound(j) << flagBits; f.Sides(j) {
		case standard.HasLower:
			list = append(list, b|alone)
		case standard.HasUpper:
			list = append(list, b|upper|alone)
		case standard.HasLower | standard.HasUpper:
			list = append(list, b, b|upper)
		}
	}
	return Bounds{list, room.Take(count), room.Take(count), room.Take(count), firstReach}
}

// Len returns the number of bounds.
func (all *Bounds) Len() int { return len(all.list) }

// limits and pairs return arrays in a way that spares a loop its checks.
func (all *Bounds) limits() (list []bound, limit []float64) {
	return all.list, all.limit[:len(all.list)]
}

func (all *Bounds) pairs() (list []bound, s, z []float64) {
	return all.list, all.s[:len(all.list)], all.z[:len(all.list)]
}

// locate reads the limits from f and measures the distances from x.
func (all *Bounds) locate(f *standard.Form, x []float64) {
	sides := [...][]float64{0: f.Lower, upper: f.Upper}
	for k, b := range all.list {
		all.limit[k] = sides[b&upper][b.variable()]
		all.s[k] = b.distance(x, all.limit[k])
	}
}

// Contain reports whether x is inside every bound.
func (all *Bounds) Contain(x []float64) bool {
	list, limit := all.limits()
	for k, b := range list {
		if !(b.distance(x, limit[k]) > 0) {
			return false
		}
	}
	return true
}

// Barrier returns the barrier terms at x, over mu, or +Inf outside the bounds.
func (all *Bounds) Barrier(x []float64) float64 {
	// The logarithm of a product costs less than a sum of logarithms.
	var logs float64
	product, perReach := 1.0, 1/all.reach
	list, limit := all.limits()
	for k, b := range list {
		s := b.distance(x, limit[k])
		if !(s > 0) {
			return math.Inf(1)
		}
		if b&alone != 0 {
			s /= (1 + s*perReach) * (1 + s*perReach)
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
func (all *Bounds) AddGradient(g, x []float64, mu float64) {
	g = g[:len(x)]
	list, limit := all.limits()
	for k, b := range list {
		s := b.distance(x, limit[k])
		g[b.variable()] += b.slope(s, mu/s, mu, all.reach)
	}
}

// subtractMultipliers takes the bounds' part off the gradient of a Lagrangian.
func (all *Bounds) subtractMultipliers(g []float64) {
	list, _, z := all.pairs()
	for k, b := range list {
		g[b.variable()] -= b.sign() * z[k]
	}
}

// AppendDiagonal appends to a Hessian's pattern an entry for each bound.
func (all *Bounds) AppendDiagonal(w *linalg.Pattern) {
	for _, b := range all.list {
		w.Append(b.variable(), b.variable())
	}
}

// Curvature sets those entries to the primal-dual curvature z/s.
func (all *Bounds) Curvature(h []float64) { floats.DivTo(h, all.z, all.s) }

// MaxStep is the fraction-to-the-boundary rule. It returns the longest step from
// x along d, at most 1, that leaves every bound 1 - tau of its distance, and the
// variable that sets it, or -1.
func (all *Bounds) MaxStep(x, d []float64, tau float64) (alpha float64, blocking int) {
	alpha, blocking, d = 1, -1, d[:len(x)]
	list, limit := all.limits()
	for k, b := range list {
		if room, toward := tau*b.distance(x, limit[k]), -b.away(d); alpha*toward > room {
			alpha, blocking = room/toward, b.variable()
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
	if k < len(t.Each) {
		return t.Each[k]
	}
	return t.Mu
}

// maxDualStep is [Bounds.MaxStep] for the multipliers.
func (all *Bounds) maxDualStep(d []float64, targets Targets, tau float64) float64 {
	alpha := 1.0
	list, s, z := all.pairs()
	for k, b := range list {
		if dz := dualStep(s[k], z[k], b.away(d), targets.of(k)); -alpha*dz > tau*z[k] {
			alpha = -tau * z[k] / dz
		}
	}
	return alpha
}

// AffineLengths returns the longest steps, at most 1, that leave no s and no z
// negative along the affine direction d, which is Newton's for mu = 0.
func (all *Bounds) AffineLengths(d []float64) (primal, dual float64) {
	primal, dual = 1, 1
	list, s, z := all.pairs()
	for k, b := range list {
		ds := b.away(d)
		if -primal*ds > s[k] {
			primal = -s[k] / ds
		}
		if dz := dualStep(s[k], z[k], ds, 0); -dual*dz > z[k] {
			dual = -z[k] / dz
		}
	}
	return primal, dual
}

// MeanProductAfter returns the mean of s z after steps of the given lengths along
// the affine direction d.
func (all *Bounds) MeanProductAfter(d []float64, primal, dual float64) float64 {
	var sum float64
	list, s, z := all.pairs()
	for k, b := range list {
		ds := b.away(d)
		sum += (s[k] + primal*ds) * (z[k] + dual*dualStep(s[k], z[k], ds, 0))
	}
	return max(0, sum) / float64(len(list))
}

// Correct sets each target to mu, less weight times the product ds dz of the affine
// direction d, and adds to g the barrier's gradient for those targets.
func (all *Bounds) Correct(targets, g, d []float64, mu, weight float64) {
	list, s, z := all.pairs()
	targets, g = targets[:len(list)], g[:len(d)]
	for k, b := range list {
		ds, distance := b.away(d), s[k]
		target := mu - weight*ds*dualStep(distance, z[k], ds, 0)
		targets[k] = target
		g[b.variable()] += b.slope(distance, target/distance, mu, all.reach)
	}
}

// Ahead reports whether a good part of the step d heads for a bound.
func (all *Bounds) Ahead(d []float64) bool {
	part := linalg.MaxNorm(d) / 10
	for _, b := range all.list {
		if -b.away(d) > part {
			return true
		}
	}
	return false
}
