package engine

import (
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/interior/interior/nlp/internal/shape"
)

// crew runs blocks on one or more goroutines. They compute blocks side by side
// but commit them in order, so every sum is the same for any number of them.
type crew struct {
	e         *evaluator
	registers []float64
	helpers   []func() // made once, since making one allocates

	// The job at hand.
	stage      shape.Stage
	blocks     []block
	dst        []float64
	next, turn atomic.Int32 // the blocks to compute and to commit next
	busy       sync.WaitGroup
}

// blocksPerHelper is the least work that repays waking a goroutine.
const blocksPerHelper = 64

// maxHelpers is as many as keep the commits, which go one at a time, busy.
const maxHelpers = 3

func (c *crew) hire(e *evaluator, threads int, registers []float64) {
	c.e, c.registers = e, registers
	for range min(threads-1, len(e.blocks)/blocksPerHelper, maxHelpers) {
		own := make([]float64, len(registers))
		c.helpers = append(c.helpers, func() {
			defer c.busy.Done()
			c.work(own)
		})
	}
}

// run adds one stage of the blocks to dst.
func (c *crew) run(stage shape.Stage, blocks []block, dst []float64) {
	helpers := c.helpers[:min(len(c.helpers), len(blocks)/blocksPerHelper)]
	if len(helpers) == 0 {
		for i := range blocks {
			c.e.compute(stage, &blocks[i], c.registers)
			c.e.commit(stage, &blocks[i], c.registers, dst)
		}
		return
	}
	c.stage, c.blocks, c.dst = stage, blocks, dst
	c.next.Store(0)
	c.turn.Store(0)
	c.busy.Add(len(helpers))
	for _, helper := range helpers {
		go helper()
	}
	c.work(c.registers)
	c.busy.Wait()
	c.dst = nil
}

func (c *crew) work(registers []float64) {
	const spinsPerYield = 1 << 10
	for {
		i := c.next.Add(1) - 1
		if int(i) >= len(c.blocks) {
			return
		}
		c.e.compute(c.stage, &c.blocks[i], registers)
		for spins := 1; c.turn.Load() != i; spins++ {
			if spins%spinsPerYield == 0 {
				runtime.Gosched()
			}
		}
		c.e.commit(c.stage, &c.blocks[i], registers, c.dst)
		c.turn.Store(i + 1)
	}
}
