package model

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/internal/engine"
	"github.com/interior/interior/nlp/internal/expr"
)

// Model is a nonlinear program under construction, and an [nlp.Problem]. Its
// evaluators are [nlp.HessianEvaluator]s and [nlp.ParameterEvaluator]s. Without
// an objective it asks only for a feasible point.
//
// The zero value is an empty model. A Model must not be copied.
type Model struct {
	problem    engine.Problem
	varNames   []nameRun
	rowNames   []string
	paramNames []string
	byName     nameIndex
	err        error // the first mistake in building
}

// New returns an empty model.
func New() *Model { return new(Model) }

// SetName names the model in logs and reports.
func (m *Model) SetName(name string) { m.problem.Data.Name = name }

// Minimize makes e the objective, in place of any earlier one.
func (m *Model) Minimize(e Expr) { m.setObjective(e, false) }

// Maximize makes e the objective, in place of any earlier one. A result's
// multipliers are then those of minimizing -e.
func (m *Model) Maximize(e Expr) { m.setObjective(e, true) }

func (m *Model) setObjective(e Expr, maximize bool) {
	if err := m.check(e); err != nil {
		m.fail(fmt.Errorf("the objective %w", err))
		return
	}
	m.problem.Objective, m.problem.Data.Maximize = m.keep(e), maximize
}

// keep returns the place in the graph of a sound objective or row.
func (m *Model) keep(e Expr) expr.Ref {
	r := m.ref(e)
	m.problem.Graph.Keep(r)
	m.problem.Changed()
	return r
}

// OmitHessian leaves out second derivatives, for a model that is solved with a
// quasi-Newton method because its Hessian is too dense to hold. Its evaluators
// are then plain [nlp.Evaluator]s.
func (m *Model) OmitHessian() { m.problem.FirstOrder = true }

// SetMaxEntries sets how many entries long sums and other large subexpressions
// may add to the Jacobian or the Hessian. Past it, [Model.Describe] returns an
// error that wraps [linalg.ErrTooLarge], before the memory is taken. The
// default, which 0 restores, is 2^26: about 1 GB, or a dense Hessian of 11,000
// variables.
func (m *Model) SetMaxEntries(entries int) { m.problem.Entries = entries }

// Describe implements [nlp.Problem]. It compiles the model if an objective, a
// row, a variable or a parameter was added since the last time, and reports the
// first mistake that was made in building it.
func (m *Model) Describe() (nlp.Description, error) { return m.DescribeContext(context.Background()) }

// DescribeContext is [Model.Describe] as [nlp.DescribeContext] calls it.
func (m *Model) DescribeContext(ctx context.Context) (nlp.Description, error) {
	if err := m.mistake(); err != nil {
		return nlp.Description{}, err
	}
	d, err := m.problem.Describe(ctx)
	d.Names = (*names)(m)
	if err := checkData(d); err != nil {
		return nlp.Description{}, err
	}
	return d, err
}

// NewEvaluator implements [nlp.Problem]. The evaluator follows later changes to
// the parameters' values, but not to the objective, rows or variables.
func (m *Model) NewEvaluator(threads int) (nlp.Evaluator, error) {
	if err := m.mistake(); err != nil {
		return nil, err
	}
	return m.problem.NewEvaluator(threads)
}

func (m *Model) fail(err error) {
	if m.err == nil {
		m.err = err
	}
}

func (m *Model) mistake() error {
	if m == nil {
		return errors.New("the model is nil")
	}
	if m.err != nil {
		return m.err
	}
	for k, v := range m.problem.Params {
		if math.IsNaN(v) {
			return fmt.Errorf("parameter %q is NaN", m.paramNames[k])
		}
	}
	return nil
}

// checkData finds a NaN in the start or the bounds. Unlike a mistake in
// building, it can be put right.
func checkData(d nlp.Description) error {
	for j, start := range d.Start {
		if math.IsNaN(start) {
			return fmt.Errorf("the start of variable %s is NaN", d.VariableName(j))
		}
		if math.IsNaN(d.Lower[j]) || math.IsNaN(d.Upper[j]) {
			return fmt.Errorf("a bound of variable %s is NaN", d.VariableName(j))
		}
	}
	for i, lower := range d.RowLower {
		if math.IsNaN(lower) || math.IsNaN(d.RowUpper[i]) {
			return fmt.Errorf("a bound of row %s is NaN", d.RowName(i))
		}
	}
	return nil
}
