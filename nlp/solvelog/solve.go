package solvelog

import (
	"cmp"
	"errors"
	"io"
	"iter"
	"maps"
	"slices"
	"time"
)

// Solve is what is kept of one solve's events: all of a solve of ordinary
// length, and a bounded amount of any.
type Solve struct {
	ID string
	// Time is when the solve began, by the logger's clock; zero if the log has no times.
	Time time.Time
	// Fields has the application's own fields, such as a request's id that it gave
	// to [go.uber.org/zap.Logger.With]. A nested key is joined to its object's by a dot.
	Fields map[string]string
	// Start and End are nil if the log lacks them.
	Start *Start
	End   *End

	order      int // among the solves of its log, by first line
	events     int
	aborted    *Notice
	logged     []Finding // the writer's, if the log lacks some of what they rest on
	history    history
	tally      tally
	scalings   []*Scaling
	notices    []*Notice
	retries    []*Notice // apart, since restorations may crowd them out
	undefined  []*Undefined
	mismatches []*Mismatch
}

// keep appends e to a list of a solve's events, unless it has the first 100.
func keep[E Event](list []E, e E) []E {
	if len(list) < 100 {
		return append(list, e)
	}
	return list
}

// Solves reads the rest of the log. It yields each solve as it ends and forgets
// it, and then those that never end, in the order in which they began. An error
// is the last thing that it yields.
func (r *Reader) Solves() iter.Seq2[*Solve, error] {
	return func(yield func(*Solve, error) bool) {
		open := map[string]*Solve{}
		for order := 0; ; order++ {
			record, err := r.Read()
			if errors.Is(err, io.EOF) {
				break
			}
			if err != nil {
				yield(nil, err)
				return
			}
			s := open[record.Solve]
			if s == nil {
				s = r.newSolve(record, order)
				open[s.ID] = s
			}
			if s.add(record.Event); s.over() {
				s.close(r.decoder.digest)
				if delete(open, s.ID); !yield(s, nil) {
					return
				}
			}
		}
		byOrder := func(a, b *Solve) int { return cmp.Compare(a.order, b.order) }
		for _, s := range slices.SortedFunc(maps.Values(open), byOrder) {
			if !yield(s, nil) {
				return
			}
		}
	}
}

// newSolve begins a solve with the line just read, which may not be its first.
func (r *Reader) newSolve(record Record, order int) *Solve {
	around := openEnvelope(r.whole, r.root)
	s := &Solve{ID: record.Solve, Time: around.time, Fields: around.fields, order: order}
	if !s.Time.IsZero() {
		s.Time = s.Time.Add(-elapsed(record.Event))
	}
	return s
}

func elapsed(event Event) time.Duration {
	switch e := event.(type) {
	case *Step:
		return e.Times.Total
	case *End:
		return e.Times.Total
	}
	return 0
}

// over reports whether no event can follow.
func (s *Solve) over() bool { return s.End != nil || s.aborted != nil }

func (s *Solve) add(event Event) {
	s.events++
	switch e := event.(type) {
	case *Start:
		s.Start = e
	case *Scaling:
		s.scalings = keep(s.scalings, e)
	case *Subproblem:
		s.tally.begin(e.Index, e.Phase, e.Mu)
	case *Step:
		s.history.add(e)
		s.tally.count(e)
	case *Notice:
		if s.notices = keep(s.notices, e); e.Kind == Retry {
			s.retries = keep(s.retries, e)
		} else if e.Kind == Aborted {
			s.aborted = e
		}
	case *Undefined:
		s.undefined = keep(s.undefined, e)
	case *Mismatch:
		s.mismatches = keep(s.mismatches, e)
	case *End:
		s.End = e
	}
}

// Steps returns the solve's steps in order, the start point first. Up to 4,096
// are all kept; of more, an even sample of at most that many and the last 256.
// [Reader.Read] gives every one.
func (s *Solve) Steps() []*Step { return s.history.steps() }

// Retries returns the iterations at which the solve began another attempt, up to 100.
func (s *Solve) Retries() []int {
	var iterations []int
	for _, e := range s.retries {
		iterations = append(iterations, e.Iteration)
	}
	return iterations
}

// history keeps an even sample of a sequence of steps, and all of its end.
type history struct {
	sample   []*Step // every 2^halvings-th of those added, from the first
	halvings int
	recent   []*Step
	added    int
}

const (
	sampleSize = 4096
	recentSize = 256
)

func (h *history) add(e *Step) {
	if h.added%(1<<h.halvings) == 0 {
		if len(h.sample) == sampleSize {
			h.halve()
		}
		h.sample = append(h.sample, e)
	}
	h.added++
	h.recent = append(last(h.recent, recentSize-1), e)
}

func (h *history) halve() {
	for i := range sampleSize / 2 {
		h.sample[i] = h.sample[2*i]
	}
	h.sample = h.sample[:sampleSize/2]
	h.halvings++
}

func (h *history) steps() []*Step {
	earlier := h.added - len(h.recent)
	sampled := (earlier + 1<<h.halvings - 1) >> h.halvings
	return slices.Concat(h.sample[:sampled], h.recent)
}

// last returns the last n elements of s, or all if it has fewer.
func last[S ~[]T, T any](s S, n int) S { return s[max(0, len(s)-n):] }
