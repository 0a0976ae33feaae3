package standard

import (
	"errors"
	"slices"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

// Fault names the first function or first derivative that is not finite at x,
// if there is one.
func (f *Form) Fault(x []float64) (string, error) {
	_, at, err := f.UserValues(x)
	if err == nil {
		if !linalg.Finite(at.F) {
			return "the objective is not finite", nil
		}
		if i := firstNotFinite(at.C); i >= 0 {
			return "row " + f.Description.RowName(i) + " is not finite", nil
		}
		err = f.cache.differentiate()
	}
	if errors.Is(err, nlp.ErrUndefined) {
		return "the functions report \"" + err.Error() + "\"", nil
	} else if err != nil {
		return "", err
	}
	for j, user := range f.Free {
		if !linalg.Finite(at.Gradient[user]) {
			return "the objective's derivative by " + f.VariableName(j) + " is not finite", nil
		}
	}
	for k := range f.Jacobian.Len() - len(f.SlackRows) {
		if !linalg.Finite(f.UserEntry(at, k)) {
			row, column := int(f.Jacobian.Row[k]), int(f.Jacobian.Col[k])
			return "the derivative of row " + f.RowName(row) + " by " + f.VariableName(column) + " is not finite", nil
		}
	}
	return "", nil
}

// CurvatureFault names the first second derivative of the Lagrangian that is not
// finite at (x, y), if there is one. The steps take it for 0.
func (f *Form) CurvatureFault(x, y []float64) string {
	h := make([]float64, f.Hessian.Len())
	if firstNotFinite(y) >= 0 || f.LagrangianHessian(h, x, 1, y) != nil {
		return ""
	}
	k := firstNotFinite(h)
	if k < 0 {
		return ""
	}
	return "the second derivative by " + f.VariableName(int(f.Hessian.Row[k])) + " and " + f.VariableName(int(f.Hessian.Col[k])) + " is not finite"
}

func firstNotFinite(v []float64) int {
	return slices.IndexFunc(v, func(e float64) bool { return !linalg.Finite(e) })
}
