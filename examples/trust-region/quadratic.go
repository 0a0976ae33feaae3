package main

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/linalg"
)

// quadratic is the model of the problem at the current point,
//
//	minimize g'p + p'Hp/2   subject to   c + Ap = 0,
//
// in variables that are divided by their scales, so that the trust region is round.
type quadratic struct {
	problem   eqsolver.Problem
	state     *eqsolver.State
	kkt       *eqsolver.KKT
	structure linalg.Structure

	scale, g, a []float64
	err         error // of the first product that failed since load
}

func newQuadratic(p eqsolver.Problem, state *eqsolver.State, kkt *eqsolver.KKT) *quadratic {
	structure := p.Structure()
	n, _ := structure.Size()
	return &quadratic{
		problem: p, state: state, kkt: kkt, structure: structure,
		scale: slices.Repeat([]float64{1}, n), g: make([]float64, n), a: make([]float64, structure.A.Len()),
	}
}

// load factors [I A'; A 0], with a dual shift if the rows are dependent.
func (q *quadratic) load(ctx context.Context) error {
	q.err = nil
	if _, ok := q.problem.(eqsolver.HessianMultiplier); !ok {
		if err := q.state.LoadHessian(); err != nil {
			return err
		}
	}
	if scaler, ok := q.problem.(eqsolver.Scaler); ok {
		scaler.Scales(q.scale, q.state.X)
		for j, s := range q.scale {
			q.scale[j] = math.Sqrt(s) // as Coleman and Li do
		}
	}
	floats.MulTo(q.g, q.scale, q.state.G)
	for k, j := range q.structure.A.Col {
		q.a[k] = q.state.A[k] * q.scale[j]
	}
	for _, dualShift := range []float64{0, 1e-10, 1e-6} {
		inertia, err := q.kkt.Factor(ctx, linalg.Matrix{W: make([]float64, q.structure.W.Len()), A: q.a, Shift: 1, DualShift: dualShift})
		if q.state.Log.DualShift = dualShift; err != nil || inertia.Right(q.structure.Size()) {
			return err
		}
	}
	return eqsolver.ErrStalled
}

// solve returns the p nearest to -dual for which Ap = -c. Nil stands for zeros.
func (q *quadratic) solve(ctx context.Context, dual, c []float64) (*eqsolver.Direction, error) {
	n, m := q.structure.Size()
	if dual == nil {
		dual = make([]float64, n)
	}
	if c == nil {
		c = make([]float64, m)
	}
	d := new(eqsolver.Direction)
	err := q.kkt.Solve(ctx, d, dual, c)
	switch {
	case errors.Is(err, linalg.ErrInaccurate): // The ratio test will judge it.
		return d, nil
	case errors.Is(err, linalg.ErrNotFinite):
		return d, eqsolver.ErrStalled
	}
	return d, err
}

// times returns Hp. A failure is kept in q.err.
func (q *quadratic) times(p []float64) []float64 {
	product := make([]float64, len(p))
	if multiplier, ok := q.problem.(eqsolver.HessianMultiplier); !ok {
		q.structure.W.AddMulSym(product, q.state.H, q.unscaled(p))
	} else if q.err == nil {
		q.err = multiplier.MulHessian(product, q.unscaled(p), q.state.X, q.state.Y)
	}
	floats.Mul(product, q.scale)
	return product
}

func (q *quadratic) unscaled(p []float64) []float64 {
	return floats.MulTo(make([]float64, len(p)), q.scale, p)
}

// objective returns g'p + p'Hp/2.
func (q *quadratic) objective(p []float64) float64 {
	return floats.Dot(q.g, p) + floats.Dot(p, q.times(p))/2
}

// rows returns c + Ap.
func (q *quadratic) rows(p []float64) []float64 {
	c := slices.Clone(q.state.C)
	q.structure.A.AddMul(c, q.a, p)
	return c
}

// gradient returns that of the model's Lagrangian at p.
func (q *quadratic) gradient(p []float64) []float64 {
	r := q.times(p)
	floats.Add(r, q.g)
	q.structure.A.AddMulTrans(r, q.a, q.state.Y)
	return r
}

// direction returns p in the problem's variables, with the change to the
// least-squares multipliers at its end.
func (q *quadratic) direction(ctx context.Context, p []float64) (*eqsolver.Direction, error) {
	d, err := q.solve(ctx, q.gradient(p), nil)
	return &eqsolver.Direction{X: q.unscaled(p), Y: d.Y}, err
}

// correct returns the shortest move that cancels what the model missed of the rows'
// values c at the end of p.
func (q *quadratic) correct(ctx context.Context, p, c []float64) ([]float64, error) {
	missed := q.rows(p)
	d, err := q.solve(ctx, nil, floats.SubTo(missed, c, missed))
	if err != nil {
		return nil, err
	}
	return q.unscaled(d.X), nil
}
