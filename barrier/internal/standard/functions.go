package standard

import (
	"github.com/interior/interior/barrier/internal/vector"
	"github.com/interior/interior/nlp"
)

// RowValue returns constraint i of an evaluation, before its slack is taken off.
func (f *Form) RowValue(at *nlp.Evaluation, i int32) float64 {
	return f.RowScale[i] * (at.C[f.Rows[i]] - f.target[i])
}

// Values implements [nlp.Evaluator].
func (f *Form) Values(c, x []float64) (float64, error) {
	_, at, err := f.UserValues(x)
	if err != nil {
		return 0, err
	}
	for i := range c {
		c[i] = f.RowValue(at, int32(i))
	}
	for k, slack := range x[len(f.Free):] {
		c[f.SlackRows[k]] -= slack
	}
	return f.ObjectiveScale * at.F, nil
}

// Derivatives implements [nlp.Evaluator].
func (f *Form) Derivatives(g, jac, x []float64) error {
	f.UserPoint(x)
	if err := f.cache.differentiate(); err != nil {
		return err
	}
	at := &f.cache.at
	f.Gradient(g, at)
	own := jac[:len(jac)-len(f.SlackRows)]
	for k, i := range f.Jacobian.Row[:len(own)] {
		own[k] = f.RowScale[i] * f.UserEntry(at, k)
	}
	if !f.unscaled {
		for k, j := range f.Jacobian.Col[:len(own)] {
			own[k] *= f.Unit[j]
		}
	}
	vector.Fill(jac[len(own):], -1)
	return nil
}

// Gradient sets g to the scaled gradient of an evaluation.
func (f *Form) Gradient(g []float64, at *nlp.Evaluation) {
	for j, user := range f.Free {
		g[j] = f.ObjectiveScale * f.Unit[j] * at.Gradient[user]
	}
	clear(g[len(f.Free):])
}

// UserEntry returns the unscaled value, in an evaluation, of the Jacobian's entry k.
func (f *Form) UserEntry(at *nlp.Evaluation, k int) float64 {
	if f.jacobianFrom != nil {
		k = int(f.jacobianFrom[k])
	}
	return at.Jacobian[k]
}

// AddMulTrans adds A'y to dst, with the Jacobian of an evaluation.
func (f *Form) AddMulTrans(dst []float64, at *nlp.Evaluation, y []float64) {
	rows := f.Jacobian.Row[:f.Jacobian.Len()-len(f.SlackRows)]
	for k, j := range f.Jacobian.Col[:len(rows)] {
		i := rows[k]
		dst[j] += f.UserEntry(at, k) * f.RowScale[i] * y[i] * f.Unit[j]
	}
	for k, i := range f.SlackRows {
		dst[len(f.Free)+k] -= y[i]
	}
}

// LagrangianHessian sets h to the second derivative of sigma f + y'c. Without
// exact second derivatives the pattern is empty.
func (f *Form) LagrangianHessian(h, x []float64, sigma float64, y []float64) error {
	if len(h) == 0 {
		return nil
	}
	return f.curvature(f.exact.Hessian, h, x, sigma, y)
}

// SumOfSquares reports whether [Form.GaussNewton] is on offer.
func (f *Form) SumOfSquares() bool {
	squares, ok := f.exact.(nlp.GaussNewtonEvaluator)
	return ok && squares.SumOfSquares()
}

// GaussNewton sets h to the Lagrangian's Hessian without the second derivatives of
// what the objective squares.
func (f *Form) GaussNewton(h, x, y []float64) error {
	return f.curvature(f.exact.(nlp.GaussNewtonEvaluator).GaussNewton, h, x, 1, y)
}

func (f *Form) curvature(user func(h, x []float64, sigma float64, y []float64) error, h, x []float64, sigma float64, y []float64) error {
	for i, row := range f.Rows {
		f.userY[row] = f.RowScale[i] * y[i]
	}
	userH := f.userH
	if f.hessianFrom == nil {
		userH = h
	}
	if err := user(userH, f.UserPoint(x), sigma*f.ObjectiveScale, f.userY); err != nil {
		return err
	}
	for k, e := range f.hessianFrom {
		h[k] = userH[e]
	}
	if !f.unscaled {
		for k := range h {
			h[k] *= f.Unit[f.Hessian.Row[k]] * f.Unit[f.Hessian.Col[k]]
		}
	}
	return nil
}
