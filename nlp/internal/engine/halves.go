package engine

import (
	"sync"

	"github.com/interior/interior/nlp/internal/vec"
)

// helper takes the second half of large jobs. It adds into an array of its own,
// which is added to the first half's at the end. Where a job is halved depends
// on the job alone, so sums are the same whether or not the halves run at once.
//
// More than two would gain little: the work is bound by memory, and each
// further array costs a pass over it.
type helper struct {
	registers []float64
	sums      []float64 // zero between jobs

	job      job
	from, to int
	work     func() // made once, since making it allocates
	busy     sync.WaitGroup
}

const (
	// leastTasks and leastCost say which jobs repay waking a goroutine.
	leastTasks = 32
	leastCost  = 400_000
	// mergeCost is the cost of one element of the helper's array.
	mergeCost = 6
)

// run does all the tasks of a job, which changes only j.dst[from:to].
func (e *evaluator) run(j job, from, to int) {
	tasks := e.tasks(&j)
	half := e.halve(&j, max(leastCost, mergeCost*(to-from)))
	if half == tasks {
		e.runTasks(&j, 0, tasks, e.firstRegisters)
		return
	}
	h := e.hire(len(j.dst))
	h.job, h.from, h.to = job{j.stage, j.parts, h.sums}, half, tasks
	h.busy.Add(1)
	if e.threads > 1 {
		go h.work()
	} else {
		h.work()
	}
	e.runTasks(&j, 0, half, e.firstRegisters)
	h.busy.Wait()
	vec.Combine(j.dst[from:to], 1, j.dst[from:], 1, h.sums[from:])
	clear(h.sums[from:to])
}

// halve returns how many tasks make half of a job's cost, or all of them if it
// is less than least.
func (e *evaluator) halve(j *job, least int) int {
	tasks := e.tasks(j)
	if tasks < leastTasks {
		return tasks
	}
	cost := func(i int) int {
		b, span := e.task(j, i)
		return b.shape.Stages[j.stage].Cost() * span.Len()
	}
	total := 0
	for i := range tasks {
		total += cost(i)
	}
	if total < least {
		return tasks
	}
	half := 0
	for left := total / 2; left > 0; half++ {
		left -= cost(half)
	}
	return half
}

// hire returns the helper, ready for a job of that many sums.
func (e *evaluator) hire(sums int) *helper {
	if e.helper == nil {
		h := &helper{registers: make([]float64, e.registers)}
		h.work = func() {
			defer h.busy.Done()
			e.runTasks(&h.job, h.from, h.to, h.registers)
		}
		e.helper = h
	}
	if len(e.helper.sums) < sums {
		e.helper.sums = make([]float64, max(len(e.z), len(e.partials), sums))
	}
	return e.helper
}
