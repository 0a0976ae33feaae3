package fit

import (
	"fmt"
	"math"
)

// Loss is what a residual r costs. Every loss is r^2 near 0. The robust ones grow
// more slowly once |r| passes their scale c, which should be about the largest
// residual that is no outlier. The zero value is the square.
type Loss struct {
	kind  lossKind
	scale float64
}

type lossKind uint8

const (
	square lossKind = iota
	huber
	softL1
	cauchy
)

// Huber is r^2 up to |r| = c, and 2 c |r| - c^2 beyond.
func Huber(c float64) Loss { return Loss{huber, c} }

// SoftL1 is 2 c^2 (sqrt(1 + (r/c)^2) - 1), a smooth form of [Huber].
func SoftL1(c float64) Loss { return Loss{softL1, c} }

// Cauchy is c^2 log(1 + (r/c)^2). It all but ignores gross outliers, but is not
// convex, so it needs a better start.
func Cauchy(c float64) Loss { return Loss{cauchy, c} }

func (l Loss) check() error {
	if l.kind != square && !(l.scale > 0 && finite(l.scale)) {
		return fmt.Errorf("the loss's scale is %v; it must be positive and finite", l.scale)
	}
	return nil
}

// cost is a loss at one residual r. Its derivatives are 2 r influence and
// 2 curvature, so that both are 1 for the square.
type cost struct{ value, influence, curvature float64 }

func (l Loss) at(r float64) cost {
	u := math.Abs(r) / l.scale
	switch {
	case l.kind == huber && u > 1:
		return cost{l.scale * (2*math.Abs(r) - l.scale), 1 / u, 0}
	case l.kind == softL1:
		root := math.Hypot(1, u)
		return cost{2 * r * (r / (1 + root)), 1 / root, 1 / (root * root * root)}
	case l.kind == cauchy:
		influence := 1 / (1 + u*u)
		return cost{l.scale * l.scale * math.Log1p(u*u), influence, influence * (2*influence - 1)}
	default:
		return cost{r * r, 1, 1}
	}
}
