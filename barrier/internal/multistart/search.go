// Package multistart solves a problem from seeded random starts, and tells the optima
// that it finds apart.
package multistart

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

// Starts is barrier.Starts, with its defaults filled in.
type Starts struct {
	Count  int
	Seed   uint64
	Spread float64
}

// Solve solves a problem, which has its own start or a random one. It is called on
// several goroutines at once.
type Solve func(p nlp.Problem, ownStart bool) (*nlp.Result, error)

// Run solves p from each start, so many at a time, and returns the distinct optima,
// best first.
func Run(ctx context.Context, p nlp.Problem, starts Starts, goroutines int, solve Solve) ([]*nlp.Result, error) {
	d, err := nlp.DescribeContext(ctx, p)
	if err == nil {
		err = d.Check()
	}
	if err != nil {
		return nil, fmt.Errorf("barrier: %w", err)
	}
	m := search{problem: p, description: d, starts: starts, results: make([]*nlp.Result, starts.Count)}
	err = together(min(goroutines, starts.Count), func() error { return m.work(ctx, solve) })
	optima, optimaErr := m.optima()
	return optima, cmp.Or(err, ctx.Err(), optimaErr)
}

type search struct {
	problem     nlp.Problem
	description nlp.Description
	starts      Starts
	results     []*nlp.Result
	next        atomic.Int64
}

// work solves from one start after another, until none is left.
func (m *search) work(ctx context.Context, solve Solve) error {
	defer m.next.Store(int64(m.starts.Count)) // An error or a panic stops the others too.
	for {
		k := int(m.next.Add(1)) - 1
		if k >= m.starts.Count || ctx.Err() != nil {
			return nil
		}
		problem := m.problem
		if k > 0 {
			problem = restarted{m.problem, m.start(k)}
		}
		result, err := solve(problem, k == 0)
		if err != nil {
			return err
		}
		m.results[k] = result
	}
}

// start returns the k-th random point.
func (m *search) start(k int) []float64 {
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
