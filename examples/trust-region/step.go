package main

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
)

// minimize returns a step within the radius. Its normal part lowers the violation, and
// leaves room for a tangential part, which lowers the objective.
func (q *quadratic) minimize(ctx context.Context, radius float64) ([]float64, error) {
	const normalShare = 0.8
	p, err := q.normal(ctx, normalShare*radius)
	if err != nil {
		return nil, err
	}
	return p, q.addTangential(ctx, p, radius)
}

// normal lowers |c + Ap| along Powell's dogleg, from the Cauchy point to Newton's.
func (q *quadratic) normal(ctx context.Context, radius float64) ([]float64, error) {
	newton, err := q.solve(ctx, nil, q.state.C)
	if err != nil || floats.Norm(newton.X, 2) <= radius {
		return newton.X, err
	}
	cauchy, image := make([]float64, len(q.g)), make([]float64, len(q.state.C))
	q.structure.A.AddMulTrans(cauchy, q.a, q.state.C)
	q.structure.A.AddMul(image, q.a, cauchy)
	slope := floats.Norm(cauchy, 2)
	floats.Scale(-min(slope*slope/floats.Dot(image, image), radius/slope), cauchy)
	floats.Sub(newton.X, cauchy)
	floats.AddScaled(cauchy, min(1, toEdge(cauchy, newton.X, radius)), newton.X)
	return cauchy, nil
}

// addTangential goes on from p by conjugate gradients in the null space of A. As
// Steihaug does, it stops at the edge, and goes there along negative curvature.
func (q *quadratic) addTangential(ctx context.Context, p []float64, radius float64) error {
	const tolerance = 1e-10 // of the projected gradient, over its first value
	n, m := q.structure.Size()
	r, d := q.gradient(p), make([]float64, n)
	first, last := 0.0, math.Inf(1)
	for range 2 * max(n-m, 1) {
		projected, err := q.solve(ctx, r, nil)
		if err != nil {
			return err
		}
		whole, square := floats.Dot(r, r), floats.Dot(projected.X, projected.X)
		if first = max(first, square); square <= tolerance*tolerance*first || square <= 1e-28*whole {
			return nil
		}
		floats.ScaleTo(r, -1, projected.X) // dropping the rest keeps rounding errors small
		floats.AddScaledTo(d, projected.X, square/last, d)
		hd := q.times(d)
		curvature, edge := floats.Dot(d, hd), toEdge(p, d, radius)
		if square >= edge*curvature {
			floats.AddScaled(p, edge, d)
			return nil
		}
		floats.AddScaled(p, square/curvature, d)
		floats.AddScaled(r, square/curvature, hd)
		last = square
	}
	return nil
}

// toEdge returns the t >= 0 for which |p + t d| is the radius, from a p inside.
func toEdge(p, d []float64, radius float64) float64 {
	a, b, room := floats.Dot(d, d), floats.Dot(p, d), max(0, radius*radius-floats.Dot(p, p))
	return (math.Sqrt(b*b+a*room) - b) / a
}
