package engine

import (
	"slices"

	"github.com/interior/interior/nlp/internal/shape"
	"github.com/interior/interior/nlp/internal/vec"
)

// job is one stage, to be added to dst: to z, the partials or the second
// derivatives. Its tasks are the given parts for values, and else all blocks.
type job struct {
	stage shape.Stage
	parts []part
	dst   []float64
}

func (e *evaluator) tasks(j *job) int {
	if j.stage == shape.Value {
		return len(j.parts)
	}
	return len(e.blocks)
}

func (e *evaluator) task(j *job, i int) (*block, shape.Span) {
	if j.stage == shape.Value {
		return &e.blocks[j.parts[i].block], j.parts[i].Span
	}
	return &e.blocks[i], shape.Span{To: e.blocks[i].Len}
}

func (e *evaluator) runTasks(j *job, from, to int, registers []float64) {
	for i := from; i < to; i++ {
		b, span := e.task(j, i)
		b.shape.Stages[j.stage].Run(&b.Batch, span, e.z, registers, e.saved[b.saved:])
		e.commit(j, b, span, registers)
	}
}

// commit adds the outputs of a task to the job's destination.
func (e *evaluator) commit(j *job, b *block, span shape.Span, registers []float64) {
	if j.stage == shape.Hessian {
		e.commitSeconds(b, registers, j.dst)
		return
	}
	for _, out := range b.shape.Stages[j.stage].Outputs {
		switch src := registers[int(out.Register)*span.Len():][:span.Len()]; {
		case j.stage == shape.Gradient:
			vec.Scatter(j.dst, shape.Column(&b.Batch, b.partials, int(out.I)), out.Scale, src)
		case b.targets[span.From] == b.targets[span.To-1]:
			j.dst[b.targets[span.From]] += out.Scale * vec.Sum(src)
		default:
			vec.Scatter(j.dst, b.targets[span.From:], out.Scale, src)
		}
	}
}

// spareRegisters is how many columns commitSeconds needs beyond a shape's own.
const spareRegisters = 2

// commitSeconds gives each term the weight of its function. A term of weight 0
// adds nothing, whatever its value.
func (e *evaluator) commitSeconds(b *block, registers, dst []float64) {
	outputs := b.shape.Stages[shape.Hessian].Outputs
	if len(outputs) == 0 {
		return
	}
	if b.targets[0] == b.targets[b.Len-1] {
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
