package engine

import (
	"slices"

	"github.com/interior/interior/nlp/internal/flat"
)

// link is an element of the column of an inner variable's row.
type link struct {
	u     int32 // the inner variable, counted from 0
	value int32 // where the chain has the element
	next  int32 // the column's next link, counted from 1
}

// columns gives access by column to rows of inner variables.
type columns struct {
	heads []int32
	links []link
}

func (c *columns) addRow(b *chainBuilder, u int, row segment) {
	for k := row.start; k < row.start+row.len; k++ {
		c.links = flat.Push(c.links, link{int32(u), k, c.heads[b.col[k]]})
		c.heads[b.col[k]] = int32(len(c.links))
	}
	b.records += int(row.len)
}

// elimination removes inner variables from a Hessian W, last to first. Let u
// have the partials d, and let its row of W be r, with w on the diagonal. Then
// removing u adds
//
//	d r' + r d' + w d d'
//
// to the rows before it. Each row collects these additions when its turn comes.
type elimination struct {
	*chainBuilder
	starts             []int32   // of the rows of the terms' own second derivatives
	partials, rows     []segment // d and r of each inner variable, sorted
	diagonals          []int32   // where each w is, or 0 for none
	inPartials, inRows columns

	// leaves lists the inner variables that have a w, and only variables in d. Many with
	// much the same variables leave w d d' to a Gram matrix, whose rows gramRows holds.
	leaves   []leaf
	gramRows []gramRow
}

// eliminateInner plans the Hessian, given the pattern of the terms' own.
func (p *program) eliminateInner(pace pacer, starts, col []int32, limit int) error {
	if len(col) > limit {
		return tooLarge("Hessian", len(col), limit)
	}
	size := p.first() + p.inner
	e := elimination{
		chainBuilder: newChainBuilder(pace, p, "Hessian", limit, col),
		starts:       starts,
		partials:     make([]segment, p.inner),
		rows:         make([]segment, p.inner),
		diagonals:    make([]int32, p.inner),
		inPartials:   columns{heads: make([]int32, size)},
		inRows:       columns{heads: make([]int32, size)},
	}
	for u := p.inner - 1; u >= 0; u-- {
		if err := e.remove(u); err != nil {
			return err
		}
	}
	if err := e.removeLeaves(); err != nil {
		return err
	}
	for i := range p.active {
		for ; len(e.gramRows) > 0 && int(e.gramRows[0].i) == i; e.gramRows = e.gramRows[1:] {
			e.add(e.gramRows[0].segment, one, one)
		}
		e.collect(i)
		if err := e.endResult(i + 1); err != nil {
			return err
		}
	}
	return e.finish(&p.hessian)
}

// remove leaves what inner variable u adds for the rows before it to collect.
func (e *elimination) remove(u int) error {
	i := e.p.first() + u
	e.collect(i)
	r, err := e.endInner(i + 1)
	if err != nil || r.len == 0 {
		return err
	}
	if last := r.start + r.len - 1; int(e.col[last]) == i {
		r.len--
		if e.p.isLeaf(u) {
			e.leaves = flat.Push(e.leaves, leaf{int32(u), last})
		} else {
			e.diagonals[u] = last
		}
	}
	e.rows[u] = r
	e.inRows.addRow(e.chainBuilder, u, r)
	if r.len == 0 && e.diagonals[u] == 0 {
		return nil
	}
	return e.findPartials(u)
}

// findPartials makes d. If more inner variables would meet in W than there are
// variables, as under the norm of many residuals, it takes the gradient for d, which
// has none.
func (e *elimination) findPartials(u int) (err error) {
	p, inputs, inner := e.p, e.p.inputsOf(u), 0
	for _, j := range inputs {
		if p.isInner(j) {
			inner++
		}
	}
	var d segment
	if r := e.rows[u]; inner > 0 && inner+int(r.len-e.through(r, p.first()-1).len) > p.active {
		if err := e.findGradients([]int32{int32(p.first() + u)}); err != nil {
			return err
		}
		d = e.gradients[u]
	} else {
		d = e.load(u)
	}
	if e.partials[u], err = e.sorted(d); err == nil {
		e.inPartials.addRow(e.chainBuilder, u, e.partials[u])
	}
	return err
}

// removeLeaves gives each leaf's w d d' to a Gram matrix, or else to the rows.
func (e *elimination) removeLeaves() error {
	slices.Reverse(e.leaves)
	for rest := e.leaves; len(rest) > 0; {
		g := e.gather(rest)
		if rest = rest[len(g.leaves):]; g.pays() {
			e.gramRows = e.addGram(g, e.gramRows)
			continue
		}
		for _, l := range g.leaves {
			if e.diagonals[l.u] = l.diagonal; e.rows[l.u].len == 0 {
				if err := e.findPartials(int(l.u)); err != nil {
					return err
				}
			}
		}
	}
	slices.SortStableFunc(e.gramRows, func(a, b gramRow) int { return int(a.i - b.i) })
	return e.check()
}

// collect adds up row i, as far as the diagonal.
func (e *elimination) collect(i int) {
	e.add(segment{start: firstSecond + e.starts[i], len: e.starts[i+1] - e.starts[i]}, one, one)
	for k := e.inPartials.heads[i]; k != 0; k = e.inPartials.links[k-1].next {
		d := e.inPartials.links[k-1]
		e.add(e.through(e.rows[d.u], i), d.value, one)
		if w := e.diagonals[d.u]; w != 0 {
			e.add(e.through(e.partials[d.u], i), d.value, w)
		}
	}
	for k := e.inRows.heads[i]; k != 0; k = e.inRows.links[k-1].next {
		r := e.inRows.links[k-1]
		e.add(e.through(e.partials[r.u], i), r.value, one)
	}
}
