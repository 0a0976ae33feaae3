package engine

import (
	"slices"

	"github.com/interior/interior/linalg"
)

// planJacobian finds the Jacobian's pattern. Unless a row uses an inner
// variable, its entries are just the rows' partials.
func (p *program) planJacobian(pace pacer, limit int) error {
	starts := p.start[p.inner : p.inner+p.m+1]
	col := p.col[starts[0]:starts[p.m]:starts[p.m]]
	if p.inner == 0 || !slices.ContainsFunc(col, p.isInner) {
		p.jacobian = derivative{planned: true, pattern: p.pattern(p.m, starts, col)}
		return nil
	}

	// The gradient of a function is its partials by the variables, plus those by
	// inner variables times their gradients.
	b := newChainBuilder(pace, "Jacobian", p.first()+p.inner, limit, p.col, nil)
	gradients := make([]segment, p.inner)
	addGradient := func(f int) {
		b.add(b.input(p.start[f], p.start[f+1]), one, one)
		for k := p.start[f]; k < p.start[f+1]; k++ {
			if p.isInner(p.col[k]) {
				b.add(gradients[int(p.col[k])-p.first()], firstInput+k, one)
			}
		}
	}
	for u, needed := range p.innerOfRows() {
		if needed {
			addGradient(u)
			var err error
			if gradients[u], err = b.endInner(p.active); err != nil {
				return err
			}
		}
	}
	for i := range p.m {
		addGradient(p.inner + i)
		if err := b.endResult(p.active); err != nil {
			return err
		}
	}
	return b.finish(p, &p.jacobian)
}

func (p *program) isInner(j int32) bool { return int(j) >= p.first() }

// innerOfRows reports for each inner variable whether a row depends on it.
func (p *program) innerOfRows() []bool {
	needed := make([]bool, p.inner)
	for f := p.inner + p.m - 1; f >= 0; f-- {
		if f >= p.inner || needed[f] {
			for _, j := range p.col[p.start[f]:p.start[f+1]] {
				if p.isInner(j) {
					needed[int(j)-p.first()] = true
				}
			}
		}
	}
	return needed
}

// pattern spells out the rows of a matrix whose row i has starts[i+1] -
// starts[i] of the entries in col.
func (p *program) pattern(rows int, starts, col []int32) linalg.Pattern {
	row, k := p.ints.Take(len(col)), 0
	for i := range rows {
		for end := int(starts[i+1] - starts[0]); k < end; k++ {
			row[k] = int32(i)
		}
	}
	return linalg.Pattern{Rows: rows, Cols: p.active, Row: row, Col: col}
}
