package report

import (
	"context"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

// Backend enters a backend's work in a ledger, whichever inner solver calls on it.
type Backend struct {
	linalg.Backend
	Ledger     *Ledger
	factorizer linalg.Factorizer
	shift      float64
}

// Analyze implements [linalg.Backend].
func (b *Backend) Analyze(ctx context.Context, s linalg.Structure, threads int) (_ linalg.Factorizer, err error) {
	defer b.Ledger.charge(&b.Ledger.times.Setup, b.Ledger.now())
	b.factorizer, err = b.Backend.Analyze(ctx, s, threads)
	return b, err
}

// Factor implements [linalg.Factorizer].
func (b *Backend) Factor(ctx context.Context, k linalg.Matrix) (linalg.Inertia, error) {
	defer b.Ledger.charge(&b.Ledger.times.Factor, b.Ledger.now())
	b.Ledger.counts.Factorizations++
	b.shift = k.Shift
	return b.factorizer.Factor(ctx, k)
}

// Solve implements [linalg.Factorizer].
func (b *Backend) Solve(ctx context.Context, dst, rhs []float64) error {
	defer b.Ledger.charge(&b.Ledger.times.Solve, b.Ledger.now())
	return b.factorizer.Solve(ctx, dst, rhs)
}

// Shift returns that of the latest matrix.
func (b *Backend) Shift() float64 { return b.shift }

func (b *Backend) stats() linalg.Stats {
	if reporter, ok := b.factorizer.(linalg.StatsReporter); ok {
		return reporter.Stats()
	}
	return linalg.Stats{Backend: b.Name()}
}

// Evaluator enters the work of the user's functions in a ledger.
type Evaluator struct {
	User        nlp.Evaluator
	Description *nlp.Description
	Ledger      *Ledger
	// Blame marks an error as the functions' own.
	Blame func(error) error

	limit int // on the calls
}

// Begin starts a solve that may call the functions limit times, or 0 for no limit.
func (e *Evaluator) Begin(ctx context.Context, limit int) {
	e.limit = limit
	if box, ok := e.User.(nlp.BlackBoxEvaluator); ok {
		box.Begin(ctx, limit)
	}
}

// SetUnits tells a black box the units of the variables.
func (e *Evaluator) SetUnits(units []float64) {
	if box, ok := e.User.(nlp.BlackBoxEvaluator); ok {
		box.SetUnits(units)
	}
}

// Calls returns the number of points at which the functions have been computed.
func (e *Evaluator) Calls() int {
	if box, ok := e.User.(nlp.BlackBoxEvaluator); ok && box.Calls() > 0 {
		return box.Calls()
	}
	return e.Ledger.counts.Values
}

// Values implements [nlp.Evaluator].
func (e *Evaluator) Values(c, x []float64) (float64, error) {
	if e.limit > 0 && e.Calls() >= e.limit {
		return 0, nlp.ErrCallLimit
	}
	defer e.Ledger.charge(&e.Ledger.times.Evaluation, e.Ledger.now())
	e.Ledger.counts.Values++
	f, err := e.User.Values(c, x)
	e.Ledger.logValues(e.Description, x, f, c, err)
	return f, e.Blame(err)
}

// Derivatives implements [nlp.Evaluator].
func (e *Evaluator) Derivatives(g, jac, x []float64) error {
	defer e.Ledger.charge(&e.Ledger.times.Evaluation, e.Ledger.now())
	e.Ledger.counts.Derivatives++
	return e.Blame(e.User.Derivatives(g, jac, x))
}

// Hessian implements [nlp.HessianEvaluator]. The Gauss-Newton matrix stands in where
// the user's evaluator has only that.
func (e *Evaluator) Hessian(h, x []float64, sigma float64, y []float64) error {
	defer e.Ledger.charge(&e.Ledger.times.Evaluation, e.Ledger.now())
	e.Ledger.counts.Hessians++
	if exact, ok := e.User.(nlp.HessianEvaluator); ok {
		return e.Blame(exact.Hessian(h, x, sigma, y))
	}
	return e.Blame(e.User.(nlp.GaussNewtonEvaluator).GaussNewton(h, x, sigma, y))
}

// SumOfSquares implements [nlp.GaussNewtonEvaluator].
func (e *Evaluator) SumOfSquares() bool {
	squares, ok := e.User.(nlp.GaussNewtonEvaluator)
	return ok && squares.SumOfSquares()
}

// GaussNewton implements [nlp.GaussNewtonEvaluator], if the objective is a sum of squares.
func (e *Evaluator) GaussNewton(h, x []float64, sigma float64, y []float64) error {
	defer e.Ledger.charge(&e.Ledger.times.Evaluation, e.Ledger.now())
	e.Ledger.counts.Hessians++
	return e.Blame(e.User.(nlp.GaussNewtonEvaluator).GaussNewton(h, x, sigma, y))
}
