// Package linalgtest checks that a [linalg.Backend] keeps its contract.
//
// A backend's author needs one test:
//
//	func TestConformance(t *testing.T) {
//		if err := linalgtest.Check(mine.Backend{}); err != nil {
//			t.Fatal(err)
//		}
//	}
package linalgtest

import (
	"errors"
	"fmt"

	"github.com/interior/interior/linalg"
)

// Check gives b systems of up to 200 rows, and returns every way in which it
// breaks the contract. It checks that a backend
//
//   - solves systems with known solutions, whatever the order of their entries, with
//     repeated entries, empty blocks, shifts, slacks and barrier terms of any size;
//   - tells negative curvature from a singular matrix, and both from an error;
//   - factors again after any outcome, and leaves its inputs unchanged;
//   - refuses values that are not finite, and heeds the context;
//   - keeps no state outside a factorizer, and gives the same bits on any number
//     of threads.
func Check(b linalg.Backend) error {
	var errs []error
	run := func(name string, check func() error) {
		if err := guard(check); err != nil {
			errs = append(errs, fmt.Errorf("%s: %w", name, err))
		}
	}
	run("name", func() error { return checkName(b) })
	for _, s := range regularSystems() {
		run(s.name, func() error { return checkSolves(b, s) })
	}
	for _, s := range curvedSystems() {
		run(s.name, func() error { return checkCurved(b, s) })
	}
	for _, s := range singularSystems() {
		run(s.name, func() error { return checkSingular(b, s) })
	}
	run("new values", func() error { return checkRefactors(b) })
	run("values that are not finite", func() error { return checkNotFinite(b) })
	run("an ended context", func() error { return checkContext(b) })
	run("two factorizers", func() error { return checkIndependence(b) })
	run("threads", func() error { return checkThreads(b) })
	return errors.Join(errs...)
}

// guard turns a panic into an error, so that the other checks still run.
func guard(check func() error) (err error) {
	defer func() {
		if p := recover(); p != nil {
			err = fmt.Errorf("the backend panicked: %v", p)
		}
	}()
	return check()
}
