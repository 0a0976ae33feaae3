// Package eqsolvertest checks that an inner solver keeps the contract of package
// eqsolver. One line in a test does it:
//
//	if err := eqsolvertest.Check(myMethod{}); err != nil { t.Fatal(err) }
package eqsolvertest

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/eqsolver/internal/trial"
)

const (
	tolerance = 1e-6
	// nearness is how far from the known solution the tolerance lets x be.
	nearness = 1e-4
)

// Check runs m on small problems with known solutions, and returns every way in
// which it breaks the contract. It checks that a solver
//
//   - reaches the minimum, to the tolerance, of convex and nonconvex problems;
//   - shortens a step that leaves the functions' domain;
//   - can be asked again after the objective has changed;
//   - makes each step known, so that it is counted and logged;
//   - asks for the Hessian only at points that it has moved to, and not again and again;
//   - claims no success where there is no solution;
//   - returns the problem's errors and the context's;
//   - gives the same result each time that it is bound.
//
// The problems offer no hook but [eqsolver.Observer], since hooks are optional.
func Check(m eqsolver.Method) error {
	var faults []error
	try := func(name string, check func() error) {
		if err := guarded(check); err != nil {
			faults = append(faults, fmt.Errorf("%s: %w", name, err))
		}
	}
	if m.Name() == "" {
		faults = append(faults, errors.New("the method has no name"))
	}
	for _, p := range trial.All() {
		try(p.Name, func() error { return bind(m, p).reach(p.Solution) })
	}
	try("a sequence of subproblems", func() error { return followsObjective(m) })
	try("counting its steps", func() error { return makesStepsKnown(m) })
	try("a problem without a solution", func() error { return admitsFailure(m) })
	try("a failing evaluation", func() error { return passesErrorOn(m) })
	try("a failing observer", func() error { return obeysObserver(m) })
	try("a canceled context", func() error { return obeysContext(m) })
	try("two solvers of one method", func() error { return repeats(m) })
	return errors.Join(faults...)
}

func guarded(check func() error) (err error) {
	defer func() {
		if p := recover(); p != nil {
			err = fmt.Errorf("the solver panicked: %v", p)
		}
	}()
	return check()
}

// reach solves, and compares the point with the known solution.
func (s *session) reach(want [2]float64) error {
	if err := s.solve(context.Background()); err != nil {
		return fmt.Errorf("the solver gave up at x = %v: %w", s.x, err)
	}
	if r := s.Residual(s.x, s.y); !(r <= tolerance) {
		return fmt.Errorf("the solver returned with a residual of %.3g, for a tolerance of %g", r, tolerance)
	}
	if math.Hypot(s.x[0]-want[0], s.x[1]-want[1]) > nearness {
		return fmt.Errorf("the solver stopped at %v, which is not the minimum %v", s.x, want)
	}
	return nil
}

func followsObjective(m eqsolver.Method) error {
	s := bind(m, trial.Barrier(1))
	for _, mu := range []float64{0.2, 0.04, 0.008} {
		s.Problem = trial.Barrier(mu)
		if err := s.reach(s.Solution); err != nil {
			return fmt.Errorf("after the objective changed: %w", err)
		}
	}
	return nil
}

func makesStepsKnown(m eqsolver.Method) error {
	// A line search may want derivatives at a few points, and a step a second Hessian.
	const mostUnknown, mostRepeats = 3, 2
	s := bind(m, trial.Valley())
	_ = s.solve(context.Background()) // Other checks judge where it gets to.
	switch {
	case s.observed == 0 && s.derivatives > mostUnknown*(s.hessians+1):
		return fmt.Errorf("the solver asked for derivatives %d times, but for the Hessian %d times, and never called Observe. "+
			"The outer loop cannot log such steps, and counts each of those requests as one. After each step, call the problem's "+
			"Observe if it is an eqsolver.Observer, as State.Accept does, or ask for the Hessian at the point reached", s.derivatives, s.hessians)
	case s.longestStay > mostRepeats:
		return fmt.Errorf("the solver asked for the Hessian %d times in a row at one point, which the outer loop counts as steps. "+
			"Keep the entries until the point moves, and return eqsolver.ErrStalled if it cannot", s.longestStay)
	case s.observed > 0 && s.strayHessians > 0:
		return errors.New("the solver asked for the Hessian at a point that it had not told Observe of, which the outer loop takes for a step. " +
			"Ask only at the start and at points that have been accepted")
	}
	return nil
}

func admitsFailure(m eqsolver.Method) error {
	if s := bind(m, trial.Infeasible()); s.solve(context.Background()) == nil {
		return fmt.Errorf("the solver claimed success at x = %v", s.x)
	}
	return nil
}

func passesErrorOn(m eqsolver.Method) error {
	for budget := range 8 { // so that each kind of evaluation fails in turn
		s := bind(m, trial.Valley())
		s.budget = budget
		if err := s.solve(context.Background()); !errors.Is(err, errSpent) {
			return unwanted(err, "the evaluation's error")
		}
	}
	return nil
}

func obeysObserver(m eqsolver.Method) error {
	s := bind(m, trial.Valley())
	s.objection = errors.New("the observer objects")
	if err := s.solve(context.Background()); s.observed > 0 && (!errors.Is(err, s.objection) || s.observed > 1) {
		return unwanted(err, "the observer's error, after the first step")
	}
	return nil
}

func obeysContext(m eqsolver.Method) error {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	s := bind(m, trial.Valley())
	s.onEvaluation = cancel
	if err := s.solve(ctx); !errors.Is(err, context.Canceled) {
		return unwanted(err, "the context's error")
	}
	return nil
}

func repeats(m eqsolver.Method) error {
	first, second := bind(m, trial.Valley()), bind(m, trial.Valley())
	if err := errors.Join(first.solve(context.Background()), second.solve(context.Background())); err != nil {
		return err
	}
	if !slices.Equal(first.x, second.x) {
		return fmt.Errorf("they ended at %v and %v; a method must keep no state", first.x, second.x)
	}
	return nil
}

func unwanted(got error, want string) error {
	if got == nil {
		return errors.New("the solver returned nil, not " + want)
	}
	return fmt.Errorf("the solver returned %q, not %s", got.Error(), want)
}
