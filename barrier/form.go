package barrier

import (
	"math"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

// rowRelaxation widens an inequality, relative to its bound, by a hundredth of
// the violation that an optimal point may have. That gives an interior to rows
// that leave none. The variables' own bounds are never widened.
const rowRelaxation = 1e-8

// form is the user's problem in standard form, scaled:
//
//	minimize f(x)   subject to   c(x) = 0,   lower <= x <= upper
type form struct {
	oracle
	layout
	description nlp.Description
	exact       nlp.HessianEvaluator // nil if second derivatives are not used

	objectiveScale float64   // negative for a maximization
	rowScale       []float64 // of each row
	unit           []float64 // a free variable's size in the user's units
	unscaled       bool      // every unit is 1
	target         []float64 // what an equality equals, unscaled; 0 for an inequality
	lower, upper   []float64

	userY, userH []float64 // workspace
}

func newForm(d nlp.Description, evaluator nlp.Evaluator, exact nlp.HessianEvaluator, l *ledger) *form {
	f := &form{description: d, exact: exact}
	var hessian linalg.Pattern
	if exact != nil {
		hessian = d.Hessian
	}
	f.layout = newLayout(&d, hessian)
	userN, userM := d.Size()
	n, m := f.size()
	b := make(block, 2*userN+2*userM+d.Jacobian.Len()+2*n+2*m+len(f.free))
	f.oracle = oracle{evaluator: evaluator, ledger: l, point: b.take(userN)}
	f.at = nlp.Evaluation{C: b.take(userM), Gradient: b.take(userN), Jacobian: b.take(d.Jacobian.Len())}
	f.userY, f.rowScale, f.target = b.take(userM), b.take(m), b.take(m)
	f.lower, f.upper, f.unit = b.take(n), b.take(n), b.take(len(f.free))
	if f.hessianFrom != nil {
		f.userH = make([]float64, hessian.Len())
	}
	return f
}

// describe takes in a description that the layout fits, and resets the scaling.
func (f *form) describe(d nlp.Description) {
	f.description = d
	copy(f.point, d.Lower) // for the fixed variables
	f.forget()
	f.setObjectiveScale(1)
	fill(f.rowScale, 1)
	fill(f.unit, 1)
	f.unscaled = true
	f.scaleBounds()
}

func (f *form) setObjectiveScale(scale float64) {
	f.objectiveScale = scale
	if f.description.Maximize {
		f.objectiveScale = -scale
	}
}

// scaleBounds brings the bounds into step with the scaling.
func (f *form) scaleBounds() {
	d := &f.description
	for j, user := range f.free {
		f.lower[j], f.upper[j] = d.Lower[user]/f.unit[j], d.Upper[user]/f.unit[j]
	}
	for i, user := range f.rows {
		f.target[i] = d.RowLower[user]
	}
	relaxed := func(bound, outward, scale float64) float64 {
		return scale * (bound + outward*rowRelaxation*min(max(1, math.Abs(bound)), 1/scale))
	}
	for k, i := range f.slackRows {
		j, user := len(f.free)+k, f.rows[i]
		f.lower[j] = relaxed(d.RowLower[user], -1, f.rowScale[i])
		f.upper[j] = relaxed(d.RowUpper[user], 1, f.rowScale[i])
		f.target[i] = 0
	}
}

// moveTo makes x the oracle's point.
func (f *form) moveTo(x []float64) {
	lower, upper := f.description.Lower, f.description.Upper
	for j, user := range f.free {
		if v := clamp(x[j]*f.unit[j], lower[user], upper[user]); v != f.point[user] {
			f.point[user] = v
			f.forget()
		}
	}
}

// rowValue returns row i, before its slack is taken off, at the oracle's point.
func (f *form) rowValue(i int32) float64 {
	return f.rowScale[i] * (f.at.C[f.rows[i]] - f.target[i])
}

// Values implements [nlp.Evaluator].
func (f *form) Values(c, x []float64) (float64, error) {
	f.moveTo(x)
	err := f.value()
	if f.logUndefined(err); err != nil {
		return 0, err
	}
	for i := range c {
		c[i] = f.rowValue(int32(i))
	}
	for k, slack := range x[len(f.free):] {
		c[f.slackRows[k]] -= slack
	}
	return f.objectiveScale * f.at.F, nil
}

// Derivatives implements [nlp.Evaluator].
func (f *form) Derivatives(g, jac, x []float64) error {
	f.moveTo(x)
	if err := f.differentiate(); err != nil {
		return err
	}
	f.gradient(g)
	f.jacobianEntries(jac)
	return nil
}

// gradient sets g to the gradient at the oracle's point.
func (f *form) gradient(g []float64) {
	for j, user := range f.free {
		g[j] = f.objectiveScale * f.unit[j] * f.at.Gradient[user]
	}
	clear(g[len(f.free):])
}

// jacobianEntries sets jac to the Jacobian at the oracle's point.
func (f *form) jacobianEntries(jac []float64) {
	own := jac[:len(jac)-len(f.slackRows)]
	for k, i := range f.jacobian.Row[:len(own)] {
		own[k] = f.rowScale[i] * f.userEntry(k)
	}
	if !f.unscaled {
		for k, j := range f.jacobian.Col[:len(own)] {
			own[k] *= f.unit[j]
		}
	}
	fill(jac[len(own):], -1)
}

// addMulTrans adds A'y to dst, with the Jacobian at the oracle's point.
func (f *form) addMulTrans(dst, y []float64) {
	rows := f.jacobian.Row[:f.jacobian.Len()-len(f.slackRows)]
	for k, j := range f.jacobian.Col[:len(rows)] {
		i := rows[k]
		dst[j] += f.userEntry(k) * f.rowScale[i] * y[i] * f.unit[j]
	}
	for k, i := range f.slackRows {
		dst[len(f.free)+k] -= y[i]
	}
}

// Hessian implements [nlp.HessianEvaluator]. Without exact second derivatives
// the pattern is empty.
func (f *form) Hessian(h, x []float64, sigma float64, y []float64) error {
	if len(h) == 0 {
		return nil
	}
	f.moveTo(x)
	for i, user := range f.rows {
		f.userY[user] = f.rowScale[i] * y[i]
	}
	userH := f.userH
	if f.hessianFrom == nil {
		userH = h
	}
	if err := f.curve(f.exact, userH, sigma*f.objectiveScale, f.userY); err != nil {
		return err
	}
	if f.hessianFrom != nil {
		gather(h, userH, f.hessianFrom)
	}
	if !f.unscaled {
		for k := range h {
			h[k] *= f.unit[f.hessian.Row[k]] * f.unit[f.hessian.Col[k]]
		}
	}
	return nil
}

// name returns the name of variable j, or of its row if it is a slack.
func (f *form) name(j int) string {
	switch {
	case j < 0:
		return ""
	case j < len(f.free):
		return f.description.VariableName(int(f.free[j]))
	}
	return f.rowName(int(f.slackRows[j-len(f.free)]))
}

func (f *form) rowName(i int) string {
	if i < 0 {
		return ""
	}
	return f.description.RowName(int(f.rows[i]))
}

// gather sets dst to the listed elements of src, or to all if the list is nil.
func gather(dst, src []float64, from []int32) {
	if from == nil {
		copy(dst, src)
	}
	for k, e := range from {
		dst[k] = src[e]
	}
}
