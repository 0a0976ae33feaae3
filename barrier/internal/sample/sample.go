// Package sample gives the tests of the outer loop's parts a small problem.
package sample

import (
	"math"

	"github.com/interior/interior/barrier/internal/standard"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

// Wedge returns the standard form of
//
//	minimize x0 + 2 x1   subject to   x0 + x1 = 1,   x >= 0
//
// whose solution is x = (1, 0), with y = -1 and z = (0, 1). It starts at (0.5, 0.5).
func Wedge() *standard.Form {
	d := nlp.Description{
		Start: []float64{0.5, 0.5}, Lower: []float64{0, 0}, Upper: []float64{math.Inf(1), math.Inf(1)},
		RowLower: []float64{1}, RowUpper: []float64{1},
		Jacobian: linalg.Pattern{Rows: 1, Cols: 2, Row: []int32{0, 0}, Col: []int32{0, 1}}, Quadratic: true,
	}
	f := standard.New(d, wedge{}, nil)
	f.Describe(d)
	return f
}

// Solution returns that of [Wedge], a little inside its bounds.
func Solution() *nlp.Point {
	return &nlp.Point{X: []float64{1 - 1e-12, 1e-12}, Y: []float64{-1}, ZLower: []float64{1e-12, 1}}
}

type wedge struct{}

func (wedge) Values(c, x []float64) (float64, error) {
	c[0] = x[0] + x[1]
	return x[0] + 2*x[1], nil
}

func (wedge) Derivatives(g, jac, _ []float64) error {
	g[0], g[1], jac[0], jac[1] = 1, 2, 1, 1
	return nil
}
