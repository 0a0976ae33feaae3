// Package team shares the work of one call among goroutines.
package team

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// patience is how long a member polls before it gives up its thread. Waking one
// takes about half as long, and many jobs of a call take less.
const patience = 200 * time.Microsecond

// Job does one numbered item of work with the scratch space of one member.
type Job func(member, item int)

// Team shares out numbered items between its caller, who is member 0, and some
// helpers. These stay at hand from one job to the next, until [Team.Dismiss]. The
// caller never waits for one that has yet to take an item.
//
// A nil Team is the caller alone. After its first job, none allocates.
type Team struct {
	size    int
	helpers []helper
	present sync.WaitGroup // the helpers that have been called and have not left
	polling atomic.Int32   // those of them that have arrived
	over    atomic.Bool

	job        Job
	items      int
	untaken    atomic.Int64
	unfinished atomic.Int64
	finished   sync.WaitGroup // unfinished, for a caller out of patience
}

type helper struct {
	called atomic.Bool
	run    func()
}

// New returns a team of so many members, or nil for one.
func New(size int) *Team {
	if size <= 1 {
		return nil
	}
	t := &Team{size: size, helpers: make([]helper, min(size, runtime.GOMAXPROCS(0))-1)}
	for i := range t.helpers {
		t.helpers[i].run = func() { t.help(i + 1) }
	}
	return t
}

// Size returns the number of members to plan for.
func (t *Team) Size() int {
	if t == nil {
		return 1
	}
	return t.size
}

// Run does the items 0 to items-1, which are taken in that order.
func (t *Team) Run(items int, job Job) {
	if t == nil || items <= 1 {
		for item := range items {
			job(0, item)
		}
		return
	}
	t.job, t.items = job, items
	t.finished.Add(items)
	t.unfinished.Add(int64(items))
	t.untaken.Store(int64(items))
	t.Call()
	t.work(0)
	poll(func() bool { return t.unfinished.Load() == 0 })
	t.finished.Wait()
}

// Call starts the helpers that are absent, for a job that is about to come.
func (t *Team) Call() {
	if t == nil {
		return
	}
	for i := range t.helpers {
		if h := &t.helpers[i]; h.called.CompareAndSwap(false, true) {
			t.present.Add(1)
			go h.run()
		}
	}
}

// Dismiss returns once all helpers have left.
func (t *Team) Dismiss() {
	if t == nil {
		return
	}
	t.over.Store(true)
	poll(func() bool { return t.polling.Load() == 0 })
	t.present.Wait()
	t.over.Store(false)
}

func (t *Team) help(member int) {
	t.polling.Add(1)
	for poll(func() bool { return t.untaken.Load() > 0 || t.over.Load() }) && !t.over.Load() {
		t.work(member)
	}
	t.helpers[member-1].called.Store(false)
	t.present.Done()
	t.polling.Add(-1)
}

// work takes items while there are any. A job cannot change while one is unfinished.
func (t *Team) work(member int) {
	for left := t.untaken.Load(); left > 0; left = t.untaken.Load() {
		if t.untaken.CompareAndSwap(left, left-1) {
			t.job(member, t.items-int(left))
			t.finished.Done()
			t.unfinished.Add(-1)
		}
	}
}

// poll reports whether a condition comes true within patience.
func poll(condition func() bool) bool {
	if condition() {
		return true
	}
	for start := time.Now(); time.Since(start) < patience; {
		if condition() {
			return true
		}
	}
	return false
}

// Share returns the range of the given item, when n things make so many equal ones.
func Share(n, items, item int) (from, to int) { return n * item / items, n * (item + 1) / items }
