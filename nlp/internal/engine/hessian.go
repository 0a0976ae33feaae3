package engine

import (
	"math"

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
