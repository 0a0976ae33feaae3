package bench

import (
	"context"
	"fmt"
	"strings"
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
//
// Its Setup lists the settings that are not defaults. An inner solver or backend
// is there by its name alone, so add to Setup any options of theirs that you vary.
func Interior(name string, settings barrier.Settings) Solver {
	setup := describe(&settings)
	if settings.Threads == 0 {
		settings.Threads = 1
	}
	return Solver{Name: name, Setup: setup, Solve: func(ctx context.Context, source cutest.Problem) (*nlp.Result, error) {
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

func describe(s *barrier.Settings) string {
	var words []string
	note := func(key string, given bool, value any) {
		if given {
			words = append(words, fmt.Sprintf("%s=%v", key, value))
		}
	}
	if s.Inner != nil {
		note("inner", true, s.Inner.Name())
	}
	if s.KKT != nil {
		note("kkt", true, s.KKT.Name())
	}
	note("tol", s.Tolerance != 0, s.Tolerance)
	note("acceptable-tol", s.AcceptableTolerance != 0, s.AcceptableTolerance)
	note("max-iter", s.MaxIterations != 0, s.MaxIterations)
	note("time-limit", s.TimeLimit != 0, s.TimeLimit)
	note("threads", s.Threads != 0, s.Threads)
	note("hessian", s.Hessian != barrier.AutoHessian, s.Hessian)
	note("mu-strategy", s.MuStrategy != barrier.AdaptiveMu, s.MuStrategy)
	note("mu-init", s.InitialMu != 0, s.InitialMu)
	note("scaling", s.Scaling != nil, s.Scaling)
	note("without", s.Without != 0, s.Without)
	return strings.Join(words, " ")
}
