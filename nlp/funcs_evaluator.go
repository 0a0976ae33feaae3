package nlp

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/interior/interior/linalg"
)

// NewEvaluator implements [Problem]. The result is a [BlackBoxEvaluator], and a
// [HessianEvaluator] only if p has a Hessian function. It runs on the caller's
// goroutine, unless p is Concurrent.
//
// If there is a JacobianPattern, the rows are first evaluated a few times near
// the start. An entry that the pattern lacks is an error, and so is a value of
// SparseJacobian that is off by half or more.
func (p *Funcs) NewEvaluator(threads int) (Evaluator, error) {
	calls := new(meter)
	e, err := p.uncheckedEvaluator(calls, threads)
	if err != nil {
		return nil, err
	}
	if err := p.checkPattern(calls); err != nil {
		return nil, err
	}
	return e, nil
}

func (p *Funcs) uncheckedEvaluator(calls *meter, threads int) (Evaluator, error) {
	d, err := p.Describe()
	if err != nil {
		return nil, err
	}
	n, m := d.Size()
	e := &funcsEvaluator{
		p: p, made: p.snapshot(), d: d, meter: calls, entries: entriesByRow(d.Jacobian),
		x: make([]float64, n), row: make([]float64, n), units: make([]float64, n), latest: make([]float64, m+1),
	}
	e.SetUnits(nil)
	if p.Jacobian != nil && m > 0 {
		e.dense = mat.NewDense(m, n, nil)
	}
	e.planDifferences(threads)
	switch {
	case p.SparseHessian != nil:
		return sparseHessianEvaluator{e}, nil
	case p.Hessian != nil:
		return denseHessianEvaluator{e, mat.NewSymDense(n, nil)}, nil
	}
	return e, nil
}

type funcsEvaluator struct {
	p           *Funcs
	made        Funcs // p as it was then
	d           Description
	entries     [][]int32 // of the Jacobian, by row
	dense       *mat.Dense
	x           []float64 // as it was before the latest call
	latest      []float64 // the rows and then the objective, if known
	known       bool      // at x, in this solve
	row         []float64
	differences []differences
	units       []float64
	meter       *meter
}

func entriesByRow(p linalg.Pattern) [][]int32 {
	entries := make([][]int32, p.Rows)
	for k, i := range p.Row {
		entries[i] = append(entries[i], int32(k))
	}
	return entries
}

func (e *funcsEvaluator) Values(c, x []float64) (float64, error) {
	if err := e.meter.admit(); err != nil {
		return 0, err
	}
	copy(e.x, x)
	f, err := e.values(c, x)
	err = cmp.Or(e.unchanged(x), err)
	e.latest[copy(e.latest, c)], e.known = f, err == nil && e.meter.begun()
	return f, err
}

// unchanged undoes and reports what a function has done to its argument.
func (e *funcsEvaluator) unchanged(x []float64) error {
	for j, v := range e.x {
		if math.Float64bits(x[j]) != math.Float64bits(v) {
			copy(x, e.x)
			return fmt.Errorf("a function changed %s in its argument, and must work on a copy", e.d.VariableName(j))
		}
	}
	return nil
}

func (e *funcsEvaluator) values(c, x []float64) (float64, error) {
	if e.p.Values != nil {
		clear(c)
		return e.p.Values(c, x)
	}
	var f float64
	if e.p.Objective != nil {
		f = e.p.Objective(x)
	}
	for i, row := range e.p.Rows {
		c[i] = row.Func(x)
	}
	return f, nil
}

func (e *funcsEvaluator) Derivatives(g, jac, x []float64) error {
	clear(g)
	clear(jac)
	e.known = e.known && slices.Equal(e.x, x)
	copy(e.x, x)
	if e.p.Gradient != nil {
		e.p.Gradient(g, x)
	}
	if err := cmp.Or(e.givenJacobian(jac, x), e.unchanged(x)); err != nil {
		return err
	}
	return e.estimate(g, jac, x)
}

// givenJacobian sets the entries of jac that the user has functions for.
func (e *funcsEvaluator) givenJacobian(jac, x []float64) error {
	if e.p.SparseJacobian != nil {
		e.p.SparseJacobian(jac, x)
		return nil
	}
	if e.dense != nil {
		e.dense.Zero()
		e.p.Jacobian(e.dense, x)
	}
	for i, row := range e.p.Rows {
		gradient := e.row
		switch {
		case e.dense != nil:
			gradient = e.dense.RawRowView(i)
		case row.Gradient != nil:
			row.Gradient(gradient, x)
		default:
			continue
		}
		for _, k := range e.entries[i] {
			jac[k] = take(&gradient[e.d.Jacobian.Col[k]])
		}
		if j := firstNonzero(gradient); j >= 0 {
			clear(e.row)
			return e.d.strayEntry(i, j)
		}
	}
	return nil
}

// take moves a value out of a dense matrix. A position that a pattern lists
// twice then counts once, and whatever is left lies outside the pattern.
func take(v *float64) float64 {
	value := *v
	*v = 0
	return value
}

func firstNonzero(values []float64) int {
	for j, v := range values {
		if math.Abs(v) > 0 {
			return j
		}
	}
	return -1
}

type sparseHessianEvaluator struct{ *funcsEvaluator }

func (e sparseHessianEvaluator) Hessian(h, x []float64, sigma float64, y []float64) error {
	clear(h)
	e.p.SparseHessian(h, x, sigma, y)
	return nil
}

type denseHessianEvaluator struct {
	*funcsEvaluator
	matrix *mat.SymDense
}

func (e denseHessianEvaluator) Hessian(h, x []float64, sigma float64, y []float64) error {
	e.matrix.Zero()
	e.p.Hessian(e.matrix, x, sigma, y)
	upper := e.matrix.RawSymmetric()
	for k, i := range e.d.Hessian.Row {
		h[k] = take(&upper.Data[int(e.d.Hessian.Col[k])*upper.Stride+int(i)])
	}
	for j := range upper.N {
		if offset := firstNonzero(upper.Data[j*upper.Stride:][j:upper.N]); offset >= 0 {
			i := j + offset
			return fmt.Errorf("there is a second derivative by %s and %s, but HessianPattern has no entry (%d, %d)",
				e.d.VariableName(i), e.d.VariableName(j), i, j)
		}
	}
	return nil
}

// undefinedAsNaN turns [ErrUndefined] into NaN in all of dst.
func undefinedAsNaN(dst []float64, err error) error {
	if !errors.Is(err, ErrUndefined) {
		return err
	}
	for i := range dst {
		dst[i] = math.NaN()
	}
	return nil
}
