package cli

import (
	"cmp"
	"fmt"
	"math"

	"github.com/interior/interior/nlp"
)

// amplReading holds the options that change what the model means.
type amplReading struct {
	objectiveFactor              float64 // a negative one turns the objective round
	lowerInfinity, upperInfinity float64 // a bound beyond these is meant to be none
}

// checkBounds refuses a model with a bound that Ipopt would have dropped at the
// user's wish, since to keep it would be to solve another problem.
func (r amplReading) checkBounds(d nlp.Description) error {
	check := func(lower, upper []float64, name func(int) string) error {
		for i := range lower {
			switch l, u := lower[i], upper[i]; {
			case l <= r.lowerInfinity && !math.IsInf(l, 0):
				return fmt.Errorf("nlp_lower_bound_inf would drop the bound %g of %s; take it out of the model instead", l, name(i))
			case u >= r.upperInfinity && !math.IsInf(u, 0):
				return fmt.Errorf("nlp_upper_bound_inf would drop the bound %g of %s; take it out of the model instead", u, name(i))
			}
		}
		return nil
	}
	return cmp.Or(check(d.Lower, d.Upper, d.VariableName), check(d.RowLower, d.RowUpper, d.RowName))
}

// crossedBounds answers a model with a lower bound above its upper one. To the
// library that is a mistake, but a client's branching or presolve makes such
// models on purpose, and expects to hear that they are infeasible.
func crossedBounds(d nlp.Description) (result *nlp.Result, crossed bool) {
	n, m := d.Size()
	message := firstCrossed(d.Lower, d.Upper, d.VariableName)
	if message == "" {
		message = firstCrossed(d.RowLower, d.RowUpper, d.RowName)
	}
	if message == "" {
		return nil, false
	}
	z := make([]float64, n)
	point := nlp.Point{X: d.Start, Y: make([]float64, m), ZLower: z, ZUpper: z}
	return &nlp.Result{Status: nlp.Infeasible, Message: message, Point: point}, true
}

func firstCrossed(lower, upper []float64, name func(int) string) string {
	for i := range lower {
		if lower[i] > upper[i] {
			return fmt.Sprintf("The lower bound %g of %s is above its upper bound %g.", lower[i], name(i), upper[i])
		}
	}
	return ""
}
