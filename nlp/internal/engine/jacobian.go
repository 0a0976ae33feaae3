package engine

import (
	"slices"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp/internal/flat"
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

	b := newChainBuilder(pace, p, "Jacobian", limit, nil)
	if err := b.findGradients(col); err != nil {
		return err
	}
	for i := range p.m {
		b.addGradient(b.load(p.inner + i))
		if err := b.endResult(p.active); err != nil {
			return err
		}
	}
	return b.finish(&p.jacobian)
}

func (p *program) isInner(j int32) bool { return int(j) >= p.first() }

// findGradients makes rows for the gradients of the inner variables among inputs, and
// of those that they depend on. No row may be in the making.
func (b *chainBuilder) findGradients(inputs []int32) (err error) {
	p := b.p
	if b.gradients == nil {
		b.gradients = make([]segment, p.inner)
	}
	var needed []int32
	need := func(inputs []int32) {
		for _, j := range inputs {
			if u := j - int32(p.first()); u >= 0 && b.gradients[u].start == 0 {
				b.gradients[u].start, needed = -1, flat.Push(needed, u)
			}
		}
	}
	need(inputs)
	for done := 0; done != len(needed); done++ { // which grows meanwhile
		need(p.inputsOf(int(needed[done])))
	}
	slices.Sort(needed)
	for _, u := range needed {
		b.gradients[u], err = b.load(int(u)), b.check()
		if err == nil && !p.isLeaf(int(u)) {
			b.addGradient(b.gradients[u])
			b.gradients[u], err = b.endInner(p.active)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// addGradient adds the gradient of a function to the row being made: its partials by
// the variables, plus those by inner variables times their gradients.
func (b *chainBuilder) addGradient(partials segment) {
	from, end := partials.start, partials.start+partials.len
	for k := from; k < end; k++ {
		if j := b.col[k]; b.p.isInner(j) {
			b.add(segment{start: from, len: k - from}, one, one)
			b.add(b.gradients[int(j)-b.p.first()], k, one)
			from = k + 1
		}
	}
	b.add(segment{start: from, len: end - from}, one, one)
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
