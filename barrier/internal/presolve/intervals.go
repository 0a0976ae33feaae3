package presolve

import (
	"math"

	"github.com/interior/interior/barrier/internal/standard"
	"github.com/interior/interior/barrier/internal/vector"
	"github.com/interior/interior/linalg"
)

const (
	farBound = standard.FarBound
	// roundings is how many times its estimate the error of a number may be.
	roundings = 8
)

// number is a value that presolve has computed, with what it takes to judge it in
// any units.
type number struct {
	value float64
	size  float64 // of the terms that it is the sum of
	noise float64 // an estimate of its rounding error, that of the terms included
}

func given(v float64) number { return number{v, math.Abs(v), vector.Epsilon * math.Abs(v)} }

func (a number) plus(b number) number {
	return number{a.value + b.value, a.size + b.size, a.noise + b.noise}
}

func (a number) times(k float64) number {
	return number{k * a.value, math.Abs(k) * a.size, math.Abs(k) * a.noise}
}

func (a number) over(k float64) number {
	return number{a.value / k, a.size / math.Abs(k), a.noise / math.Abs(k)}
}

// sides is a set of the two bounds of a variable or row.
type sides uint8

const (
	lowerSide sides = 1 << iota
	upperSide
	bothSides = lowerSide | upperSide
)

// holding returns the side that holds against a push, which is ZLower - ZUpper for
// a variable and -y for a row.
func holding(push float64) sides {
	switch {
	case push > 0:
		return lowerSide
	case push < 0:
		return upperSide
	}
	return 0
}

type interval struct{ lower, upper number }

// solve returns where v lies if slope v + offset lies in b.
func (b interval) solve(slope float64, offset number) interval {
	v := interval{b.lower.plus(offset.times(-1)).over(slope), b.upper.plus(offset.times(-1)).over(slope)}
	if slope < 0 {
		v.lower, v.upper = v.upper, v.lower
	}
	return v
}

// intervals holds the bounds of the variables or of the rows. It reads the user's
// until one changes, and keeps its memory from solve to solve.
type intervals struct {
	lower, upper           []float64
	lowerNoise, upperNoise []float64 // nil while the bounds are the user's
	room                   []float64
}

func (v *intervals) reset(lower, upper []float64) {
	*v = intervals{lower: lower, upper: upper, room: v.room}
}

func (v *intervals) fixed(k int32) bool { return v.lower[k] == v.upper[k] }

func (v *intervals) free(k int32) bool { return v.lower[k] <= -farBound && v.upper[k] >= farBound }

// at returns the bounds of k, of which an absent one is infinite.
func (v *intervals) at(k int32) interval {
	b := interval{given(v.lower[k]), given(v.upper[k])}
	if v.lowerNoise != nil {
		b.lower.noise, b.upper.noise = max(b.lower.noise, v.lowerNoise[k]), max(b.upper.noise, v.upperNoise[k])
	}
	if v.fixed(k) {
		return b
	}
	if b.lower.value <= -farBound {
		b.lower = number{value: math.Inf(-1)}
	}
	if b.upper.value >= farBound {
		b.upper = number{value: math.Inf(1)}
	}
	return b
}

// set changes some sides of k.
func (v *intervals) set(k int32, which sides, b interval) {
	if n := len(v.lower); v.lowerNoise == nil {
		v.room = zeroed(v.room, 4*n)
		copy(v.room, v.lower)
		copy(v.room[n:], v.upper)
		v.lower, v.upper, v.lowerNoise, v.upperNoise = v.room[:n:n], v.room[n:2*n:2*n], v.room[2*n:3*n], v.room[3*n:]
	}
	if which&lowerSide != 0 {
		v.lower[k], v.lowerNoise[k] = b.lower.value, b.lower.noise
	}
	if which&upperSide != 0 {
		v.upper[k], v.upperNoise[k] = b.upper.value, b.upper.noise
	}
}

// release takes the bounds of k away.
func (v *intervals) release(k int32) {
	v.set(k, bothSides, interval{number{value: math.Inf(-1)}, number{value: math.Inf(1)}})
}

// tighten narrows the bounds of k to b, and returns the sides that b now supplies.
// Where b lies just outside, or leaves only a rounding error's room, they close.
func (v *intervals) tighten(k int32, b interval) (supplied sides) {
	now := v.at(k)
	if v.fixed(k) {
		return 0
	}
	if b.lower.value == b.upper.value {
		supplied = bothSides
	}
	if b.lower.value > now.lower.value {
		supplied |= lowerSide
	}
	if b.upper.value < now.upper.value {
		supplied |= upperSide
	}
	switch {
	case supplied&lowerSide != 0 && meet(b.lower, now.upper):
		b.lower, b.upper = now.upper, now.upper
	case supplied&upperSide != 0 && meet(now.lower, b.upper):
		b.lower, b.upper = now.lower, now.lower
	}
	if supplied != 0 {
		v.set(k, supplied, b)
	}
	return supplied
}

// meet reports whether two bounds leave no room but for rounding errors.
func meet(lower, upper number) bool {
	room := upper.value - lower.value
	return linalg.Finite(room) && room <= roundings*(lower.noise+upper.noise)
}

// zeroed returns n zeros, in the memory of s if they fit.
func zeroed[T any](s []T, n int) []T {
	if n > cap(s) {
		return make([]T, n)
	}
	clear(s[:n])
	return s[:n]
}
