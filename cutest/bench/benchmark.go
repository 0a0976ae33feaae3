package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"sync"
	"time"

	"github.com/interior/interior/cutest"
)

// Benchmark is every solver on every problem.
type Benchmark struct {
	Problems []cutest.Problem
	Solvers  []Solver

	// TimeLimit bounds each run. The default is a minute.
	TimeLimit time.Duration
	// Jobs is the number of runs at a time. The default is GOMAXPROCS.
	Jobs int
	// File, if set, is a results file that gains a line as each run ends. Runs
	// that it already has are not made again.
	File string
	// Progress, if set, is called at the start and after each run, on the
	// goroutine that called Run. done includes the runs that File had.
	Progress func(done, total int)
}

// Run makes the runs and returns their records, in the order of [Merge]. If ctx
// ends, it drops the runs under way and returns the rest with ctx's error.
//
// Go cannot stop a goroutine, so that of a [Hung] run outlives the call.
func (b Benchmark) Run(ctx context.Context) (_ []Record, err error) {
	if err := b.check(); err != nil {
		return nil, err
	}
	b.TimeLimit = cmp.Or(b.TimeLimit, time.Minute)
	var earlier []Record
	if b.File != "" {
		if earlier, err = readEarlier(b.File); err != nil {
			return nil, err
		}
	}
	done, pending, err := b.plan(earlier)
	if err != nil {
		return nil, err
	}
	output := io.Discard
	if b.File != "" {
		file, openErr := openToAppend(b.File, earlier)
		if openErr != nil {
			return nil, openErr
		}
		defer func() { err = errors.Join(err, file.Close()) }()
		output = file
	}
	done, runErr := b.runAll(ctx, done, pending, output)
	done, err = Merge(done)
	return done, errors.Join(runErr, err)
}

func (b Benchmark) check() error {
	if b.TimeLimit < 0 || b.Jobs < 0 {
		return errors.New("the time limit and the number of jobs cannot be negative")
	}
	problems, solvers := map[string]bool{}, map[string]bool{}
	for _, p := range b.Problems {
		if p.Name == "" || p.Build == nil {
			return errors.New("a problem needs a Name and a Build function")
		}
		if problems[p.Name] {
			return fmt.Errorf("two problems are named %q", p.Name)
		}
		problems[p.Name] = true
	}
	for _, s := range b.Solvers {
		if s.Name == "" || s.Solve == nil {
			return errors.New("a solver needs a Name and a Solve function")
		}
		if solvers[s.Name] {
			return fmt.Errorf("two solvers are named %q", s.Name)
		}
		solvers[s.Name] = true
	}
	return nil
}

// plan splits the runs into those that have a record and those to be made.
func (b Benchmark) plan(earlier []Record) (done []Record, pending []run, err error) {
	records, setups := map[pair]Record{}, setups{}
	for _, r := range earlier {
		records[r.pair()], setups[r.Solver] = r, r.Setup
	}
	for _, s := range b.Solvers {
		setup := strings.TrimSpace(s.Setup + " time-limit=" + b.TimeLimit.String())
		if err := setups.add(s.Name, setup); err != nil {
			return nil, nil, fmt.Errorf("cannot resume %s: %w", b.File, err)
		}
	}
	for _, p := range b.Problems {
		for _, s := range b.Solvers {
			if r, ok := records[pair{p.Name, s.Name}]; ok {
				done = append(done, r)
			} else {
				pending = append(pending, run{problem: p, solver: s, setup: setups[s.Name], limit: b.TimeLimit})
			}
		}
	}
	return done, pending, nil
}

// runAll adds the pending runs' records to done, and writes each as it comes.
func (b Benchmark) runAll(ctx context.Context, done []Record, pending []run, output io.Writer) ([]Record, error) {
	total := len(done) + len(pending)
	report := func() {
		if b.Progress != nil {
			b.Progress(len(done), total)
		}
	}
	report()
	ctx, cancel := context.WithCancel(ctx)
	records := startWorkers(ctx, pending, cmp.Or(b.Jobs, runtime.GOMAXPROCS(0)))
	defer func() {
		cancel()
		for range records { //nolint:revive // empty, to wait until the workers are done
		}
	}()
	for r := range records {
		done = append(done, r)
		if err := writeLine(output, r); err != nil {
			return done, err
		}
		report()
	}
	if len(done) < total {
		return done, ctx.Err()
	}
	return done, nil
}

// startWorkers returns a channel of records, closed when all workers are done.
func startWorkers(ctx context.Context, pending []run, jobs int) <-chan Record {
	queue, records := make(chan run, len(pending)), make(chan Record)
	for _, r := range pending {
		queue <- r
	}
	close(queue)
	var workers sync.WaitGroup
	for range min(jobs, len(pending)) {
		workers.Go(func() {
			for r := range queue {
				if ctx.Err() != nil {
					return
				}
				// A run that was interrupted says nothing of its solver.
				if record := r.make(ctx); ctx.Err() == nil {
					records <- record
				}
			}
		})
	}
	go func() {
		workers.Wait()
		close(records)
	}()
	return records
}
