package nlp

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp/internal/difference"
)

// Funcs is a [Problem] made of plain Go functions. Only Start is required.
//
// The derivatives that are given are used. Missing first derivatives come from
// finite differences, which stay inside the bounds; they are therefore 0 for a
// fixed variable, as are its multipliers. A missing Hessian is left to the
// solver, which learns one from its steps.
//
// Functions must neither keep nor change x. Destinations arrive zeroed. A
// function that is not defined at x yields NaN, and the solver shortens its
// step. Unless Concurrent is set, one solve calls one function at a time, but
// solves that run at once share them.
type Funcs struct {
	Name     string
	Maximize bool

	// Start is the first guess, and its length the number of variables.
	Start []float64
	// Lower and Upper bound the variables. Nil is no bound on any of them, and
	// an infinite entry none on that one.
	Lower, Upper []float64
	// VariableNames names the variables in messages and logs. It may be nil.
	VariableNames []string

	// Objective returns f(x). Without one, any feasible point is a solution.
	Objective func(x []float64) float64
	// Rows are the constraints.
	Rows []Row
	// Values stands in for Objective and every row's Func, where they come from
	// one computation or that can fail. It sets c to the rows' values and
	// returns f(x). [ErrUndefined] shortens the step; any other error ends the
	// solve.
	Values func(c, x []float64) (f float64, err error)
	// Noise is the relative error in the values, where it is more than rounding,
	// as from a simulation. It lengthens the steps of finite differences.
	Noise float64
	// Concurrent declares that Objective, Values and every row's Func are safe to
	// call from several goroutines at once. Finite differences then use all the
	// solver's threads, and give the same bits.
	Concurrent bool

	// Gradient sets g to the objective's gradient.
	Gradient func(g, x []float64)

	// JacobianPattern lists all the variables that each row depends on. It makes
	// the problem sparse, and lets differences move many variables at once. The
	// zero value is a dense pattern.
	JacobianPattern linalg.Pattern
	// Jacobian sets the m by n matrix jac to the rows' derivatives.
	Jacobian func(jac *mat.Dense, x []float64)
	// SparseJacobian, in place of Jacobian, sets JacobianPattern's entries.
	SparseJacobian func(jac, x []float64)

	// HessianPattern lists the nonzeros in the lower triangle of the Hessian.
	// The zero value is a dense pattern.
	HessianPattern linalg.Pattern
	// Hessian sets h to the second derivative of sigma f + y'c.
	Hessian func(h *mat.SymDense, x []float64, sigma float64, y []float64)
	// SparseHessian, in place of Hessian, sets HessianPattern's entries.
	SparseHessian func(h, x []float64, sigma float64, y []float64)
}

// Row is the constraint Lower <= Func(x) <= Upper. Zero bounds are bounds too,
// so most rows are best made by [Equal], [AtLeast], [AtMost] or [Between].
type Row struct {
	Name         string
	Lower, Upper float64
	Func         func(x []float64) float64
	// Gradient sets g to Func's gradient. It may be nil, and must be if the
	// problem has a Jacobian function.
	Gradient func(g, x []float64)
}

// Equal returns the row f(x) = value.
func Equal(name string, f func(x []float64) float64, value float64) Row {
	return Between(name, f, value, value)
}

// AtLeast returns the row f(x) >= lower.
func AtLeast(name string, f func(x []float64) float64, lower float64) Row {
	return Between(name, f, lower, math.Inf(1))
}

// AtMost returns the row f(x) <= upper.
func AtMost(name string, f func(x []float64) float64, upper float64) Row {
	return Between(name, f, math.Inf(-1), upper)
}

// Between returns the row lower <= f(x) <= upper.
func Between(name string, f func(x []float64) float64, lower, upper float64) Row {
	return Row{Name: name, Func: f, Lower: lower, Upper: upper}
}

// Describe implements [Problem]. It reports the first mistake in p.
func (p *Funcs) Describe() (Description, error) {
	if p == nil {
		return Description{}, errors.New("the problem is nil")
	}
	if err := p.checkFields(); err != nil {
		return Description{}, err
	}
	n, m := len(p.Start), len(p.Rows)
	d := Description{
		Name: p.Name, Maximize: p.Maximize, Names: funcsNames{p},
		Start: p.Start, Lower: orAll(p.Lower, n, math.Inf(-1)), Upper: orAll(p.Upper, n, math.Inf(1)),
		RowLower: make([]float64, m), RowUpper: make([]float64, m),
		Jacobian: p.JacobianPattern, Hessian: p.HessianPattern,
	}
	for i, row := range p.Rows {
		if err := p.checkRow(row); err != nil {
			return Description{}, fmt.Errorf("row %s: %w", d.RowName(i), err)
		}
		d.RowLower[i], d.RowUpper[i] = row.Lower, row.Upper
	}
	if isZero(d.Jacobian) {
		d.Jacobian = difference.Dense(m, n)
	}
	if isZero(d.Hessian) && p.Hessian != nil {
		d.Hessian = lowerTriangle(n)
	}
	if p.lacksGradient() || slices.ContainsFunc(p.Rows, p.lacksRowGradient) {
		d.DerivativeError = difference.Error(p.noise())
	}
	return d, d.Check()
}

// checkFields reports fields that do not go together.
func (p *Funcs) checkFields() error {
	const mostNoise = 1e-3 // beyond it, differences have no right digit
	n, m := len(p.Start), len(p.Rows)
	switch {
	case n == 0:
		return errors.New("Funcs.Start is empty; it needs a first guess for each variable")
	case p.VariableNames != nil && len(p.VariableNames) != n:
		return fmt.Errorf("len(VariableNames) is %d, but len(Start) is %d", len(p.VariableNames), n)
	case p.Values != nil && p.Objective != nil:
		return errors.New("give Values or Objective, not both")
	case p.Gradient != nil && p.Values == nil && p.Objective == nil:
		return errors.New("there is a Gradient but no Objective")
	case p.Jacobian != nil && p.SparseJacobian != nil:
		return errors.New("give Jacobian or SparseJacobian, not both")
	case p.SparseJacobian != nil && isZero(p.JacobianPattern):
		return errors.New("there is a SparseJacobian but no JacobianPattern")
	case p.Hessian != nil && p.SparseHessian != nil:
		return errors.New("give Hessian or SparseHessian, not both")
	case p.SparseHessian != nil && isZero(p.HessianPattern):
		return errors.New("there is a SparseHessian but no HessianPattern")
	case !(0 <= p.Noise && p.Noise <= mostNoise):
		return fmt.Errorf("Funcs.Noise is %v; it must be between 0 and %v", p.Noise, mostNoise)
	case (p.Jacobian != nil || isZero(p.JacobianPattern)) && m*n > mostDenseEntries:
		return fmt.Errorf("a dense %d by %d Jacobian is too large; give a JacobianPattern, with SparseJacobian or none", m, n)
	case p.Hessian != nil && n*n > mostDenseEntries:
		return fmt.Errorf("a dense %d by %d Hessian is too large; give a SparseHessian, or none", n, n)
	}
	return nil
}

func (p *Funcs) checkRow(row Row) error {
	switch {
	case row.Func == nil && p.Values == nil:
		return errors.New("it has no Func, and the problem no Values")
	case row.Func != nil && p.Values != nil:
		return errors.New("give its Func or the problem's Values, not both")
	case row.Gradient != nil && p.hasJacobian():
		return errors.New("give its Gradient or the problem's Jacobian, not both")
	}
	return nil
}

func (p *Funcs) hasJacobian() bool { return p.Jacobian != nil || p.SparseJacobian != nil }

func (p *Funcs) lacksGradient() bool {
	return p.Gradient == nil && (p.Objective != nil || p.Values != nil)
}

func (p *Funcs) lacksRowGradient(row Row) bool { return row.Gradient == nil && !p.hasJacobian() }

func (p *Funcs) noise() float64 { return max(p.Noise, difference.Epsilon) }

type funcsNames struct{ p *Funcs }

func (n funcsNames) RowName(i int) string { return n.p.Rows[i].Name }

func (n funcsNames) VariableName(j int) string {
	if n.p.VariableNames == nil {
		return ""
	}
	return n.p.VariableNames[j]
}

// orAll returns bounds, or n copies of absent if there are none.
func orAll(bounds []float64, n int, absent float64) []float64 {
	if bounds == nil {
		return slices.Repeat([]float64{absent}, n)
	}
	return bounds
}

// mostDenseEntries keeps a dense matrix, with its pattern, to about a gigabyte.
const mostDenseEntries = 1 << 26

func lowerTriangle(n int) linalg.Pattern {
	p := linalg.Pattern{Rows: n, Cols: n}
	for i := range n {
		for j := range i + 1 {
			p.Append(i, j)
		}
	}
	return p
}
