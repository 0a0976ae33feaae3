package frontal

import (
	"sync"
	"sync/atomic"
)

// job does one numbered item of work with the scratch space of one member.
type job func(member, item int)

// team shares out numbered items among goroutines that end with each run. After
// the first run it allocates nothing.
type team struct {
	size    int
	helpers []func()
	done    sync.WaitGroup
	next    atomic.Int64
	items   int
	job     job
}

// run does the items 0 to items-1. The caller is member 0.
func (t *team) run(items int, j job) {
	t.items, t.job = items, j
	t.next.Store(0)
	for member := 1; member < min(t.size, items); member++ {
		if member > len(t.helpers) {
			t.helpers = append(t.helpers, t.helper(member))
		}
		t.done.Add(1)
		go t.helpers[member-1]()
	}
	t.work(0)
	t.done.Wait()
}

func (t *team) helper(member int) func() {
	return func() {
		defer t.done.Done()
		t.work(member)
	}
}

func (t *team) work(member int) {
	for item := int(t.next.Add(1)) - 1; item < t.items; item = int(t.next.Add(1)) - 1 {
		t.job(member, item)
	}
}
