package engine

import (
	"slices"

	"github.com/interior/interior/nlp/internal/shape"
	"github.com/interior/interior/nlp/internal/vec"
)

// secondTerms is the two steps in which a Hessian and its Gauss-Newton form differ.
type secondTerms interface {
	// weigh sets the weight that each function has in sigma f + y'c.
	weigh(sigma float64, y []float64)
	// addSeconds adds the terms' second derivatives, so weighted, to dst.
	addSeconds(dst []float64)
}

func (e *evaluator) addSeconds(dst []float64) {
	e.run(job{stage: shape.Hessian, dst: dst}, 0, len(dst))
}

// gaussNewton leaves out the curvature of the objective's residuals, and does so
// without subtracting it. A square c r^2 adds 2 c r' r'^T by its inputs, and passes
// no weight on to those that are inner variables. Where a row or another term
// shares the square, that part of its weight gets the exact derivatives.
type gaussNewton struct {
	*squares
	sigma float64
	// indirect holds each function's weight, less what it has as a summand of the
	// objective.
	indirect []float64
	// others holds the partials of the objective's summands, less those of the
	// squares and of the linear parts.
	others []float64

	termWeights, weighted [blockLen]float64
}

type lazyGaussNewton struct {
	planned bool
	terms   *gaussNewton // nil if the Hessian is its own Gauss-Newton form
}

// find reports whether e's objective, with the added rows, holds a sum of squares.
func (l *lazyGaussNewton) find(e *evaluator, added []addedRow) bool {
	if !l.planned {
		l.planned = true
		if s := newSquares(e, added); s != nil {
			l.terms = &gaussNewton{squares: s}
		}
	}
	return l.terms != nil
}

func (g *gaussNewton) weigh(sigma float64, y []float64) {
	g.sigma = sigma
	clear(g.weights)
	weights := g.weights[g.first():]
	copy(weights[g.inner:], y)
	if g.inner > 0 {
		g.differentiateOthers()
		for f := len(weights) - 1; f >= 0; f-- {
			g.spread(f, weights[f])
			for k := g.start[f]; f >= g.affine && g.reach[f] != 0 && k < g.start[f+1]; k++ {
				g.weights[g.col[k]] += shape.MulZero(sigma*g.reach[f], g.others[k-g.start[g.affine]])
			}
		}
	}
	g.indirect = append(g.indirect[:0], weights...)
	for f, reach := range g.reach {
		weights[f] += sigma * reach
	}
}

func (g *gaussNewton) differentiateOthers() {
	if g.others == nil {
		g.others = make([]float64, len(g.partials))
	}
	clear(g.others)
	for i := range g.blocks {
		b := &g.blocks[i]
		if !g.reaches(b) || g.choose(b, g.codes[i]) == b.Len {
			continue
		}
		for t := range b.Len {
			g.termWeights[t] = 1
			if g.chosen[t] {
				g.termWeights[t] = 0
			}
		}
		g.add(g.others, b, &b.shape.Stages[shape.Gradient], g.firstRegisters, g.saved[b.saved:],
			func(_ int, out shape.Output) []int32 { return shape.Column(&b.Batch, b.partials, int(out.I)) })
	}
}

func (g *gaussNewton) addSeconds(dst []float64) {
	for i, code := range g.codes {
		b := &g.blocks[i]
		if g.choose(b, code) == 0 {
			g.runTasks(&job{stage: shape.Hessian, dst: dst}, i, i+1, g.firstRegisters)
			continue
		}
		entries := func(k int, _ shape.Output) []int32 { return shape.Column(&b.Batch, b.seconds, k) }
		for t, target := range b.targets {
			g.termWeights[t] = 0
			if g.chosen[t] {
				g.termWeights[t] = g.sigma * g.reach[int(target)-g.first()]
			}
		}
		g.add(dst, b, &code.Stages[shape.Hessian], g.codeRegisters, g.codeSaved, entries)
		for t, target := range b.targets {
			g.termWeights[t] = g.weights[target]
			if g.chosen[t] {
				g.termWeights[t] = g.indirect[int(target)-g.first()]
			}
		}
		g.add(dst, b, &b.shape.Stages[shape.Hessian], g.firstRegisters, g.saved[b.saved:], entries)
	}
}

// add runs code on b and adds each output, times the term's weight, to its entry
// of dst. A term of weight 0 adds nothing, whatever its value.
func (g *gaussNewton) add(dst []float64, b *block, code *shape.Code, registers, saved []float64, entries func(int, shape.Output) []int32) {
	weights, weighted := g.termWeights[:b.Len], g.weighted[:b.Len]
	if !slices.ContainsFunc(weights, func(w float64) bool { return w != 0 }) {
		return
	}
	code.Run(&b.Batch, shape.Span{To: b.Len}, g.z, registers, saved)
	for k, out := range code.Outputs {
		for t, v := range shape.Column(&b.Batch, registers, int(out.Register)) {
			weighted[t] = shape.MulZero(weights[t], v)
		}
		vec.Scatter(dst, entries(k, out), out.Scale, weighted)
	}
}
