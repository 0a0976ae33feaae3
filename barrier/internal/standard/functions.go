package standard

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/barrier/internal/vector"
	"github.com/interior/interior/linalg"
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
	values, scale, target := at.C, f.RowScale[:len(c)], f.target[:len(c)]
	for i, user := range f.Rows[:len(c)] {
		c[i] = scale[i] * (values[user] - target[i])
	}
	slacks := x[len(f.Free):][:len(f.SlackRows)]
	for k, i := range f.SlackRows {
		c[i] -= slacks[k]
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
	scaleEntries(own, kept(own, at.Jacobian, f.jacobianFrom), f.Jacobian, f.RowScale, f.Unit)
	vector.Fill(jac[len(own):], -1)
	return nil
}

// kept returns the user's entries that from lists, in room. A nil list stands for all.
func kept(room, user []float64, from []int32) []float64 {
	if from == nil {
		return user
	}
	room = room[:len(from)]
	for k, e := range from {
		room[k] = user[e]
	}
	return room
}

// scaleEntries sets dst to the first entries of a matrix, times the scales of their
// rows and columns. src may be dst.
func scaleEntries(dst, src []float64, p linalg.Pattern, rowScale, colScale []float64) {
	row, col, src := p.Row[:len(dst)], p.Col[:len(dst)], src[:len(dst)]
	for k, v := range src {
		dst[k] = rowScale[row[k]] * colScale[col[k]] * v
	}
}

// Gradient sets g to the scaled gradient of an evaluation.
func (f *Form) Gradient(g []float64, at *nlp.Evaluation) {
	f.ScaleGradient(g, at.Gradient, f.ObjectiveScale)
	clear(g[len(f.Free):])
}

// ScaleGradient sets the free variables' entries of g to those of the user's
// gradient in their units, times a factor.
func (f *Form) ScaleGradient(g, user []float64, factor float64) {
	g, unit := g[:len(f.Free)], f.Unit[:len(f.Free)]
	for j, from := range f.Free {
		g[j] = factor * unit[j] * user[from]
	}
}

// UserEntry returns the unscaled value, in an evaluation, of the Jacobian's entry k.
func (f *Form) UserEntry(at *nlp.Evaluation, k int) float64 {
	if f.jacobianFrom != nil {
		k = int(f.jacobianFrom[k])
	}
	return at.Jacobian[k]
}

// AddMulTrans adds A'y to dst and A'dy to change, with the Jacobian of an evaluation.
func (f *Form) AddMulTrans(dst, change []float64, at *nlp.Evaluation, y, dy []float64) {
	for k, i := range f.SlackRows {
		dst[len(f.Free)+k] -= y[i]
		change[len(f.Free)+k] -= dy[i]
	}
	row, col := f.ownEntries()
	values, from, scale, unit := at.Jacobian, f.jacobianFrom, f.RowScale, f.Unit
	dst, change, y, dy = dst[:len(unit)], change[:len(unit)], y[:len(scale)], dy[:len(scale)]
	for k, j := range col[:len(row)] {
		i := row[k]
		if k < len(from) {
			k = int(from[k])
		}
		entry := values[k] * scale[i] * unit[j]
		dst[j] += entry * y[i]
		change[j] += entry * dy[i]
	}
}

// TermSizes sets each element of dst to the summed magnitudes of its terms in A'y.
func (f *Form) TermSizes(dst []float64, at *nlp.Evaluation, y []float64) {
	for k, i := range f.SlackRows {
		dst[len(f.Free)+k] = math.Abs(y[i])
	}
	row, col := f.ownEntries()
	values, from, scale, unit := at.Jacobian, f.jacobianFrom, f.RowScale, f.Unit
	dst, y = dst[:len(unit)], y[:len(scale)]
	clear(dst)
	for k, j := range col[:len(row)] {
		i := row[k]
		if k < len(from) {
			k = int(from[k])
		}
		dst[j] += math.Abs(y[i] * scale[i] * values[k])
	}
	floats.Mul(dst, unit)
}

// ownEntries returns the places of the Jacobian's entries, but for the slacks'.
func (f *Form) ownEntries() (row, col []int32) {
	own := f.Jacobian.Len() - len(f.SlackRows)
	return f.Jacobian.Row[:own], f.Jacobian.Col[:own]
}

// UserMultipliers sets the multipliers of the user's rows, but for those that were
// left out, to y in their units, times a factor.
func (f *Form) UserMultipliers(user, y []float64, factor float64) {
	y, scale := y[:len(f.Rows)], f.RowScale[:len(f.Rows)]
	for i, row := range f.Rows {
		user[row] = y[i] * scale[i] * factor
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
	f.UserMultipliers(f.userY, y, 1)
	userH := f.userH
	if f.hessianFrom == nil {
		userH = h
	}
	if err := user(userH, f.UserPoint(x), sigma*f.ObjectiveScale, f.userY); err != nil {
		return err
	}
	if h = kept(h, userH, f.hessianFrom); !f.unscaled {
		scaleEntries(h, h, f.Hessian, f.Unit, f.Unit)
	}
	return nil
}
