package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/interior/interior/cutest"
	"github.com/interior/interior/nlp"
)

// What a solution must meet: the promise of [nlp.Optimal].
const (
	maxViolation = 1e-6
	maxKKTError  = 1e-5
)

// grace is how long past its limit a run may take to stop before it is hung.
const grace = 5 * time.Second

// run is one solver on one problem.
type run struct {
	problem cutest.Problem
	solver  Solver
	setup   string
	limit   time.Duration
}

func (r run) make(ctx context.Context) Record {
	record := Record{
		Problem: r.problem.Name, Class: r.problem.Class, Solver: r.solver.Name, Setup: r.setup,
		Iterations: UnknownCount, Evaluations: UnknownCount,
	}
	if err := r.fill(ctx, &record); err != nil {
		record.Outcome, record.Message = Failed, err.Error()
		if lost, ok := errors.AsType[lostError](err); ok {
			record.Outcome = lost.outcome
		}
	}
	return record
}

func (r run) fill(ctx context.Context, record *Record) error {
	referee, err := guard(ctx, r.limit, func(context.Context) (*referee, error) { return newReferee(r.problem) })
	if err != nil {
		return err
	}
	record.Variables, record.Rows = referee.description.Size()

	start := time.Now()
	result, err := guard(ctx, r.limit, func(ctx context.Context) (*nlp.Result, error) { return r.solver.Solve(ctx, r.problem) })
	record.Seconds = time.Since(start).Round(time.Microsecond).Seconds()
	if result == nil {
		return cmp.Or(err, errors.New("the solver returned no result"))
	}
	if result.Times.Total > 0 {
		record.Seconds = result.Times.Total.Round(time.Microsecond).Seconds()
	}
	record.Status = result.Status.String()
	record.Iterations, record.Evaluations = max(result.Iterations, UnknownCount), max(result.Counts.Values, UnknownCount)

	record.Check, err = guard(ctx, r.limit, func(context.Context) (*Check, error) { return referee.check(result.Point) })
	if err != nil {
		return err
	}
	record.Outcome, record.Message = judge(result, record.Check)
	if record.Outcome == Solved && record.Seconds > r.limit.Seconds() {
		record.Outcome, record.Message = Unsolved, "the answer came after the time limit"
	}
	return nil
}

func judge(result *nlp.Result, check *Check) (Outcome, string) {
	switch {
	case result.Status.Solved() && check != nil && check.Violation <= maxViolation && check.KKTError <= maxKKTError:
		return Solved, ""
	case result.Status != nlp.Optimal:
		return Unsolved, result.Message
	case check == nil:
		return Unconfirmed, "x or y is missing, or the functions are not finite there"
	}
	return Unconfirmed, fmt.Sprintf("the violation is %.1e and the KKT error %.1e", check.Violation, check.KKTError)
}

// lostError is the error of a call that did not return.
type lostError struct {
	outcome Outcome
	message string
}

func (e lostError) Error() string { return e.message }

// guard calls f under a time limit on a goroutine of its own, so that a panic or
// a hang comes back as a [lostError].
func guard[T any](ctx context.Context, limit time.Duration, f func(context.Context) (*T, error)) (*T, error) {
	type answer struct {
		value *T
		err   error
	}
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	answers := make(chan answer, 1)
	go func() {
		a := answer{err: lostError{Crashed, "the goroutine exited"}}
		defer func() {
			if v := recover(); v != nil {
				a.err = lostError{Crashed, fmt.Sprint("panic: ", v)}
			}
			answers <- a
		}()
		a.value, a.err = f(ctx)
	}()
	select {
	case a := <-answers:
		return a.value, a.err
	case <-ctx.Done():
	}
	select {
	case a := <-answers:
		return a.value, a.err
	case <-time.After(grace):
		return nil, lostError{Hung, fmt.Sprintf("no answer %v after the time limit", grace)}
	}
}

// referee judges points on a copy of the problem that no solver has touched.
type referee struct {
	problem     nlp.Problem
	description nlp.Description
}

func newReferee(source cutest.Problem) (*referee, error) {
	p, err := source.Build()
	if err != nil {
		return nil, err
	}
	d, err := p.Describe()
	return &referee{p, d}, err
}

// check returns nil if the point is incomplete, or not one where the functions
// are finite.
func (r *referee) check(p nlp.Point) (*Check, error) {
	d := r.description
	n, m := d.Size()
	if len(p.X) != n || len(p.Y) != m {
		return nil, nil
	}
	e, err := r.problem.NewEvaluator(1)
	if err != nil {
		return nil, err
	}
	at := nlp.Evaluation{C: make([]float64, m), Gradient: make([]float64, n), Jacobian: make([]float64, d.Jacobian.Len())}
	if at.F, err = e.Values(at.C, p.X); err == nil {
		err = e.Derivatives(at.Gradient, at.Jacobian, p.X)
	}
	if errors.Is(err, nlp.ErrUndefined) {
		return nil, nil
	}
	residuals := d.Residuals(make([]float64, n), p.X, p.Y, at)
	if err != nil || math.IsInf(residuals.KKTError, 0) {
		return nil, err
	}
	return &Check{at.F, residuals.Violation, residuals.KKTError}, nil
}
