package engine

import (
	"slices"

	"github.com/interior/interior/nlp/internal/shape"
	"github.com/interior/interior/nlp/internal/vec"
)

// compute runs one stage of a block, leaving its outputs in registers.
func (e *evaluator) compute(stage shape.Stage, b *block, registers []float64) {
	if code := &b.shape.Stages[stage]; len(code.Outputs) > 0 {
		code.Run(&b.Batch, e.z, registers, e.saved[b.saved:])
	}
}

// commit adds a block's outputs to dst, which holds z, the partials or the
// second derivatives.
func (e *evaluator) commit(stage shape.Stage, b *block, registers, dst []float64) {
	if stage == shape.Hessian {
		e.commitSeconds(b, registers, dst)
		return
	}
	for _, out := range b.shape.Stages[stage].Outputs {
		switch src := shape.Column(&b.Batch, registers, int(out.Register)); {
		case stage == shape.Gradient:
			vec.Scatter(dst, shape.Column(&b.Batch, b.partials, int(out.I)), out.Scale, src)
		case b.oneTarget:
			dst[b.targets[0]] += out.Scale * vec.Sum(src)
		default:
			vec.Scatter(dst, b.targets, out.Scale, src)
		}
	}
}

// spareRegisters is how many columns commitSeconds needs beyond a shape's own.
const spareRegisters = 2

// commitSeconds gives each term the weight of its function. A term of weight 0
// adds nothing, whatever its value.
func (e *evaluator) commitSeconds(b *block, registers, dst []float64) {
	outputs := b.shape.Stages[shape.Hessian].Outputs
	if b.oneTarget || len(outputs) == 0 {
		if weight := e.weights[b.targets[0]]; weight != 0 {
			for k, out := range outputs {
				src := shape.Column(&b.Batch, registers, int(out.Register))
				vec.Scatter(dst, shape.Column(&b.Batch, b.seconds, k), weight*out.Scale, src)
			}
		}
		return
	}
	weights := shape.Column(&b.Batch, registers, b.shape.Registers)
	weighted := shape.Column(&b.Batch, registers, b.shape.Registers+1)
	vec.Gather(weights, e.weights, b.targets)
	zeros := slices.Contains(weights, 0)
	for k, out := range outputs {
		vec.Mul(weighted, weights, shape.Column(&b.Batch, registers, int(out.Register)))
		for t := 0; zeros && t < len(weights); t++ {
			if weights[t] == 0 {
				weighted[t] = 0
			}
		}
		vec.Scatter(dst, shape.Column(&b.Batch, b.seconds, k), out.Scale, weighted)
	}
}
