package eqsolver

import (
	"context"
	"errors"

	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/linalg"
)

// contradiction is the share of the violation that a direction must leave for
// the linearized rows to count as contradicting each other. A remainder well
// above the violation is no contradiction, but the price of a real move of y.
const contradiction = 1e-3

// KKT is the Newton system of one problem, on one backend:
//
//	[ W + dw I    A'   ] [ d.X ]       [ dual ]
//	[ A         -dc I  ] [ d.Y ]  =  - [ c    ]
//
// It analyzes its pattern once, when first factored.
type KKT struct {
	structure  linalg.Structure
	backend    linalg.Backend
	threads    int
	factorizer linalg.Factorizer
	dualShift  float64
	stabilized bool // the dual shift is there to hold y back, not for dependent rows
	rhs        []float64
}

// NewKKT returns a system of the given structure, to be solved by backend on
// at most threads goroutines.
func NewKKT(s linalg.Structure, backend linalg.Backend, threads int) *KKT {
	n, m := s.Size()
	return &KKT{structure: s, backend: backend, threads: threads, rhs: make([]float64, n+m)}
}

// Factor factors the matrix. The caller leaves its slices unchanged until the
// last [KKT.Solve].
func (k *KKT) Factor(ctx context.Context, matrix linalg.Matrix) (linalg.Inertia, error) {
	if k.factorizer == nil {
		factorizer, err := k.backend.Analyze(ctx, k.structure, k.threads)
		if err != nil {
			return linalg.Inertia{}, err
		}
		k.factorizer = factorizer
	}
	k.dualShift, k.stabilized = matrix.DualShift, false
	return k.factorizer.Factor(ctx, matrix)
}

// Solve sets d to the direction that cancels the residuals dual and c. The
// latest [KKT.Factor] must have found the right inertia. With
// [linalg.ErrInaccurate], d is the best direction that was found.
func (k *KKT) Solve(ctx context.Context, d *Direction, dual, c []float64) error {
	if k.factorizer == nil {
		return errors.New("eqsolver: the KKT system must be factored before it is solved")
	}
	n, m := k.structure.Size()
	floats.ScaleTo(k.rhs[:n], -1, dual)
	floats.ScaleTo(k.rhs[n:], -1, c)
	d.resize(n, m)
	err := k.factorizer.Solve(ctx, d.both, k.rhs)
	// The system itself gives c + Ad and d'Wd, so A and W need not be at hand.
	d.Remainder, d.Advised = k.dualShift*linalg.Norm(d.Y), false
	if violation := linalg.Norm(c); err == nil && !k.stabilized && d.Remainder > contradiction*violation && d.Remainder < 2*violation {
		// What the rows cannot meet has gone into d.Y, over dc. Ask only for the
		// rest: that leaves d.X as it is and d.Y of a sensible size.
		floats.AddScaled(k.rhs[n:], k.dualShift, d.Y)
		err = k.factorizer.Solve(ctx, d.both, k.rhs)
	}
	d.Curvature = floats.Dot(k.rhs[:n], d.X) - floats.Dot(k.rhs[n:], d.Y) - k.dualShift*floats.Dot(d.Y, d.Y)
	return err
}

// Direction is a solution of the [KKT] system. The zero value is ready to be
// solved for.
type Direction struct {
	X, Y []float64
	// Curvature is X'(W + dw I)X.
	Curvature float64
	// Remainder is |c + AX|, the violation that a full step would leave if the
	// rows were linear. It is 0 without a dual shift.
	Remainder float64
	// Advised says that the direction is an [Adviser]'s.
	Advised bool

	both []float64 // X, then Y
}

func (d *Direction) resize(n, m int) {
	if len(d.both) != n+m {
		d.both = make([]float64, n+m)
	}
	d.X, d.Y = d.both[:n:n], d.both[n:]
}
