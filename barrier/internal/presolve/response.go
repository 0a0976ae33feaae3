package presolve

import (
	"errors"
	"slices"

	"github.com/interior/interior/nlp"
)

// Response is the presolved problem, linearized at the solution that was restored last.
type Response struct {
	*Presolver
	// X and Y are the point at which to differentiate the presolved problem's
	// functions. Y has the multipliers of the rows that became bounds too.
	X, Y []float64

	starts            []int32
	jacobian, hessian []float64
}

// Linearize evaluates the derivatives at (x, y), a solution of the presolved problem.
func (p *Presolver) Linearize(x, y []float64) (*Response, error) {
	d := &p.Description
	exact, ok := p.Evaluator.(nlp.HessianEvaluator)
	if !ok {
		return nil, errors.New("the problem has no second derivatives")
	}
	r := &Response{
		Presolver: p, X: x, Y: slices.Clone(y), starts: rowStarts(nil, d),
		jacobian: make([]float64, d.Jacobian.Len()), hessian: make([]float64, d.Hessian.Len()),
	}
	for _, s := range p.reduction.singletons {
		r.Y[s.row] = s.multiplier
	}
	return r, errors.Join(
		exact.Derivatives(make([]float64, len(x)), r.jacobian, x), exact.Hessian(r.hessian, x, p.reduction.sense(), r.Y))
}

// Solve returns how the user's x and y move when the gradient of the Lagrangian moves
// by dgrad and the rows by dc, both of which it overwrites. solve does the same, in
// place, for the variables and rows that the solver has kept.
func (r *Response) Solve(dgrad, dc []float64, solve func(dgrad, dc []float64) error) (dx, dy []float64, err error) {
	steps := &r.reduction
	dx, dy = make([]float64, len(dgrad)), make([]float64, len(dc))
	for k, s := range steps.substitutions {
		row := steps.added[k].Row
		dy[row] = -dgrad[s.variable] / s.slope
		r.addRow(dgrad, row, dy[row])
	}
	for _, s := range steps.singletons {
		if s.holds { // The variable moves with its bound.
			dx[s.variable] -= (dc[s.row] + r.rowTimes(s.row, dx)) / s.slope
		}
	}
	r.addHessianTimes(dgrad, dx)

	x, y := slices.Clone(dgrad), make([]float64, len(dc))
	for i := range y {
		y[i] = dc[i] + r.rowTimes(int32(i), dx)
	}
	for _, s := range steps.merges {
		if s.holds && !s.twin {
			y[s.into] = y[s.row] / s.ratio
		}
	}
	if err := solve(x, y); err != nil {
		return nil, nil, err
	}
	for j, v := range x {
		dx[j] += v
	}
	r.addHessianTimes(dgrad, x)
	for i, v := range y {
		dy[i] += v
		r.addRow(dgrad, int32(i), v)
	}
	for k, s := range slices.Backward(steps.substitutions) {
		row := steps.added[k].Row
		dx[s.variable] = -(dc[row] + r.rowTimes(row, dx)) / s.slope
	}
	r.undoMultipliers(dy, dgrad, dx)
	n, m := steps.user.Size()
	return dx[:n], dy[:m], nil
}

// undoMultipliers does for dy what restoring does for y. push is the change in g + J'y.
func (r *Response) undoMultipliers(dy, push, dx []float64) {
	for _, l := range r.smoothing.lifts {
		if t := r.X[l.Variable]; l.Operator == squaredNorm {
			dy[l.Row] = (dy[l.Row] - r.Y[l.Row]*dx[l.Variable]/t) / t
		}
	}
	for _, s := range r.reduction.merges {
		if !s.holds {
			continue
		}
		if dy[s.row] = dy[s.into] / s.ratio; !s.twin {
			r.addRow(push, s.into, -dy[s.into])
			r.addRow(push, s.row, dy[s.row])
		}
		dy[s.into] = 0
	}
	for _, s := range slices.Backward(r.reduction.singletons) {
		if s.holds {
			dy[s.row] = -push[s.variable] / s.slope
			r.addRow(push, s.row, dy[s.row])
		}
	}
}

// product lets a 0 win, since a derivative by a fixed variable need not be finite.
func product(derivative, move float64) float64 {
	if move == 0 {
		return 0
	}
	return derivative * move
}

func (r *Response) rowTimes(i int32, dx []float64) (sum float64) {
	for k := r.starts[i]; k < r.starts[i+1]; k++ {
		sum += product(r.jacobian[k], dx[r.Description.Jacobian.Col[k]])
	}
	return sum
}

func (r *Response) addRow(dst []float64, i int32, weight float64) {
	for k := r.starts[i]; k < r.starts[i+1]; k++ {
		dst[r.Description.Jacobian.Col[k]] += product(r.jacobian[k], weight)
	}
}

func (r *Response) addHessianTimes(dst, dx []float64) {
	pattern := &r.Description.Hessian
	for k, v := range r.hessian {
		i, j := pattern.Row[k], pattern.Col[k]
		if dst[i] += product(v, dx[j]); i != j {
			dst[j] += product(v, dx[i])
		}
	}
}
