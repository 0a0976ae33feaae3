package engine

import (
	"math"

	"github.com/interior/interior/nlp/internal/flat"
	"github.com/interior/interior/nlp/internal/shape"
)

// planHessian finds the Hessian's pattern. Unless a term is nonlinear in an inner
// variable, its entries are just the terms' second derivatives.
func (p *program) planHessian(pace pacer, limit int) error {
	total := 0
	for i := range p.blocks {
		total += p.blocks[i].Len * len(p.blocks[i].shape.Stages[shape.Hessian].Outputs)
	}
	for i := range p.sites {
		total += len(p.sites[i].is)
	}
	if total > math.MaxInt32 {
		return tooLarge("Hessian", total, math.MaxInt32)
	}
	starts, col := p.mergeSeconds(&pace, total)
	if pace.err != nil {
		return pace.err
	}
	p.hessian.own = len(col)
	if int(starts[p.active]) == len(col) {
		p.hessian.planned, p.hessian.pattern = true, p.pattern(p.active, starts, col)
		return nil
	}
	return p.eliminateInner(pace, starts, col, limit)
}

// eachSecond calls visit for each column of second derivatives, with the two
// elements of z that each term's derivative is by.
func (p *program) eachSecond(pace *pacer, visit func(entries, is, js []int32)) {
	for k := range p.blocks {
		b := &p.blocks[k]
		if !pace.proceed(b.Len) {
			return
		}
		for c, out := range b.shape.Stages[shape.Hessian].Outputs {
			visit(shape.Column(&b.Batch, b.seconds, c),
				shape.Column(&b.Batch, b.Inputs, int(out.I)), shape.Column(&b.Batch, b.Inputs, int(out.J)))
		}
	}
	for i := range p.sites {
		s := &p.sites[i]
		visit(s.seconds, s.is, s.js)
	}
}

// mergeSeconds gives the terms' second derivatives one entry for each place in
// a lower triangle over the inputs of the functions, and returns its rows.
func (p *program) mergeSeconds(pace *pacer, total int) (starts, col []int32) {
	size := p.first() + p.inner
	seconds := p.ints.Take(total)
	for k := range p.blocks {
		b := &p.blocks[k]
		n := b.Len * len(b.shape.Stages[shape.Hessian].Outputs)
		b.seconds, seconds = seconds[:n], seconds[n:]
	}
	for i := range p.sites {
		s := &p.sites[i]
		s.seconds, seconds = seconds[:len(s.is)], seconds[len(s.is):]
	}

	// Sort the derivatives by row. Afterwards next[i] is the end of row i.
	starts = p.ints.Take(size + 2)
	p.eachSecond(pace, func(_, is, js []int32) {
		for t, i := range is {
			starts[max(i, js[t])+2]++
		}
	})
	for i := range size {
		starts[i+2] += starts[i+1]
	}
	next, sorted := starts[1:size+1], p.ints.Take(total)
	p.eachSecond(pace, func(entries, is, js []int32) {
		for t, i := range is {
			row := max(i, js[t])
			entries[t], sorted[next[row]] = next[row], min(i, js[t])
			next[row]++
		}
	})

	// Replace each column in sorted by the number of its entry.
	place, count, k := p.ints.Take(size), int32(0), int32(0)
	for i, end := range next {
		if !pace.proceed(int(end - k)) {
			return nil, nil
		}
		for first := count; k < end; k++ {
			j := sorted[k]
			if place[j] <= first {
				count++
				place[j] = count
			}
			sorted[k] = place[j] - 1
		}
		next[i] = count
	}
	col = p.ints.Take(int(count))
	p.eachSecond(pace, func(entries, is, js []int32) {
		for t, i := range is {
			entries[t] = sorted[entries[t]]
			col[entries[t]] = min(i, js[t])
		}
	})
	return starts[:size+1], col
}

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
	partials, rows     []segment // d and r of each inner variable, sorted
	diagonals          []int32   // where each w is, or 0 for none
	inPartials, inRows columns
}

// eliminateInner plans the Hessian, given the pattern of the terms' own.
func (p *program) eliminateInner(pace pacer, starts, col []int32, limit int) (err error) {
	if len(col) > limit {
		return tooLarge("Hessian", len(col), limit)
	}
	size := p.first() + p.inner
	innerCol := p.col[:p.start[p.inner]]
	e := elimination{
		chainBuilder: newChainBuilder(pace, "Hessian", size, limit, innerCol, col),
		partials:     make([]segment, p.inner),
		rows:         make([]segment, p.inner),
		diagonals:    make([]int32, p.inner),
		inPartials:   columns{heads: make([]int32, size)},
		inRows:       columns{heads: make([]int32, size)},
	}
	own := func(i int) segment {
		return e.input(int32(len(innerCol))+starts[i], int32(len(innerCol))+starts[i+1])
	}
	for u := p.inner - 1; u >= 0; u-- {
		i := p.first() + u
		e.collect(i, own(i))
		if e.rows[u], err = e.endInner(i + 1); err != nil {
			return err
		}
		r := &e.rows[u]
		if r.len == 0 {
			continue
		}
		if last := r.start + r.len - 1; int(e.col[last]) == i {
			e.diagonals[u] = last
			r.len--
		}
		e.add(e.input(p.start[u], p.start[u+1]), one, one)
		if e.partials[u], err = e.endInner(i); err != nil {
			return err
		}
		e.inPartials.addRow(e.chainBuilder, u, e.partials[u])
		e.inRows.addRow(e.chainBuilder, u, *r)
	}
	for i := range p.active {
		e.collect(i, own(i))
		if err := e.endResult(i + 1); err != nil {
			return err
		}
	}
	return e.finish(p, &p.hessian)
}

// collect adds up row i, as far as the diagonal.
func (e *elimination) collect(i int, own segment) {
	e.add(own, one, one)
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
