package difference

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/interior/interior/linalg"
)

// sampler evaluates a function at the points of the open steps. Each evaluation
// has entries of its own to fill, so their order does not matter.
type sampler struct {
	f       Func
	row     []int32
	groups  [][]column
	samples [2][]float64 // for each entry, its row's value at each point of its step

	tasks   []task
	threads int
	workers []worker
	next    atomic.Int64 // the first task that no worker has taken
}

// task moves each open variable of a group to one of its two points.
type task struct {
	group []column
	point int
	err   error
}

type worker struct {
	x, values []float64
	panicked  any
}

func newSampler(f Func, p linalg.Pattern) sampler {
	return sampler{
		f: f, row: p.Row, groups: colour(p), threads: 1,
		samples: [2][]float64{make([]float64, p.Len()), make([]float64, p.Len())},
		workers: []worker{{x: make([]float64, p.Cols), values: make([]float64, p.Rows)}},
	}
}

// SetThreads lets up to that many goroutines call the function at once.
func (s *sampler) SetThreads(threads int) { s.threads = max(1, threads) }

// list finds the evaluations that the open steps need, and reports whether there are any.
func (s *sampler) list() bool {
	s.tasks = s.tasks[:0]
	for _, group := range s.groups {
		if i := slices.IndexFunc(group, func(c column) bool { return c.step.open }); i >= 0 {
			s.tasks = append(s.tasks, task{group: group})
			if !group[i].step.forward {
				s.tasks = append(s.tasks, task{group: group, point: 1})
			}
		}
	}
	return len(s.tasks) > 0
}

// sample does the tasks, and returns the error of the first that failed.
func (s *sampler) sample(x []float64) error {
	s.next.Store(0)
	if threads := min(s.threads, len(s.tasks)); threads > 1 {
		s.workTogether(x, threads)
	} else {
		s.work(&s.workers[0], x)
	}
	for _, t := range s.tasks {
		if t.err != nil {
			return t.err
		}
	}
	return nil
}

// workTogether passes a panic of the function on to its own caller, once no
// goroutine is left at work.
func (s *sampler) workTogether(x []float64, threads int) {
	for len(s.workers) < threads {
		s.workers = append(s.workers, worker{x: slices.Clone(x), values: slices.Clone(s.workers[0].values)})
	}
	var busy sync.WaitGroup
	for i := range s.workers[:threads] {
		w := &s.workers[i]
		busy.Go(func() {
			defer func() {
				if w.panicked = recover(); w.panicked != nil {
					s.stop()
				}
			}()
			s.work(w, x)
		})
	}
	busy.Wait()
	for _, w := range s.workers[:threads] {
		if w.panicked != nil {
			panic(w.panicked)
		}
	}
}

func (s *sampler) stop() { s.next.Store(int64(len(s.tasks))) }

func (s *sampler) work(w *worker, x []float64) {
	for i := s.next.Add(1); i <= int64(len(s.tasks)); i = s.next.Add(1) {
		t := &s.tasks[i-1]
		if t.err = s.do(t, w, x); t.err != nil {
			s.stop()
		}
	}
}

func (s *sampler) do(t *task, w *worker, x []float64) error {
	copy(w.x, x)
	for i := range t.group {
		if c := &t.group[i]; c.step.open {
			w.x[c.index] = c.step.points[t.point]
		}
	}
	if err := s.f(w.values, w.x); err != nil {
		return err
	}
	for i := range t.group {
		if c := &t.group[i]; c.step.open {
			for _, k := range c.entries {
				s.samples[t.point][k] = w.values[s.row[k]]
			}
		}
	}
	return nil
}
