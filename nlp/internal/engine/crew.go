package engine

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// crew runs blocks on one or more goroutines. They compute blocks side by side
// but commit them in order, so every sum is the same for any number of them.
type crew struct {
	e         *evaluator
	registers []float64
	helpers   []func() // made once, since making one allocates

	job        job
	next, turn atomic.Int32 // the tasks to compute and to commit next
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

// run does all the tasks of a job.
func (c *crew) run(j job) {
	tasks := c.e.tasks(&j)
	helpers := c.helpers[:min(len(c.helpers), tasks/blocksPerHelper)]
	if len(helpers) == 0 {
		for i := range tasks {
			b, span := c.e.compute(&j, i, c.registers)
			c.e.commit(&j, b, span, c.registers)
		}
		return
	}
	c.job = j
	c.next.Store(0)
	c.turn.Store(0)
	c.busy.Add(len(helpers))
	for _, helper := range helpers {
		go helper()
	}
	c.work(c.registers)
	c.busy.Wait()
	c.job = job{}
}

func (c *crew) work(registers []float64) {
	const spinsPerYield = 1 << 10
	for {
		i := c.next.Add(1) - 1
		if int(i) >= c.e.tasks(&c.job) {
			return
		}
		b, span := c.e.compute(&c.job, int(i), registers)
		for spins := 1; c.turn.Load() != i; spins++ {
			if spins%spinsPerYield == 0 {
				runtime.Gosched()
			}
		}
		c.e.commit(&c.job, b, span, registers)
		c.turn.Store(i + 1)
	}
}
