package model

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/interp"
	"gonum.org/v1/gonum/mat"
)

// Spline returns a function of one argument that interpolates a table smoothly,
// with exact derivatives. xs must rise strictly. Beyond the table the function goes
// on in a straight line, so bound the argument if that has no meaning.
//
// method is one of gonum's piecewise cubics, which Spline fits and does not keep.
// Nil stands for [interp.NaturalCubic], whose second derivative is continuous
// everywhere. That of [interp.FritschButland] jumps, but it never overshoots the data.
func Spline(name string, xs, ys []float64, method interface {
	interp.Fitter
	interp.DerivativePredictor
},
) (*Func, error) {
	if err := checkTable(xs, ys); err != nil {
		return nil, fmt.Errorf("table %s %w", name, err)
	}
	if _, notAKnot := method.(*interp.NotAKnotCubic); notAKnot && len(xs) < 4 {
		return nil, fmt.Errorf("table %s has %d points; a not-a-knot spline needs 4", name, len(xs))
	}
	if method == nil {
		method = new(interp.NaturalCubic)
	}
	if err := method.Fit(xs, ys); err != nil {
		return nil, fmt.Errorf("table %s: %w", name, err)
	}
	c := newCubics(xs, ys, method)
	return &Func{
		Name: name, Args: 1, Concurrent: true, builtin: true,
		Value: func(x []float64) float64 {
			p, t := c.at(x[0])
			return p[0] + t*(p[1]+t*(p[2]+t*p[3]))
		},
		Gradient: func(g, x []float64) {
			p, t := c.at(x[0])
			g[0] = p[1] + t*(2*p[2]+3*t*p[3])
		},
		Hessian: func(h *mat.SymDense, x, weights []float64) error {
			p, t := c.at(x[0])
			h.SetSym(0, 0, weights[0]*(2*p[2]+6*t*p[3]))
			return nil
		},
	}, nil
}

func checkTable(xs, ys []float64) error {
	if len(xs) != len(ys) || len(xs) < 2 {
		return fmt.Errorf("has %d xs and %d ys; it needs as many of each, and at least 2", len(xs), len(ys))
	}
	for k, x := range xs {
		if math.IsNaN(x-x) || math.IsNaN(ys[k]-ys[k]) {
			return fmt.Errorf("has (%v, %v) as point %d, which is not finite", x, ys[k], k)
		}
		if k > 0 && x <= xs[k-1] {
			return fmt.Errorf("has xs[%d] = %v after %v; the xs must rise strictly", k, x, xs[k-1])
		}
	}
	return nil
}

// cubics is a piecewise cubic. gonum's have no second derivative, and beyond their
// ends a slope that is not that of their values.
type cubics struct {
	knots []float64
	// pieces holds a polynomial before the first knot and one after each, in powers
	// of the distance from that knot.
	pieces [][4]float64
}

func newCubics(xs, ys []float64, fitted interp.DerivativePredictor) cubics {
	c := cubics{slices.Clone(xs), make([][4]float64, len(xs)+1)}
	for k, x := range xs {
		c.pieces[k+1] = [4]float64{ys[k], fitted.PredictDerivative(x)}
	}
	c.pieces[0] = c.pieces[1]
	for k := 1; k < len(xs); k++ {
		p, next, width := &c.pieces[k], &c.pieces[k+1], xs[k]-xs[k-1]
		chord := (next[0] - p[0]) / width
		p[2], p[3] = (3*chord-2*p[1]-next[1])/width, (p[1]+next[1]-2*chord)/width/width
	}
	return c
}

// at returns the piece that holds at x, and the distance from its knot.
func (c *cubics) at(x float64) (piece *[4]float64, distance float64) {
	k := sort.Search(len(c.knots), func(k int) bool { return c.knots[k] > x })
	return &c.pieces[k], x - c.knots[max(k-1, 0)]
}
