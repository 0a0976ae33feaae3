package barrier

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"sync"
	"sync/atomic"

	"github.com/interior/interior/barrier/internal/standard"
	"github.com/interior/interior/barrier/internal/vector"
	"github.com/interior/interior/nlp"
)

const (
	defaultStarts = 32
	defaultSpread = 10
)

// Starts says where [Multistart] starts from. The zero value works.
type Starts struct {
	// Count is the number of solves. The default is 32.
	Count int
	// Seed selects the points. The same seed gives the same results.
	Seed uint64
	// Spread limits how far a variable is moved from the problem's start on a
	// side where it has no bound, as a multiple of max(1, |start|). The default
	// is 10.
	Spread float64
}

// Multistart solves p from its own start and from random points inside its
// bounds, and returns the distinct local optima, best first. That is no proof
// that there is no better one. Optima that a flat, straight floor joins count as
// one. If no start leads to an optimum, the error says how the first solve ended.
//
// settings, which may be nil, apply to each solve, but Threads is the number of
// solves at a time; a callback must allow for that. If ctx ends, the optima
// found so far are returned with its error.
func Multistart(ctx context.Context, p nlp.Problem, starts Starts, settings *Settings) ([]*nlp.Result, error) {
	if starts.Count < 0 || !usableSize(starts.Spread) {
		return nil, fmt.Errorf("barrier: the count of starts (%d) and their spread (%v) must be positive and finite", starts.Count, starts.Spread)
	}
	first, err := NewSolver(p, settings)
	if err != nil {
		return nil, err
	}
	d, err := nlp.DescribeContext(ctx, p)
	if err == nil {
		err = d.Check()
	}
	if err != nil {
		return nil, fmt.Errorf("barrier: %w", err)
	}
	starts.Count, starts.Spread = cmp.Or(starts.Count, defaultStarts), cmp.Or(starts.Spread, defaultSpread)
	search := multistart{problem: p, description: d, starts: starts, results: make([]*nlp.Result, starts.Count)}
	if settings != nil {
		search.settings = *settings // as given, since each solve fills in the defaults
	}
	search.settings.Threads = 1
	err = together(min(first.settings.Threads, starts.Count), func() error { return search.work(ctx) })
	optima, optimaErr := search.optima()
	return optima, cmp.Or(err, ctx.Err(), optimaErr)
}

type multistart struct {
	problem     nlp.Problem
	description nlp.Description
	starts      Starts
	settings    Settings
	results     []*nlp.Result
	next        atomic.Int64
}

// work solves from one start after another, until none is left.
func (m *multistart) work(ctx context.Context) error {
	defer m.next.Store(int64(m.starts.Count)) // An error or a panic stops the others too.
	for {
		k := int(m.next.Add(1)) - 1
		if k >= m.starts.Count || ctx.Err() != nil {
			return nil
		}
		problem, settings := m.problem, m.settings
		if k > 0 {
			problem, settings.WarmStart = restarted{m.problem, m.start(k)}, nil
		}
		// A solver of its own keeps each result independent of the scheduling.
		result, err := Solve(ctx, problem, &settings)
		if err != nil {
			return err
		}
		m.results[k] = result
	}
}

// start returns the k-th random point.
func (m *multistart) start(k int) []float64 {
	d, random := &m.description, rand.New(rand.NewPCG(m.starts.Seed, uint64(k)))
	x := make([]float64, len(d.Start))
	for j, v := range d.Start {
		lower, upper := d.Lower[j], d.Upper[j]
		v = vector.Clamp(v, lower, upper)
		reach := m.starts.Spread * max(1, math.Abs(v))
		if lower <= -standard.FarBound {
			lower = v - reach
		}
		if upper >= standard.FarBound {
			upper = v + reach
		}
		x[j] = lower + random.Float64()*(upper-lower)
	}
	return x
}

// restarted is a problem with another start.
type restarted struct {
	nlp.Problem
	start []float64
}

func (p restarted) Describe() (nlp.Description, error) {
	d, err := p.Problem.Describe()
	d.Start = p.start
	return d, err
}

// together runs work on several goroutines and waits for them all. A panic in
// one of them goes on in the caller's.
func together(goroutines int, work func() error) error {
	var group sync.WaitGroup
	failures, panics := make([]error, goroutines), make(chan any, goroutines)
	for k := range goroutines {
		group.Go(func() {
			defer func() {
				if p := recover(); p != nil {
					panics <- p
				}
			}()
			failures[k] = work()
		})
	}
	group.Wait()
	if len(panics) > 0 {
		panic(<-panics)
	}
	return cmp.Or(failures...)
}
