package linalgtest

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/interior/interior/linalg"
)

func checkName(b linalg.Backend) error {
	if b.Name() == "" {
		return errors.New("it is empty")
	}
	return nil
}

func checkSolves(b linalg.Backend, s *system) error {
	c, err := prepare(b, s, 1)
	if err != nil {
		return err
	}
	return c.solveKnown()
}

func checkCurved(b linalg.Backend, s *system) error {
	c, err := analyze(b, s, 1)
	if err != nil {
		return err
	}
	return c.factorCurved()
}

// checkSingular accepts either way of saying so, since an iterative method finds
// out only when it solves.
func checkSingular(b linalg.Backend, s *system) error {
	c, err := analyze(b, s, 1)
	if err != nil {
		return err
	}
	inertia, err := c.factor()
	if err != nil || inertia.Zero > 0 {
		return err
	}
	if inertia.Right(s.Size()) {
		if _, err := c.solve(s.solution(0)); errors.Is(err, linalg.ErrInaccurate) {
			return nil
		}
	}
	return fmt.Errorf("the inertia is %+v, want a zero, or else ErrInaccurate from Solve", inertia)
}

// checkRefactors follows a solver's search for a shift, and its next iteration.
func checkRefactors(b linalg.Backend) error {
	c, err := analyze(b, chain(-1), 1)
	if err != nil {
		return err
	}
	if err := c.factorCurved(); err != nil {
		return err
	}
	next := chain(1)
	for e := range next.values.A {
		next.values.A[e] *= 1 + 0.1*math.Sin(float64(e))
	}
	for _, c.system = range []*system{chain(-1).shifted(2, 1e-8), next} {
		if err := c.factorRight(); err != nil {
			return err
		}
		if err := c.solveKnown(); err != nil {
			return err
		}
	}
	return nil
}

func checkNotFinite(b linalg.Backend) error {
	c, err := prepare(b, chain(1), 1)
	if err != nil {
		return err
	}
	for _, bad := range []float64{math.NaN(), math.Inf(1)} {
		rhs := c.solution(0)
		rhs[5] = bad
		if _, err := c.solve(rhs); !errors.Is(err, linalg.ErrNotFinite) {
			return unexpected(fmt.Sprint("Solve with ", bad), err, "ErrNotFinite")
		}
		for _, values := range [][]float64{c.values.W, c.values.A} {
			good := values[5]
			values[5] = bad
			if _, err := c.factor(); !errors.Is(err, linalg.ErrNotFinite) {
				return unexpected(fmt.Sprint("Factor with ", bad), err, "ErrNotFinite")
			}
			values[5] = good
		}
		if err := c.factorRight(); err != nil {
			return err
		}
	}
	return c.solveKnown()
}

func checkContext(b linalg.Backend) error {
	c, err := prepare(b, chain(1), 1)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	if err := c.factorizer.Solve(ctx, c.solution(0), c.solution(1)); !errors.Is(err, context.Canceled) {
		return unexpected("Solve", err, "the context's error")
	}
	if _, err := c.factorizer.Factor(ctx, c.matrix); !errors.Is(err, context.Canceled) {
		return unexpected("Factor", err, "the context's error")
	}
	if err := c.factorRight(); err != nil {
		return err
	}
	return c.solveKnown()
}

func unexpected(call string, err error, want string) error {
	if err == nil {
		return fmt.Errorf("%s returned no error, want %s", call, want)
	}
	return fmt.Errorf("%s returned %q, want %s", call, err.Error(), want)
}

// checkIndependence uses one factorizer between the Factor and the Solve of another.
func checkIndependence(b linalg.Backend) error {
	first, err := prepare(b, chain(1), 1)
	if err != nil {
		return err
	}
	if err := checkSolves(b, chain(-1).shifted(5, 0)); err != nil {
		return err
	}
	return first.solveKnown()
}

func checkThreads(b linalg.Backend) error {
	var first []float64
	for _, threads := range []int{1, 2, 7} {
		c, err := prepare(b, chain(1), threads)
		if err != nil {
			return err
		}
		x, err := c.solve(c.solution(0))
		if err != nil {
			return err
		}
		if first == nil {
			first = x
		} else if !slices.Equal(x, first) {
			return fmt.Errorf("the solution on %d threads differs from that on one", threads)
		}
	}
	return nil
}
