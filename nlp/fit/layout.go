package fit

import (
	"cmp"
	"context"
	"slices"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

// layout relates a fit to its source, whose rows are the fit's m constraints and
// then its residuals.
type layout struct {
	source       nlp.Problem
	inner, outer nlp.Description // of the source, and of the fit
	m            int
	constraints  []int32 // the entries of the source's Jacobian that the fit's has
	// gram gives the fit's Hessian its first entries. The source's own follow.
	gram *gram
}

func (p *Problem) layOut(ctx context.Context) (layout, error) {
	if err := p.check(); err != nil {
		return layout{}, err
	}
	l := layout{source: p.source()}
	var err error
	if l.inner, err = nlp.DescribeContext(ctx, l.source); len(l.inner.RowLower) == 0 {
		return layout{}, err
	}
	n, rows := l.inner.Size()
	l.m, l.outer = rows-p.Count, l.inner
	d := &l.outer
	d.Name, d.RowLower, d.RowUpper = cmp.Or(p.Name, d.Name), d.RowLower[:l.m], d.RowUpper[:l.m]
	d.Quadratic = d.Quadratic && p.Loss == Loss{}
	d.Jacobian, d.Hessian = linalg.Pattern{Rows: l.m, Cols: n}, linalg.Pattern{}
	if err != nil {
		return l, err
	}
	for k, i := range l.inner.Jacobian.Row {
		if int(i) < l.m {
			l.constraints = append(l.constraints, int32(k))
			d.Jacobian.Append(int(i), int(l.inner.Jacobian.Col[k]))
		}
	}
	if l.gram, err = newGram(l.inner.Jacobian, l.m); err != nil {
		return layout{}, err
	}
	d.Hessian = linalg.Pattern{
		Rows: n, Cols: n,
		Row: slices.Concat(l.gram.pattern.Row, l.inner.Hessian.Row), Col: slices.Concat(l.gram.pattern.Col, l.inner.Hessian.Col),
	}
	return l, nil
}
