package engine

import (
	"github.com/interior/interior/nlp/internal/shape"
)

// compute runs one stage of a block, leaving its outputs in registers.
func (e *evaluator) compute(stage shape.Stage, b *block, registers []float64) {
	b.shape.Stages[stage].Run(&b.Batch, e.z, registers, e.saved[b.saved:])
}

// commit adds a block's outputs to dst, which holds z, the partials or the
// second derivatives.
func (e *evaluator) commit(stage shape.Stage, b *block, registers, dst []float64) {
	for k, out := range b.shape.Stages[stage].Outputs {
		src := shape.Column(&b.Batch, registers, int(out.Register))
		switch {
		case stage == shape.Value && b.oneTarget:
			dst[b.targets[0]] += out.Scale * total(src)
		case stage == shape.Value:
			scatter(dst, b.targets, out.Scale, src)
		case stage == shape.Gradient:
			scatter(dst, shape.Column(&b.Batch, b.partials, int(out.I)), out.Scale, src)
		case !b.oneTarget:
			scatterWeighted(dst, shape.Column(&b.Batch, b.seconds, k), out.Scale, src, e.weights, b.targets)
		case e.weights[b.targets[0]] != 0:
			scatter(dst, shape.Column(&b.Batch, b.seconds, k), out.Scale*e.weights[b.targets[0]], src)
		}
	}
}

func total(values []float64) (sum float64) {
	for _, v := range values {
		sum += v
	}
	return sum
}

func scatter(dst []float64, index []int32, scale float64, src []float64) {
	for t, k := range index[:len(src)] {
		dst[k] += scale * src[t]
	}
}

// scatterWeighted is scatter with each term weighted as its target is. A term
// of weight 0 adds nothing, whatever its value.
func scatterWeighted(dst []float64, index []int32, scale float64, src, weights []float64, targets []int32) {
	targets = targets[:len(src)]
	for t, k := range index[:len(src)] {
		if w := weights[targets[t]]; w != 0 {
			dst[k] += scale * w * src[t]
		}
	}
}
