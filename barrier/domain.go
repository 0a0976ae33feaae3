package barrier

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

// nudges is the number of nearby points tried in place of a start that lies
// outside the functions' domain.
const nudges = 12

// placeVariables sets the free variables to a point inside their bounds, at or
// near from, at which the functions and their derivatives are finite.
func (r *run) placeVariables(from []float64, push float64) error {
	f := r.form
	var fault string
	for nudge := range nudges + 1 {
		for j, user := range f.free {
			v := from[user] / f.unit[j]
			r.x[j] = pushInside(v+nudgeBy(nudge, j)*max(1, math.Abs(v)), f.lower[j], f.upper[j], push)
		}
		f.moveTo(r.x)
		found, err := f.fault()
		if err != nil {
			return err
		}
		if found == "" {
			if nudge > 0 {
				r.ledger.notice(solvelog.StartMoved, fault+" at the start; beginning from a point nearby")
			}
			return nil
		}
		if nudge == 0 {
			fault = found
		}
	}
	return verdict{nlp.EvaluationError, fault + " at the start, and no point nearby does better; choose a start and bounds inside their domain"}
}

// nudgeBy returns the relative move of variable j in the given try: none at
// first, then upward, downward and mixed moves of growing size. No two
// variables move alike, since x - y is a common thing to divide by.
func nudgeBy(try, j int) float64 {
	if try == 0 {
		return 0
	}
	size, spread := [...]float64{1e-3, 0.1, 1.5, 10}[(try-1)/3], math.Sin(float64(j*j+try))
	switch try % 3 {
	case 1:
		return size * (1 + spread/4)
	case 2:
		return -size * (1 + spread/4)
	}
	return size * spread
}

// fault names the first function that is not finite at the oracle's point, if
// there is one.
func (f *form) fault() (string, error) {
	err := f.value()
	if err == nil {
		if !linalg.Finite(f.at.F) {
			return "the objective is not finite", nil
		}
		for i, v := range f.at.C {
			if !linalg.Finite(v) {
				return "row " + f.description.RowName(i) + " is not finite", nil
			}
		}
		err = f.differentiate()
	}
	if errors.Is(err, nlp.ErrUndefined) {
		return "the functions report \"" + err.Error() + "\"", nil
	} else if err != nil {
		return "", err
	}
	for j, user := range f.free {
		if !linalg.Finite(f.at.Gradient[user]) {
			return "the objective's derivative by " + f.name(j) + " is not finite", nil
		}
	}
	for k := range f.jacobian.Len() - len(f.slackRows) {
		if !linalg.Finite(f.userEntry(k)) {
			row, column := int(f.jacobian.Row[k]), int(f.jacobian.Col[k])
			return "the derivative of row " + f.rowName(row) + " by " + f.name(column) + " is not finite", nil
		}
	}
	return "", nil
}

// blameCurvature gives a solve that fell short its likely cause, if a second
// derivative is not finite at the last iterate. The steps took it for 0.
func (r *run) blameCurvature(v verdict) verdict {
	if v.status != nlp.Acceptable && v.status != nlp.Stalled {
		return v
	}
	f := r.form
	h := make([]float64, f.hessian.Len())
	if f.Hessian(h, r.x, 1, r.y) != nil {
		return v
	}
	if k := slices.IndexFunc(h, func(entry float64) bool { return !linalg.Finite(entry) }); k >= 0 && linalg.Finite(floats.Sum(r.y)) {
		v.cause = "the second derivative by " + f.name(int(f.hessian.Row[k])) + " and " + f.name(int(f.hessian.Col[k])) + " is not finite"
	}
	return v
}
