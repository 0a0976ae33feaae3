// Package trial holds small equality-constrained problems with known solutions,
// for the conformance suite and the tests of the built-in methods.
package trial

import (
	"math"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

// Function is a function of two variables at one point, with its derivatives.
type Function struct {
	Value      float64
	X, Y       float64
	XX, XY, YY float64
}

// Problem is a problem in two variables, with at most one row. It implements
// eqsolver.Problem.
type Problem struct {
	Name            string
	Start, Solution [2]float64
	Objective       func(x, y float64) Function
	Row             func(x, y float64) Function // nil for none
	// Defined, if not nil, says where the functions may be evaluated.
	Defined func(x, y float64) bool
}

// Point returns the start, with multipliers of 0.
func (p *Problem) Point() (x, y []float64) {
	return []float64{p.Start[0], p.Start[1]}, make([]float64, p.Structure().A.Rows)
}

// Structure returns dense patterns.
func (p *Problem) Structure() linalg.Structure {
	s := linalg.Structure{
		W: linalg.Pattern{Rows: 2, Cols: 2, Row: []int32{0, 1, 1}, Col: []int32{0, 0, 1}},
		A: linalg.Pattern{Cols: 2},
	}
	if p.Row != nil {
		s.A = linalg.Pattern{Rows: 1, Cols: 2, Row: []int32{0, 0}, Col: []int32{0, 1}}
	}
	return s
}

// Values implements [nlp.Evaluator].
func (p *Problem) Values(c, x []float64) (float64, error) {
	if p.Defined != nil && !p.Defined(x[0], x[1]) {
		return 0, nlp.ErrUndefined
	}
	if p.Row != nil {
		c[0] = p.Row(x[0], x[1]).Value
	}
	return p.Objective(x[0], x[1]).Value, nil
}

// Derivatives implements [nlp.Evaluator].
func (p *Problem) Derivatives(g, jac, x []float64) error {
	f := p.Objective(x[0], x[1])
	g[0], g[1] = f.X, f.Y
	if p.Row != nil {
		c := p.Row(x[0], x[1])
		jac[0], jac[1] = c.X, c.Y
	}
	return nil
}

// Hessian sets h to the second derivative of the Lagrangian.
func (p *Problem) Hessian(h, x, y []float64) error {
	f := p.Objective(x[0], x[1])
	h[0], h[1], h[2] = f.XX, f.XY, f.YY
	if p.Row != nil {
		c := p.Row(x[0], x[1])
		h[0], h[1], h[2] = h[0]+y[0]*c.XX, h[1]+y[0]*c.XY, h[2]+y[0]*c.YY
	}
	return nil
}

// Residual returns |g + A'y| + |c|.
func (p *Problem) Residual(x, y []float64) float64 {
	f := p.Objective(x[0], x[1])
	if p.Row == nil {
		return math.Hypot(f.X, f.Y)
	}
	c := p.Row(x[0], x[1])
	return math.Hypot(f.X+y[0]*c.X, f.Y+y[0]*c.Y) + math.Abs(c.Value)
}
