package fit

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

// functions stacks a fit's constraints on its residuals. Each has its own
// differences, so that neither is called for the other's sake.
type functions struct {
	constraints, residuals nlp.Funcs
}

func checkFunctions(p *Problem) error {
	const mostDenseEntries = 1 << 26
	switch n := len(p.Start); {
	case p.Residuals == nil:
		return errors.New("there is no function for the residuals")
	case n == 0:
		return errors.New("the start is empty; it needs a first guess for each variable")
	case p.JacobianPattern.Len() == 0 && p.Count > mostDenseEntries/n:
		return fmt.Errorf("a dense %d by %d Jacobian is too large; give a JacobianPattern", p.Count, n)
	case len(p.Rows) > 0 && n*n > mostDenseEntries:
		return fmt.Errorf("the dense %d by %d Hessian of the rows is too large; write the fit as expressions", n, n)
	}
	return nil
}

func newFunctions(p *Problem) *functions {
	f := new(functions)
	f.constraints = nlp.Funcs{
		Start: p.Start, Lower: p.Lower, Upper: p.Upper, VariableNames: p.VariableNames,
		Noise: p.Noise, Concurrent: p.Concurrent,
	}
	f.residuals, f.constraints.Rows = f.constraints, p.Rows
	f.residuals.Rows = make([]nlp.Row, p.Count)
	for i := range f.residuals.Rows {
		f.residuals.Rows[i] = nlp.Row{Lower: math.Inf(-1), Upper: math.Inf(1)}
		if p.JacobianPattern.Len() > 0 { // only a mistake in it names a residual
			f.residuals.Rows[i].Name = residualName(i)
		}
	}
	f.residuals.Values = func(r, x []float64) (float64, error) { return 0, p.Residuals(r, x) }
	f.residuals.Gradient = func(_, _ []float64) {}
	f.residuals.Jacobian, f.residuals.JacobianPattern = p.Jacobian, p.JacobianPattern
	return f
}

func (f *functions) Describe() (nlp.Description, error) {
	d, err := f.constraints.Describe()
	if err != nil {
		return nlp.Description{}, err
	}
	r, err := f.residuals.Describe()
	if err != nil {
		return nlp.Description{}, err
	}
	n, m := d.Size()
	d.RowLower, d.RowUpper = slices.Concat(d.RowLower, r.RowLower), slices.Concat(d.RowUpper, r.RowUpper)
	d.DerivativeError = max(d.DerivativeError, r.DerivativeError)
	d.Jacobian.Rows += r.Jacobian.Rows
	for k, i := range r.Jacobian.Row {
		d.Jacobian.Append(m+int(i), int(r.Jacobian.Col[k]))
	}
	d.Hessian = linalg.Pattern{Rows: n, Cols: n}
	for i := 0; m > 0 && i < n; i++ {
		for j := range i + 1 {
			d.Hessian.Append(i, j)
		}
	}
	return d, nil
}

func (f *functions) NewEvaluator(threads int) (nlp.Evaluator, error) {
	e := &functionsEvaluator{m: len(f.constraints.Rows), n: len(f.constraints.Start)}
	var errs [3]error
	e.constraints, errs[0] = blackBox(&f.constraints, threads)
	e.residuals, errs[1] = blackBox(&f.residuals, threads)
	e.curvature, errs[2] = newRowCurvature(&f.constraints, threads)
	return e, errors.Join(errs[:]...)
}

func blackBox(p *nlp.Funcs, threads int) (nlp.BlackBoxEvaluator, error) {
	e, err := p.NewEvaluator(threads)
	box, _ := e.(nlp.BlackBoxEvaluator)
	return box, err
}

type functionsEvaluator struct {
	m, n                   int
	constraints, residuals nlp.BlackBoxEvaluator
	curvature              *rowCurvature
}

func (e *functionsEvaluator) Values(c, x []float64) (float64, error) {
	if _, err := e.constraints.Values(c[:e.m], x); err != nil {
		return 0, err
	}
	return e.residuals.Values(c[e.m:], x)
}

func (e *functionsEvaluator) Derivatives(g, jac, x []float64) error {
	if err := e.constraints.Derivatives(g, jac[:e.m*e.n], x); err != nil {
		return err
	}
	return e.residuals.Derivatives(g, jac[e.m*e.n:], x)
}

// Hessian has only the constraints' second derivatives to give.
func (e *functionsEvaluator) Hessian(h, x []float64, _ float64, y []float64) error {
	return e.curvature.estimate(h, x, y[:e.m])
}

func (e *functionsEvaluator) Begin(ctx context.Context, limit int) {
	e.constraints.Begin(ctx, 0)
	e.residuals.Begin(ctx, limit)
	e.curvature.ctx = ctx
	e.curvature.setUnits(nil)
}

func (e *functionsEvaluator) SetUnits(units []float64) {
	e.constraints.SetUnits(units)
	e.residuals.SetUnits(units)
	e.curvature.setUnits(units)
}

func (e *functionsEvaluator) Calls() int { return e.residuals.Calls() }
