package bench

import (
	"context"
	"time"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/cutest"
	"github.com/interior/interior/nlp"
)

// Solver is one entry in a benchmark.
type Solver struct {
	Name string
	// Setup describes the solver's settings in any words. Records of one Name
	// and different setups are never mixed, in a resumed or a merged benchmark.
	Setup string
	// Solve builds or reads the problem, and solves it before ctx ends. It is
	// called from many goroutines at once. Of the result, the benchmark uses
	// Status, Message, X, Y, Iterations, Counts.Values and Times.Total, which
	// includes reading and, if 0, is the time that Solve took.
	Solve func(ctx context.Context, p cutest.Problem) (*nlp.Result, error)
}

// Interior enters [barrier.Solve] with these settings, whose Inner and KKT may
// be from outside this module. Since runs go in parallel, 0 Threads means 1.
func Interior(name string, settings barrier.Settings) Solver {
	if settings.Threads == 0 {
		settings.Threads = 1
	}
	return Solver{Name: name, Solve: func(ctx context.Context, source cutest.Problem) (*nlp.Result, error) {
		start := time.Now()
		p, err := source.Build()
		if err != nil {
			return nil, err
		}
		result, err := barrier.Solve(ctx, p, &settings)
		if result != nil {
			result.Times.Total = time.Since(start)
		}
		return result, err
	}}
}
