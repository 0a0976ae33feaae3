// Package standard puts a problem in the form that the outer loop works on:
//
//	minimize f(x)   subject to   c(x) = 0,   lower <= x <= upper
//
// Fixed variables are left out, each inequality gets a slack, and everything is
// measured in the units that the form is given. The point is always an
// argument; the latest evaluation is cached, so asking twice costs little.
package standard

import (
	"math"

	"github.com/interior/interior/barrier/internal/vector"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

// Form is a problem in standard form. Other packages only read its fields.
type Form struct {
	Layout
	Description nlp.Description

	ObjectiveScale float64   // negative for a maximization
	RowScale       []float64 // of each constraint
	Unit           []float64 // a free variable's size in the user's units
	Lower, Upper   []float64

	cache    cache
	exact    nlp.HessianEvaluator // nil if second derivatives are not used
	unscaled bool                 // every unit is 1
	target   []float64            // what an equality equals, unscaled; 0 for an inequality

	userY, userH []float64 // workspace
}

// New returns the standard form of a problem. exact is nil if second
// derivatives are not to be used. [Form.Describe] must follow.
func New(d nlp.Description, evaluator nlp.Evaluator, exact nlp.HessianEvaluator) *Form {
	f := &Form{Description: d, exact: exact}
	var hessian linalg.Pattern
	if exact != nil {
		hessian = d.Hessian
	}
	f.Layout = newLayout(&d, hessian)
	userN, userM := d.Size()
	n, m := f.Size()
	b := make(vector.Block, 2*userN+2*userM+d.Jacobian.Len()+2*n+2*m+2*len(f.Free))
	f.cache = cache{evaluator: evaluator, point: b.Take(userN), source: b.Take(len(f.Free))}
	f.cache.at = nlp.Evaluation{C: b.Take(userM), Gradient: b.Take(userN), Jacobian: b.Take(d.Jacobian.Len())}
	f.userY, f.RowScale, f.target = b.Take(userM), b.Take(m), b.Take(m)
	f.Lower, f.Upper, f.Unit = b.Take(n), b.Take(n), b.Take(len(f.Free))
	if f.hessianFrom != nil {
		f.userH = make([]float64, hessian.Len())
	}
	return f
}

// Fits reports whether the form's layout also serves the description d.
func (f *Form) Fits(d *nlp.Description) bool { return f.fits(&f.Description, d) }

// Describe takes in a description that the form fits, in the user's own units.
// The functions may have changed too, as by a parameter.
func (f *Form) Describe(d nlp.Description) {
	f.Description = d
	copy(f.cache.point, d.Lower) // for the fixed variables
	f.cache.forget()
	f.Rescale(1, nil, nil)
}

// Rescale sets the units of the objective, and of the user's constraints and
// variables. Each is a power of two; a nil list stands for ones.
func (f *Form) Rescale(objective float64, rows, variables []float64) {
	if f.ObjectiveScale = 1 / objective; f.Description.Maximize {
		f.ObjectiveScale = -f.ObjectiveScale
	}
	for i, user := range f.Rows {
		if f.RowScale[i] = 1; rows != nil {
			f.RowScale[i] = 1 / rows[user]
		}
	}

	f.unscaled, f.cache.placed = true, false
	for j, user := range f.Free {
		if f.Unit[j] = 1; variables != nil && variables[user] != 1 {
			f.Unit[j], f.unscaled = variables[user], false
		}
	}
	f.scaleBounds()
}

func (f *Form) scaleBounds() {
	d := &f.Description
	for j, user := range f.Free {
		f.Lower[j], f.Upper[j] = d.Lower[user]/f.Unit[j], d.Upper[user]/f.Unit[j]
	}
	for i, user := range f.Rows {
		f.target[i] = d.RowLower[user]
	}

	for k, i := range f.SlackRows {
		j, user := len(f.Free)+k, f.Rows[i]
		f.Lower[j], f.Upper[j] = f.RowScale[i]*d.RowLower[user], f.RowScale[i]*d.RowUpper[user]
		f.target[i] = 0
	}
}

// Sense is 1 for a minimization and -1 for a maximization.
func (f *Form) Sense() float64 { return math.Copysign(1, f.ObjectiveScale) }

// VariableName returns the name of variable j, or of its constraint if it is a
// slack. It is empty for a negative j.
func (f *Form) VariableName(j int) string {
	switch {
	case j < 0:
		return ""
	case j < len(f.Free):
		return f.Description.VariableName(int(f.Free[j]))
	}
	return f.RowName(int(f.SlackRows[j-len(f.Free)]))
}

// RowName returns the name of constraint i. It is empty for a negative i.
func (f *Form) RowName(i int) string {
	if i < 0 {
		return ""
	}
	return f.Description.RowName(int(f.Rows[i]))
}
