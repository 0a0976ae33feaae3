package fit

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

// expressions is a model whose last rows are residuals.
type expressions struct {
	*model.Model
	count int
	rows  int // of the model, once they were added
}

func newExpressions(m *model.Model, residuals []model.Expr) *expressions {
	e := &expressions{Model: m, count: len(residuals)}
	for i := 0; m != nil && i < len(residuals); i++ {
		e.rows = m.Between(residualName(i), residuals[i], math.Inf(-1), math.Inf(1)).Index() + 1
	}
	return e
}

func (e *expressions) check(p *Problem) error {
	if p.Start != nil || p.Lower != nil || p.Upper != nil || p.VariableNames != nil || p.Rows != nil ||
		p.Count != e.count || p.Residuals != nil || p.Jacobian != nil || p.JacobianPattern.Len() > 0 || p.Noise != 0 || p.Concurrent {
		return errors.New("a fit of expressions takes only Name, Weights and Loss; its start, bounds and rows are its model's")
	}
	return nil
}

func (e *expressions) DescribeContext(ctx context.Context) (nlp.Description, error) {
	d, err := e.Model.DescribeContext(ctx)
	switch _, m := d.Size(); {
	case err != nil && ctx.Err() == nil:
		return nlp.Description{}, err
	case m > e.rows:
		return nlp.Description{}, fmt.Errorf("row %s was added to the model after the residuals; call Expressions last", d.RowName(e.rows))
	case d.Maximize:
		return nlp.Description{}, errors.New("the model of a fit cannot be maximized")
	}
	return d, err
}
